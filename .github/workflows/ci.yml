# docs/maintainers/distribution.md says what runs on each system, and why.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

env:
  DOTNET_NOLOGO: true
  DOTNET_CLI_TELEMETRY_OPTOUT: true

jobs:
  test:
    name: ${{ matrix.system }}, .NET ${{ matrix.dotnet }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15]
        dotnet: [8, 10]
        include:
          # .NET's own name for each system, which is part of the name of ilasm's package.
          - { system: ubuntu-24.04, platform: linux-x64 }
          - { system: windows-2025, platform: win-x64 }
          - { system: macos-15, platform: osx-arm64 }
    env:
      MAJOR: ${{ matrix.dotnet }}
      PLATFORM: ${{ matrix.platform }}
      ILASM_VERSION: 10.0.12
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false

      # Our programs run on the newest .NET that they find. The image's own folder has several, and
      # setup-dotnet adds a recent one to whichever it is asked for.
      - name: Install .NET in a folder of its own
        uses: actions/setup-dotnet@v6
        with:
          dotnet-version: ${{ matrix.dotnet }}.0.x
        env:
          DOTNET_INSTALL_DIR: ${{ runner.temp }}/dotnet
      - name: Remove every other version from that folder
        run: |
          cd "$RUNNER_TEMP/dotnet/shared/Microsoft.NETCore.App"
          for version in *; do
            [[ $version == "$MAJOR".* ]] || rm -r "$version"
          done

      - name: Get Microsoft's ilasm
        working-directory: ${{ runner.temp }}
        run: |
          package=runtime.$PLATFORM.microsoft.netcore.ilasm
          mkdir ilasm
          cat >ilasm/ilasm.csproj <<END
          <Project Sdk="Microsoft.NET.Sdk">
            <PropertyGroup><TargetFramework>net$MAJOR.0</TargetFramework></PropertyGroup>
            <ItemGroup><PackageDownload Include="$package" Version="[$ILASM_VERSION]" /></ItemGroup>
          </Project>
          END
          dotnet restore ilasm/ilasm.csproj --packages "$RUNNER_TEMP/nuget"
          echo "NUGET_ILASM=$RUNNER_TEMP/nuget/$package/$ILASM_VERSION/runtimes/$PLATFORM/native/ilasm" >>"$GITHUB_ENV"

      - name: Build calcf2il and all its tests
        run: cargo test --locked --profile checked --no-run

      - name: Check that programs run on .NET ${{ matrix.dotnet }}
        run: |
          echo 'import System.Environment; System.println(Environment.Version.Major);' >"$RUNNER_TEMP/version.jex"
          found=$(target/checked/calcf2il run "$RUNNER_TEMP/version.jex" --assembler builtin --runtime dotnet)
          echo "Programs run on .NET $found"
          [[ $found == "$MAJOR" ]]

      - name: Run the cases, with our assembler and with Microsoft's
        run: |
          export CALCF2IL_ILASM=$NUGET_ILASM
          target/checked/calcf2il doctor
          target/checked/calcf2il test samples tests/cases --assembler builtin,ilasm --runtime dotnet --timeout 300

      # No ilasm is named here, so calcf2il takes the one that comes with Windows.
      - name: Run the cases on the .NET Framework
        if: runner.os == 'Windows' && matrix.dotnet == 10
        run: |
          target/checked/calcf2il doctor
          target/checked/calcf2il test samples tests/cases --assembler builtin,ilasm --runtime framework --timeout 300

      - name: Run the tests that are about Windows
        if: runner.os == 'Windows'
        run: cargo test --locked --profile checked --test suite cli::windows

      - name: Run the unit tests that need no Mono
        if: runner.os != 'Linux'
        run: cargo test --locked --profile checked --lib -- --skip back::cil::runtime::tests --skip back::cil::write::tests

      - name: Run all of cargo's tests, with Mono and its ilasm
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends mono-devel
          cargo test --locked --profile checked --no-fail-fast

  dist:
    name: Files to hand out, built on ${{ matrix.system }}
    if: github.ref_type == 'tag' || github.event_name == 'workflow_dispatch'
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, macos-15, macos-15-intel]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Check that the tag names the version in Cargo.toml
        if: github.ref_type == 'tag'
        run: grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - if: runner.os == 'Linux'
        run: rustup target add x86_64-pc-windows-gnu
      - run: scripts/dist
      - run: scripts/check-dist
      - uses: actions/upload-artifact@v7
        with:
          name: dist-${{ matrix.system }}
          path: dist
          if-no-files-found: error

  # The files for Windows are built on Linux, where only Wine has run them.
  try-on-windows:
    name: Files to hand out, tried on Windows
    needs: dist
    runs-on: windows-2025
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - uses: actions/download-artifact@v8
        with:
          name: dist-ubuntu-24.04
          path: dist
      - name: Run the samples with the program, and with the wheel's copy
        run: |
          python -m venv venv
          venv/Scripts/python -m pip install --no-index dist/calcf2il-*-win_amd64.whl
          for calcf2il in dist/calcf2il.exe venv/Scripts/calcf2il.exe; do
            "$calcf2il" test samples --runtime dotnet,framework --timeout 300
          done

  # Only this job may write to the repository, and it runs none of the project's code.
  release:
    name: Release
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: [test, dist, try-on-windows]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: dist-*
      - name: Attach the files to a release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          cat dist-*/SHA256SUMS >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist-*/calcf2il* SHA256SUMS
