# shellcheck shell=sh
# ./run test [--all] [ARG...]

# Whether these arguments of ctest name the tests to run, which may then be long ones.
chooses_tests() {
    for word; do
        case $word in
        -R | --tests-regex | -L | --label-regex | -LE | --label-exclude | --rerun-failed) return 0 ;;
        esac
    done
    return 1
}

# install_peers [--all]: the Python libraries that the tests compare with, or pass arrays of.
install_peers() {
    need_python_packages build/test-venv tests/python/requirements.txt || return
    [ "${1:-}" != --all ] || need_python_packages build/jax-venv tests/docs/requirements.txt
}

# CMake looks for the peers' environments, so it runs again once pip has finished beside the build.
build_and_test() {
    install_peers "${1:-}" &
    installing=$!
    if [ "${1:-}" = --all ]; then
        shift
        configure build -DHORNER_NATIVE=OFF -DHORNER_TESTS=ON
    else
        configure_for_this_machine build -DHORNER_TESTS=ON
        if ! chooses_tests "$@"; then
            # tests/core/ would otherwise build nearly every OpenCL program, in both precisions.
            export HORNER_TEST_NO_OPENCL=1
            set -- -LE '^long$' "$@"
        fi
    fi
    build_targets build all
    if ! wait "$installing"; then
        echo "run: pip failed, so the tests against scipy, pandas and the like cannot run" >&2
        [ -z "${CI:-}" ] || return 1
    fi
    configure build >/dev/null
    run_tests build "$@"
}
