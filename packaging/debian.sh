# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# Shared by the launcher and the checks; above all, installs what debian-packages.txt lists.

say() { echo "gr-orbgrand: $*" >&2; }

die() {
    say "$@"
    exit 1
}

# packages_for PURPOSE...
packages_for() {
    local purpose packages
    while read -r purpose packages; do
        if [[ " $* " == *" $purpose "* ]]; then echo "${packages// /$'\n'}"; fi
    done <"${BASH_SOURCE[0]%/*}/debian-packages.txt"
}

# missing_packages PURPOSE...
missing_packages() {
    local wanted installed package
    mapfile -t wanted < <(packages_for "$@")
    installed=$(dpkg-query -W -f ' ${Package}=${db:Status-Status} ' "${wanted[@]}" 2>/dev/null) || true
    for package in "${wanted[@]}"; do
        [[ $installed == *" $package=installed "* ]] || echo "$package"
    done
}

# install_packages PURPOSE...   Without apt it does nothing, and CMake names what is missing.
install_packages() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0
    # GNU Radio needs some terminal, and apt would choose GNOME's with all that it pulls in.
    if [[ " ${missing[*]} " == *" gnuradio "* ]] && ! command -v x-terminal-emulator >/dev/null; then
        missing+=(xterm)
    fi
    local by_hand="as root, run: apt-get install ${missing[*]}"
    if ((EUID == 0)); then
        say "installing the missing Debian packages: ${missing[*]}"
    else
        command -v sudo >/dev/null || die "Debian packages are missing and so is sudo; $by_hand"
        say "installing the missing Debian packages with sudo: ${missing[*]}"
        apt=(sudo "${apt[@]}")
    fi
    # One broken third-party source fails the update, although the packages can still be had.
    "${apt[@]}" update </dev/null >&2 || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2 ||
        die "the packages could not be installed; $by_hand"
}

# copy_checkout FROM TO   All that git does not ignore, with its times.
copy_checkout() {
    git -C "$1" ls-files -z --cached --others --exclude-standard |
        tar -C "$1" --null --files-from=- --ignore-failed-read -c | tar -C "$2" -x
}
