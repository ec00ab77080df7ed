#!/bin/sh
# install.sh install DESTDIR PREFIX PROGRAM
# install.sh uninstall DESTDIR PREFIX
set -eu
umask 022

# Each line is a file of the sources, then its place under the prefix. The program looks for
# ../share/poptutor, laid out like the sources.
manifest() {
    find lessons configs assets -type f ! -name '.*' ! -name '*~' ! -name '*.mk' \
        ! -path 'assets/packaging/*' ! -path 'assets/man/*' ! -path 'assets/completions/*' \
        ! -path 'assets/screenshots/*' ! -path assets/start.sh | sed 's,.*,&:share/poptutor/&,'
    find docs -type f ! -name '.*' ! -name '*~' | sed 's,^docs/\(.*\),&:share/doc/poptutor/\1,'
    echo LICENSE:share/doc/poptutor/LICENSE
    echo assets/man/poptutor.1:share/man/man1/poptutor.1
    echo assets/completions/poptutor.bash:share/bash-completion/completions/poptutor
}

put_in() {
    if ! mkdir -p "$root/bin" "$root/share" 2>/dev/null || [ ! -w "$root/bin" ] ||
        [ ! -w "$root/share" ]; then
        echo "Cannot write to $root. Use 'sudo make install', or install for yourself:" >&2
        echo "    make install PREFIX=~/.local" >&2
        exit 1
    fi
    install -m 755 "$1" "$root/bin/poptutor"
    manifest | while IFS=: read -r source place; do
        install -D -m 644 "$source" "$root/$place"
    done
    echo "Installed $root/bin/poptutor"
}

# File by file, so that a lesson that someone has added among ours is kept.
take_out() {
    if [ ! -e "$root/bin/poptutor" ] && [ ! -d "$root/share/poptutor" ]; then
        echo "poptutor is not installed in $root; give the PREFIX that 'make install' had."
        return
    fi
    rm -f "$root/bin/poptutor"
    manifest | while IFS=: read -r _ place; do
        rm -f "$root/$place"
    done
    for folder in "$root/share/poptutor" "$root/share/doc/poptutor"; do
        [ ! -d "$folder" ] || find "$folder" -type d -empty -delete
        [ ! -d "$folder" ] || echo "Kept $folder, which holds other files."
    done
}

# Only some shells expand the tilde in PREFIX=~/.local.
case $3 in
\~ | \~/*) root=$2$HOME${3#?} ;;
*) root=$2$3 ;;
esac
case $1 in
install) put_in "$4" ;;
uninstall) take_out ;;
esac
