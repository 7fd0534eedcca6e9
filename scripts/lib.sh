# shellcheck shell=bash
# What the scripts that install things have in common.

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
