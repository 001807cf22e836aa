# shellcheck shell=sh
# Configures, builds and tests one build directory.

cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

# configure DIRECTORY [ARG...]: a release build, unless the arguments say otherwise. A directory
# that exists keeps its generator.
configure() {
    directory=$1
    shift
    if [ ! -f "$directory/CMakeCache.txt" ] && command -v ninja >/dev/null; then
        set -- -G Ninja "$@"
    fi
    # shellcheck disable=SC2086 # a list of words
    cmake -S . -B "$directory" --log-level=NOTICE -DCMAKE_BUILD_TYPE=Release \
        ${HORNER_CMAKE_OPTIONS:-} "$@"
}

# configure_for_this_machine DIRECTORY [ARG...]: a new directory gets the kernels of one instruction
# set. One that has them all keeps them, since it may be about to be installed.
configure_for_this_machine() {
    [ -f "$1/CMakeCache.txt" ] || set -- "$@" -DHORNER_NATIVE=ON
    configure "$@"
}

# install_stand_in PATH: the demo's command serves there, and says so, until the real one is built.
# Its date makes any generator replace it.
install_stand_in() {
    cp scripts/stand_in.sh "$1"
    chmod +x "$1"
    touch -t 200001010000 "$1"
}

# build_targets DIRECTORY TARGET...
build_targets() {
    directory=$1
    shift
    cmake --build "$directory" --parallel "$cores" --target "$@"
}

# run_tests DIRECTORY [ARG...]
run_tests() {
    directory=$1
    shift
    ctest --test-dir "$directory" --parallel "$cores" --output-on-failure --no-tests=error "$@"
}
