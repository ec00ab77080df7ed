#!/bin/sh
# sh assets/start.sh        set up, build and open the course
# sh assets/start.sh test   set up, build and test
# It is `make deps GOAL` for a machine that may have no make yet.
set -eu
cd "$(dirname "$0")/.."
command -v make >/dev/null || sh assets/packaging/deps.sh libraries
[ $# -gt 0 ] || set -- run
exec make deps "$@"
