#!/bin/sh
# ./run demo leaves this as build/horner, until ./run build or ./run test makes the real command.
echo "horner: note: this is the demo's build, which is slow except with --backend opencl;" \
    "./run build makes the fast one" >&2
exec "$(dirname "$(readlink -f "$0")")/demo/horner" "$@"
