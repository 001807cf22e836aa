# shellcheck shell=sh
# Runs every linter on the files that it knows, and fails at the end if any of them complained.
# shellcheck disable=SC2154 # build.sh sets `cores`

# A build directory of its own, so that the lint can run beside a build in ./build.
lint_build=build/lint

# Prints the files under check that match a pattern.
matching() {
    printf '%s\n' "$files" | grep -E "$1" || true
}

# check TOOL [ARG...]: runs it on the files named on standard input, if there are any.
check() {
    xargs -r "$@" || { echo "run: $1 found faults" >&2 && return 1; }
}

# changed_files [COMMIT]: what differs from there, committed or not. The default is where this branch
# left its upstream, or else the latest commit.
changed_files() {
    base=${1:-$(git merge-base HEAD '@{upstream}' 2>/dev/null || echo HEAD)}
    git diff --name-only --diff-filter=d "$base" -- && git ls-files --others --exclude-standard
}

# The f64 instance of each kernel for one instruction set.
kernel_instances() {
    sed -n 's/^ *"file": "\(.*_\(avx2\|baseline\)_f64\.c\)",\{0,1\}$/\1/p' \
        "$lint_build/compile_commands.json" | sort |
        awk '{ kernel = $0; sub(/_[a-z0-9]+_f64\.c$/, "", kernel) } !seen[kernel]++'
}

# A header is analysed through a file that includes it. This prints the first such file for each
# header under check, and prefers the files that are under check themselves.
includers() {
    headers=$(matching '\.h$')
    [ -n "$headers" ] || return 0
    {
        matching '\.c$'
        kernel_instances
        find host tests -name '*.c' | sort
    } | while read -r unit; do
        included=$(cc -MM -MG -DPRECISION=64 -I. -Ihost -Iinclude -Itests "$unit" 2>/dev/null |
            tr -s ' ' '\n')
        left=$(printf '%s\n' "$headers" | grep -vxF "${included:-none}" || true)
        [ "$left" = "$headers" ] || echo "$unit"
        headers=$left
        [ -n "$headers" ] || break
    done
}

# The C under check. A file that the build does not compile borrows the flags of a neighbour.
translation_units() {
    {
        matching '\.(c|cpp)$'
        if [ "$lints_all" = yes ]; then kernel_instances; else includers; fi
    } | sort -u
}

run_clang_tidy() {
    status=0
    translation_units | tr '\n' '\0' |
        nice -n 19 xargs -0 -r -n 4 -P "$cores" clang-tidy -p "$lint_build" --quiet \
            >"$lint_build/clang-tidy.log" 2>&1 || status=1
    grep -vE '^[0-9]+ warnings? generated' "$lint_build/clang-tidy.log" || true
    return "$status"
}

# HORNER_LINT_TOOLS may name a virtual environment that already holds scripts/requirements.txt.
lint() {
    tools=${HORNER_LINT_TOOLS:-$PWD/build/lint-venv}
    [ -n "${HORNER_LINT_TOOLS:-}" ] || need_python_packages "$tools" scripts/requirements.txt
    configure "$lint_build" -DHORNER_TESTS=ON >/dev/null
    PATH=$tools/bin:$PATH
    lints_all=no
    if [ $# -eq 0 ]; then
        lints_all=yes
        set -- run .ci bench cmake examples host include kernels scripts tests
    fi
    if [ "$1" = --changed ]; then
        files=$(changed_files "${2:-}")
    else
        files=$(find "$@" -type f | sed -e "s|^$PWD/||" -e 's|^\./||' | sort)
    fi

    failed=0
    matching '\.(c|h|cpp|cl)$' | check clang-format --dry-run --Werror || failed=1
    matching '(^|/)run$|\.(sh|bash)$' | check shellcheck --external-sources || failed=1
    matching '\.pyi?$' | check ruff check --quiet || failed=1
    matching '\.pyi?$' | check ruff format --quiet --diff || failed=1
    matching '^(host|bench|scripts)/.*\.pyi?$|/typed_use\.py$' | check mypy --no-error-summary || failed=1
    run_clang_tidy || failed=1
    [ "$failed" -eq 0 ] && echo "run: lint found nothing in $(matching . | wc -l) files"
}
