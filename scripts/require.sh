# shellcheck shell=bash
# Sourced by the other scripts: moves to the checkout's root and checks or installs what they need.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en

require_dotnet() {
    # With global.json in this folder, the command fails unless a fitting SDK is installed.
    if ! dotnet --version > /dev/null 2>&1; then
        echo "The .NET 10 SDK is missing. Install the package dotnet-sdk-10.0: Ubuntu has it, and for Debian" >&2
        echo "see https://learn.microsoft.com/dotnet/core/install/linux-debian" >&2
        exit 1
    fi
}

# Each argument is a Debian package, or PACKAGE:COMMAND when that command on the PATH will do as well.
require_packages() {
    local need missing=() root=()
    for need in "$@"; do
        if [[ $need == *:* ]] && command -v "${need#*:}" > /dev/null; then
            continue
        fi
        [[ $(dpkg-query -W -f '${db:Status-Status}' "${need%:*}" 2> /dev/null) == installed ]] || missing+=("${need%:*}")
    done
    ((${#missing[@]})) || return 0

    ((EUID == 0)) || root=(sudo --non-interactive)
    local apt=("${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    if "${apt[@]}" --version > /dev/null 2>&1; then
        echo "Installing ${missing[*]}" >&2
        "${apt[@]}" update >&2 || true
        "${apt[@]}" install -y --no-install-recommends "${missing[@]}" > /dev/null && return 0
    fi
    echo "Some packages are missing. Install them (these are Debian's names), and run this again:" >&2
    echo "    sudo apt-get install ${missing[*]}" >&2
    exit 1
}

# Builds a project in Release, and shows the build's output only if it fails.
build_quietly() {
    local log
    log=$(dotnet build "$1" -c Release -v quiet 2>&1) || { echo "$log" >&2; exit 1; }
}
