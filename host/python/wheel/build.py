"""Makes a wheel that stands alone from a finished build: `build.py BUILD DESTINATION`.

It runs in an environment that holds requirements.txt, on Debian or Ubuntu. `build.py --check` needs
neither that nor a build, and only refuses a system on which no wheel can be made.
"""

import os
import re
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

import flint_subset
from distribution import Package, copy_licences, output_of, owner_of
from flint_subset import symbols

SOURCE = Path(__file__).resolve().parents[3]
TOOLS = {**os.environ, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
METADATA = ["pyproject.toml", "LICENSE", "docs/python.md", "include/horner/context.h"]
BINARIES = ["horner/_native.abi3.so", "_horner_command/horner"]
# Templates from these headers are compiled into the command.
HEADER_LIBRARIES = ["/usr/include/fast_float/fast_float.h", "/usr/include/**/dragonbox/dragonbox.h"]

NOTICE = """\
horner is under the MIT licence. This wheel also holds code from the source packages below, of
Debian or Ubuntu, each under the licence in its .copyright file here. `apt-get source NAME=VERSION`
gives the source of each, which was not changed.

The libraries under the LGPL are shared libraries in horner.libs/, and you may replace them.
libflint-subset is the part of FLINT and Arb that horner calls, built without NTL by
host/python/wheel/flint_subset.py in horner's source.

"""


def loaded_libraries(binary: Path) -> dict[str, Path]:
    pairs = re.findall(r"(\S+) => (/\S+)", output_of("ldd", binary))
    return {name: Path(path) for name, path in pairs}


def stage(build: Path, tree: Path) -> list[Path]:
    """Lays out a source tree whose packages are built already, and returns its binaries."""
    for name in METADATA:
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(SOURCE / name, tree / name)
    packages = tree / "host/python"
    shutil.copytree(build / "python", packages, ignore=shutil.ignore_patterns("__pycache__"))
    binaries = [packages / name for name in BINARIES]
    output_of("strip", "--strip-unneeded", *binaries)
    return binaries


def replace_flint(binaries: list[Path], folder: Path) -> list[Package]:
    """Has the binaries load the subset of FLINT. Returns the packages that it is made of."""
    loaded = loaded_libraries(binaries[0])
    flint = {name: path for name, path in loaded.items() if name.startswith("libflint")}
    packages = [owner_of(path) for path in flint.values()]
    wanted = symbols("--dynamic --undefined-only", *binaries)
    # A variable that the command reads is copied into it, and so counts as defined there.
    wanted |= symbols("--dynamic --defined-only", binaries[-1]) - {"_end", "_edata", "__bss_start"}
    exported = wanted & symbols("--dynamic --defined-only", *flint.values())
    flint_subset.build_subset(packages, exported, folder / flint_subset.NAME)
    output_of("strip", "--strip-unneeded", folder / flint_subset.NAME)
    for binary in binaries:
        for name in flint:
            output_of("patchelf", "--remove-needed", name, binary, env=TOOLS)
        output_of("patchelf", "--add-needed", flint_subset.NAME, binary, env=TOOLS)
    return packages


def repaired_wheel(tree: Path, libraries: Path, destination: Path) -> Path:
    """Packs the tree, and has auditwheel add every library that Linux systems need not have."""
    settings = "wheel.cmake=false", "wheel.platlib=true"
    with tempfile.TemporaryDirectory() as name:
        plain, repaired = Path(name, "plain"), Path(name, "repaired")
        pip = sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation"
        output_of(*pip, *(f"--config-settings={s}" for s in settings), "-w", plain, tree)
        tools = TOOLS | {"LD_LIBRARY_PATH": str(libraries)}
        output_of("auditwheel", "repair", "-w", repaired, *plain.iterdir(), env=tools)
        (wheel,) = repaired.iterdir()
        destination.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(wheel, destination))


def bundled_packages(wheel: Path, system: dict[str, Path]) -> list[Package]:
    """The owners of the libraries that auditwheel copied, whose names it gave a hash."""
    with zipfile.ZipFile(wheel) as archive:
        names = [Path(name).name for name in archive.namelist() if ".libs/lib" in name]
    copied = {re.sub(r"(-[0-9a-f]{8})+\.so", ".so", name) for name in names} - {flint_subset.NAME}
    by_file_name = {path.resolve().name: path for path in system.values()}
    return [owner_of(by_file_name[name]) for name in copied]


def make_wheel(build: Path, destination: Path, scratch: Path) -> Path:
    tree, libraries = scratch / "tree", scratch / "libraries"
    libraries.mkdir()
    binaries = stage(build, tree)
    system = loaded_libraries(binaries[0]) | loaded_libraries(binaries[1])
    packages = replace_flint(binaries, libraries)
    # A first wheel shows what auditwheel bundles, so that no library can come without its licence.
    packages += bundled_packages(repaired_wheel(tree, libraries, scratch / "trial"), system)
    packages += [owner_of(next(Path("/").glob(pattern[1:]))) for pattern in HEADER_LIBRARIES]
    licences = tree / "host/python/horner/licences"
    copy_licences(packages, licences)
    listing = sorted({f"{package.source}={package.version}\n" for package in packages})
    (licences / "NOTICE").write_text(NOTICE + "".join(listing))
    return repaired_wheel(tree, libraries, destination)


def main() -> None:
    flint_subset.check_version()
    if sys.argv[1:] == ["--check"]:
        return
    build, destination = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory(prefix="horner-wheel-") as scratch:
        print(make_wheel(build, destination, Path(scratch)))


if __name__ == "__main__":
    main()
