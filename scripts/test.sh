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

# CMake looks for the peers' environment, so it runs again once pip has finished beside the build.
build_and_test() {
    need_python_packages build/test-venv tests/python/requirements.txt &
    installing=$!
    if [ "${1:-}" = --all ]; then
        shift
        configure build -DHORNER_NATIVE=OFF -DHORNER_TESTS=ON
    else
        configure_for_this_machine build -DHORNER_TESTS=ON
        chooses_tests "$@" || set -- -LE '^long$' "$@"
    fi
    build_targets build all
    wait "$installing" || echo "run: the tests against scipy, pandas and the like will not run" >&2
    configure build >/dev/null
    run_tests build "$@"
}
