#!/bin/sh
# Runs the test programs named, side by side. Shows the output of those that fail, and counts the tests.
printf 'Testing '
printf '%s\n' "$@" | xargs -P "$(getconf _NPROCESSORS_ONLN)" -I {} sh -c \
    'if "$1" >"$1.log" 2>&1; then printf .; else echo "exit status $?" >>"$1.log"; printf F; fi' sh {}
echo

passed=0
failed=0
skipped=0
for program in "$@"; do
    log=$program.log
    good=$(grep -ac '^\[       OK \]' "$log")
    left=$(sed '/^\[==========\] .* run\./q' "$log" | grep -ac '^\[  SKIPPED \]')
    passed=$((passed + good))
    skipped=$((skipped + left))
    [ "$left" -gt 0 ] && sed '/^\[==========\] .* run\./q' "$log" |
        sed -n "s,^\[  SKIPPED \],skip  ${program#*/tests/}:,p"
    if tail -n 1 "$log" | grep -aq 'exit status [0-9]*$'; then
        bad=$(($(grep -ac '^\[ RUN      \]' "$log") - good - left))
        failed=$((failed + (bad > 0 ? bad : 1)))
        printf 'FAIL  %s\n' "${program#*/tests/}"
        grep -av '^\[ RUN      \]\|^\[       OK \]' "$log"
    fi
done
echo "$passed passed, $failed failed, $skipped skipped"
[ $failed -eq 0 ] && [ $passed -gt 0 ]
