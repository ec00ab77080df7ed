#!/bin/sh
# deps.sh install [PACKAGE...]   install what poptutor and its tests need, or the packages named
# deps.sh libraries              install only what poptutor itself needs
# deps.sh sshd FOLDER            unpack an SSH server there, for the tests; no service is installed
# deps.sh check                  say which libraries the compiler in $CC cannot find
# deps.sh cflags | libs          print the flags for the libraries
set -eu

BUILD_PACKAGES="make gcc libc6-dev pkgconf libgsl-dev libncurses-dev libiniparser-dev libcsv-dev
libjansson-dev libutf8proc-dev libflint-dev"
TEST_PACKAGES="libcmocka-dev libmpfi-dev tmux locales ncurses-term git dpkg-dev openssh-client
libnss-wrapper"
HEADERS="gsl/gsl_odeiv2.h curses.h iniparser.h csv.h jansson.h utf8proc.h flint/fmpz_mpoly.h"

# Each is a name for pkg-config, and then the libraries to link where that does not know it.
LIBRARIES="gsl:gsl,gslcblas iniparser:iniparser libcsv:csv jansson:jansson libutf8proc:utf8proc
ncursesw:ncursesw,tinfo flint:flint,gmp"

# As system headers, whose warnings are not ours to mend.
cflags() {
    for library in $LIBRARIES; do
        for flag in $(${PKG_CONFIG:-pkg-config} --cflags-only-I "${library%:*}" 2>/dev/null); do
            printf '%s ' -isystem "${flag#-I}"
        done
    done
}

libs() {
    for library in $LIBRARIES; do
        ${PKG_CONFIG:-pkg-config} --libs "${library%:*}" 2>/dev/null ||
            echo "-l${library#*:}" | sed 's/,/ -l/'
    done
}

has_header() {
    printf '#include <stdio.h>\n#include <%s>\n' "$1" | $CC -E - >/dev/null 2>&1
}

check() {
    missing=
    if ! $CC -E -x c /dev/null >/dev/null 2>&1; then
        echo "poptutor needs a C compiler; '${CC%% *}' does not run." >&2
        echo "Run 'make deps' to install one, with the libraries." >&2
        exit 1
    fi
    for header in $HEADERS; do
        has_header "$header" || has_header "${header%.h}/$header" || missing="$missing $header"
    done
    [ -z "$missing" ] && return
    echo "poptutor needs libraries whose headers are missing:$missing" >&2
    echo "Run 'make deps' to install them." >&2
    exit 1
}

# Runs a command, with a dot for each package that it handles. Its words are shown only if it fails.
quietly() {
    { "$@" 2>&1 && echo "all went well"; } | {
        said=
        while IFS= read -r line; do
            case $line in
            "all went well") echo && exit 0 ;;
            Get:* | "Setting up "*) printf . ;;
            esac
            said="$said
$line"
        done
        echo "$said" >&2
        exit 1
    }
}

# Sets $sudo, or says what to ask for.
need_root() {
    sudo=
    [ "$(id -u)" = 0 ] && return
    sudo=sudo
    command -v sudo >/dev/null && return
    echo "Ask an administrator to run: $1" >&2
    exit 1
}

# One unreachable repository need not stop us: what follows says if it mattered.
update() {
    $sudo apt-get update -qq >/dev/null 2>&1 || true
}

install() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt here. With your own package manager, install $wanted"
        echo "On Debian the packages are called:"
        echo "$@"
        return
    fi
    missing=
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing="$missing $package"
    done
    [ -z "$missing" ] && return
    need_root "apt-get install$missing"
    echo "Installing:$missing"
    update
    quietly $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
}

libraries() {
    install "$@"
}

download_sshd() {
    (cd "$1" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" openssh-server)
}

sshd() {
    command -v apt-get >/dev/null || return 0
    echo "Unpacking an SSH server in $1, for the tests"
    rm -rf "$1" && mkdir -p "$1"
    download_sshd "$1" 2>/dev/null || { need_root "apt-get update" && update && download_sshd "$1"; }
    install $(dpkg-deb -f "$1"/*.deb Depends | tr ',' '\n' | sed -n 's/^ *\(lib[^ ]*\).*/\1/p')
    dpkg-deb -x "$1"/*.deb "$1"
}

action=$1
shift
wanted="what follows."
if [ $# -eq 0 ]; then
    wanted="GNU make, a C compiler and the
development files of GSL, ncursesw, iniparser, libcsv, jansson, utf8proc and FLINT;
for the tests also cmocka, MPFI, tmux, git, nss_wrapper and OpenSSH."
    set -- $BUILD_PACKAGES $([ "$action" = libraries ] || echo $TEST_PACKAGES)
fi
$action "$@"
