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
