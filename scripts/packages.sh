# shellcheck shell=sh
# Installs what is missing: Debian and Ubuntu packages with apt, Python packages with pip.

# The packages of one group.
group_packages() {
    case $1 in
    command)
        echo gcc g++ libc6-dev binutils cmake ninja-build libflint-dev libgmp-dev libmpfr-dev \
            opencl-c-headers libfast-float-dev libdragonbox-dev libpng-dev zlib1g-dev
        ;;
    device) echo ocl-icd-libopencl1 pocl-opencl-icd ;;
    python) echo python3-dev ;;
    wheel) echo python3-venv dpkg-dev ;;
    mpi) echo libopenmpi-dev openmpi-bin ;;
    tests)
        echo libcunit1-dev python3-dev python3-numpy python3-venv oclgrind mesa-opencl-icd \
            git pkg-config dpkg-dev file groff-base
        ;;
    gpu) echo clang-15 libclc-15 rocm-device-libs libcunit1-dev python3 ;;
    lint) echo clang-tidy libomp-dev shellcheck libgsl-dev ;;
    bench) echo libgsl-dev pari-gp python3-dev python3-venv ;;
    sanitizers) echo clang libomp-dev libclang-rt-dev ;;
    esac
}

is_installed() {
    # shellcheck disable=SC2016 # the braces are for dpkg-query
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

can_install() {
    [ "${HORNER_PACKAGES:-}" != list ] && command -v apt-get >/dev/null &&
        { [ "$(id -u)" -eq 0 ] || command -v sudo >/dev/null; }
}

# Where packages cannot be installed the work goes on, since the machine may have them under other
# names, and CMake names whatever it does not find.
need_packages() {
    missing=
    for package; do
        is_installed "$package" || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    if ! can_install; then
        echo "run: this needs the following Debian packages, or their equivalents:$missing" >&2
        return 0
    fi
    echo "run: installing$missing" >&2
    # One unreachable source fails the update, though the others may hold all that is needed.
    [ -n "${lists_updated:-}" ] || as_root apt-get update -qq || true
    lists_updated=yes
    # shellcheck disable=SC2086 # a list of words
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
        -o DPkg::Lock::Timeout=300 $missing >/dev/null
}

need_groups() {
    # shellcheck disable=SC2046 # a list of words
    need_packages $(for group; do group_packages "$group"; done | tr ' ' '\n' | sort -u)
    # FLINT 3 holds Arb; before that it was a package of its own.
    [ -f /usr/include/flint/arb.h ] || need_packages libflint-arb-dev
}

# need_python_packages DIRECTORY REQUIREMENTS: a virtual environment that follows that file.
need_python_packages() {
    cmp -s "$2" "$1/requirements.txt" && return 0
    echo "run: installing $2 into $1" >&2
    python3 -m venv --clear "$1" &&
        "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-compile -r "$2" &&
        cp "$2" "$1/requirements.txt"
}
