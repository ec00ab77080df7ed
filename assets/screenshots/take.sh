#!/bin/sh
# take.sh PROGRAM PAGE   renews the fenced block after each of these comments in PAGE:
#   <!-- screen: ARGUMENTS | KEYS -->   the tutor at 80x24, after those tmux keys
#   <!-- output: ARGUMENTS -->          the command and what it prints
set -eu
program=$(realpath "$1") page=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C.UTF-8 XDG_STATE_HOME="$work/state" XDG_CONFIG_HOME="$work/config"

terminal() {
    tmux -u -f /dev/null -S "$socket" "$@" </dev/null
}

screen() {
    socket=$(mktemp -u "$work/tmux-XXXXXX")
    terminal new-session -d -x 80 -y 24 "'$program' ${1%%|*}" \; \
        set status off \; resize-window -x 80 -y 24
    sleep 1
    for key in ${1#*|}; do
        terminal send-keys -- "$key"
        sleep 0.2
    done
    sleep 0.5
    terminal capture-pane -p
    terminal kill-server
}

output() {
    echo "\$ poptutor $1"
    eval "'$program' $1" </dev/null
}

set -f
stale=
while IFS= read -r line; do
    if [ -n "$stale" ]; then
        [ "$line" = '```' ] && stale=
        continue
    fi
    printf '%s\n' "$line"
    case $line in
    '<!-- screen: '* | '<!-- output: '*)
        order=${line#'<!-- '}
        order=${order%' -->'}
        echo '```text'
        "${order%%:*}" "${order#*: }"
        echo '```'
        stale=yes
        ;;
    esac
done <"$page" >"$work/page"
cat "$work/page" >"$page"
