#!/bin/sh
# record.sh PROGRAM FOLDER: writes down what PROGRAM says of every shipped model and lesson.
# Record before and after a change that should alter nothing, and compare with `diff -r`.
set -eu
program=$(realpath "$1")
mkdir -p "$2"
folder=$(realpath "$2")
cd "$(dirname "$0")/.."
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
export HOME="$home" XDG_STATE_HOME="$home" XDG_CONFIG_HOME="$home" LC_ALL=C.UTF-8

# record NAME ARGUMENT...
record() {
    file=$folder/$1
    shift
    "$program" "$@" >"$file" 2>&1 || echo "exit status $?" >>"$file"
}

# Each parameter that has a range, as NAME=LO..HI.
ranged_parameters() {
    awk '/^\[/ { section = $1 }
         section == "[parameters]" && $2 == "=" { is_parameter[$1] = 1 }
         section == "[ranges]" && $1 in is_parameter { print $1 "=" $3 }' "$1"
}

for path in configs/models/*.ini; do
    model=$(basename "$path" .ini)
    record "$model.run" run "$model"
    record "$model.ages" run "$model" --ages
    record "$model.eq" eq "$model"
    record "$model.eq.json" eq "$model" --json
    for view in time phase rate percapita branch cobweb ages surface roots trace curve; do
        record "$model.plot.$view" plot "$model" --view $view --size 80x24
    done
    for range in $(ranged_parameters "$path"); do
        record "$model.scan.${range%%=*}" scan "$model" "$range"
    done
done

# On each step: every hint, the answer, and the plot.
for path in lessons/*.ini; do
    lesson=$(basename "$path" .ini)
    grep '^\[step' "$path" | while read -r _; do printf '?\n?\n?\n?\n?\nplot\nskip\n'; done |
        record "$lesson.lesson" learn "$lesson" --plain --student ann
done
