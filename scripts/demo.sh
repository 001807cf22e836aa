#!/bin/sh
# demo.sh HORNER [COUNT]: converts type J thermocouple voltages to temperatures on OpenCL.
set -eu

horner=$1
count=${2:-10000000}
log=$(mktemp)
trap 'rm -f "$log"' EXIT

# Shows a command and runs it, keeping what it says on standard error in $log.
show() {
    printf '\n$ horner %s\n' "$*"
    status=0
    "$horner" "$@" 2>"$log" || status=$?
    cat "$log"
    [ "$status" -eq 0 ] || exit "$status"
}

# Prints the group of a pattern from the latest command's log, which must hold it.
logged() {
    sed -n "s/$1/\\1/p" "$log" | grep . || { echo "demo: the log has no '$1'" >&2 && return 1; }
}

set -- data/type_j.csv --piecewise t_min,t_max

printf "\nNIST's type J thermocouple function gives millivolts from degrees Celsius:"
show eval "$@" --at -200,100,760,1000 --bound --backend opencl

printf '\nA logger gives millivolts, so each reading is an equation to solve, with a proved error:'
show solve "$@" --equals -7.89,5.269,42.919,57.953 --backend opencl

printf '\nNow %s readings, each recomputed by the plain reference code:' "$count"
show solve "$@" --grid "-8:69.5:$count" --stats --backend opencl --verify=all --verbose

device=$(logged '^horner: backend: opencl (\(.*\)), .*')
library=$(logged '^horner: library: \([0-9.]*\) s.*')
start_up=$(logged '^horner: library: .* start-up \([0-9.]*\) s.*')
difference=$(logged '.*largest difference \([^ ,]*\).*')
# The times are given to a millisecond, and a small count may take less.
rate=$(LC_ALL=C awk -v count="$count" -v library="$library" -v start_up="$start_up" 'BEGIN {
    seconds = library - start_up
    printf "%.1f", count / (seconds > 0.001 ? seconds : 0.001) / 1e6
}')
printf '\nDevice:              %s\n' "$device"
printf 'Rate:                %s million temperatures a second, after %s s of start-up\n' \
    "$rate" "$start_up"
printf 'Largest difference:  %s degrees from the reference\n' "$difference"
