# shellcheck shell=bash
# What the scripts have in common.

has() {
    command -v "$1" >/dev/null
}

apt_install() {
    has apt-get || { echo "Install this, then run the script again: $*" >&2; exit 3; }
    local -a as_root=(env DEBIAN_FRONTEND=noninteractive)
    [[ $EUID == 0 ]] || as_root=(sudo "${as_root[@]}")
    echo "Installing $*" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "$@" >&2
}

# Debian has no .NET, but a Python package of Microsoft's carries a whole runtime for x86-64.
# This unpacks it as dotnetcore2/bin in the given folder. Further arguments go to pip.
unpack_dotnet() {
    local -r folder=$1
    shift
    python3 -m pip --version &>/dev/null || apt_install python3-pip
    echo "Unpacking a .NET runtime into $folder" >&2
    PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check \
        --no-deps --only-binary :all: --upgrade --target "$folder" "$@" dotnetcore2==3.1.23
}

# Prints the SHA-256 of each file. macOS has the tool under another name.
checksums() {
    if has sha256sum; then sha256sum "$@"; else shasum -a 256 "$@"; fi
}
