"""A program compiled against these headers gets every member that it sets, with `size` left 0."""

import os
import re
import runpy
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import SOURCE

BUILD = Path(os.environ["HORNER"]).parent
WRAPPERS = runpy.run_path(str(SOURCE / "scripts/wrappers.py"))
STRICT = "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wcast-qual", "-Werror"
C = os.environ.get("CC", "cc"), "-std=c99", "-x", "c"
CPP = os.environ.get("CXX", "c++"), "-std=c++11", "-x", "c++"
SHARED = f"-L{BUILD}", "-lhorner", f"-Wl,-rpath,{BUILD}"
EVERY_HEADER = "".join(f"#include <horner/{h.name}>\n" for h in SOURCE.glob("include/horner/*.h"))
IS_WHOLE = """#include "common/sized_struct.h"
#define IS_WHOLE(type, p) (((p)->size ? (p)->size : FIRST_SIZE((type *)0)) == sizeof(type))
"""
PROGRAM = SOURCE / "tests/core/unsized.c"


def output_of(compiler, sources, *flags):
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program")
        command = *compiler, f"-I{SOURCE}/include", *sources, "-x", "none", *flags, "-o", program
        subprocess.run(command, check=True)
        return subprocess.run([program], check=True, capture_output=True, text=True).stdout


def spies_and_caller():
    """In the library's place, functions that print the sizes that they miss; and calls of them."""
    text = subprocess.check_output(
        [*C, "-E", "-P", "-DHORNER_NO_WRAPPERS", f"-I{SOURCE}/include", "-"],
        input=EVERY_HEADER,
        text=True,
    )
    sized = dict(re.findall(r"struct (horner_\w+) \{\s*size_t size;([^}]*)\}", text))
    spies, calls = [], []
    for result, function, parameters in re.findall(r"\)\)\) (\w+) (horner_\w+)\(([^;{]*)\);", text):
        setup, checks, arguments = [], [], []
        for parameter in parameters.split(","):
            kind, name = re.fullmatch(r"\s*(?:const )?(\w+).*?(\w*)", parameter, re.DOTALL).groups()
            setup += [f"static {kind} {name}_;"] * (kind in sized)
            plain = "0" if "*" in parameter else f"({kind}){{{int(name == 'capacity')}}}"
            arguments.append(f"&{name}_" if kind in sized else plain)
            checks += [(kind, name)] * (kind in sized)
            for inner, member in re.findall(r"(horner_\w+) \*(\w+)", sized.get(kind, "")):
                if inner in sized:
                    setup.append(f"{name}_.{member} = &({inner}){{0}};")
                    checks.append((inner, f"{name}->{member}"))
        if checks:
            body = "".join(f'puts(IS_WHOLE({k}, {p}) ? "ok" : "{function}");' for k, p in checks)
            spies.append(f"{result} {function}({parameters}) {{ {body} return 0; }}")
            calls.append(f"{{ {' '.join(setup)} {function}({', '.join(arguments)}); }}")
    include = EVERY_HEADER + "#include <stdio.h>\n"
    return (
        "#define HORNER_NO_WRAPPERS\n" + include + IS_WHOLE + "\n".join(spies),
        include + "int main(void) {" + "\n".join(calls) + "}",
    )


class Sizes(unittest.TestCase):
    def test_the_wrappers_are_up_to_date(self):
        outdated = [path.name for path in WRAPPERS["outdated_headers"]()]
        self.assertEqual(outdated, [], "run python3 scripts/wrappers.py")

    def test_every_struct_of_every_function_is_read_whole(self):
        with tempfile.TemporaryDirectory() as folder:
            sources = Path(folder, "spies.c"), Path(folder, "caller.c")
            for path, text in zip(sources, spies_and_caller(), strict=True):
                path.write_text(text + "\n")
            verdicts = output_of((*C, "-std=c11", f"-I{SOURCE}/host"), sources).split()
        self.assertEqual(set(verdicts), {"ok"})
        self.assertGreater(len(verdicts), 80)

    def test_a_pick_is_seen_unless_an_old_size_leaves_it_out(self):
        needs = re.search(r"^Libs.private:(.*)", (BUILD / "horner.pc").read_text(), re.MULTILINE)
        static = BUILD / "libhorner.a", *needs[1].split()
        for compiler, flags in (C, ("-O2", *SHARED)), (CPP, ("-O2", *SHARED)), (C, static):
            with self.subTest(compiler=compiler, flags=flags):
                found = output_of(compiler, [PROGRAM], *STRICT, *flags)
                self.assertEqual(found, "100 100 6667.62 1\n")

    def test_a_binary_without_wrappers_still_passes_the_structs_of_the_first_release(self):
        found = output_of(C, [PROGRAM], "-DHORNER_NO_WRAPPERS", *SHARED)
        self.assertEqual(found, "6667.62 6667.62 6667.62 0\n")
