"""The compiler checks the binding's structs and constants against the headers."""

import ctypes
import os
import re
import subprocess
import unittest

import horner
from horner import _library
from support import SOURCE

CHOICES = {
    "BACKEND": (_library.BACKENDS, None),
    "ACCURACY": (_library.ACCURACIES, "default"),
    "METHOD": (_library.METHODS, None),
    "PICK": (_library.PICKS, "all"),
    "ROW": (horner.Status.__members__, None),
}


def struct_claims(name, struct):
    c_name = "horner" + re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)
    yield f"sizeof({c_name}) == {ctypes.sizeof(struct)}"
    for field, kind in struct._fields_:
        member = f"(({c_name} *)0)->{field}"
        yield f"offsetof({c_name}, {field}) == {getattr(struct, field).offset}"
        yield f"sizeof({member}) == {ctypes.sizeof(kind)}"
        yield f"_Generic({member}, double: 1, default: 0) == {int(kind is ctypes.c_double)}"


def claims():
    for name, value in vars(_library).items():
        if isinstance(value, int):
            yield f"HORNER_{name} == {value}"
        elif hasattr(value, "_fields_"):
            yield from struct_claims(name, value)
    for prefix, (choices, unnamed) in CHOICES.items():
        for name, value in choices.items():
            yield f"HORNER_{prefix}_{(name or unnamed).upper()} == {int(value)}"


class Declarations(unittest.TestCase):
    def test_they_match_the_headers(self):
        lines = [f'_Static_assert({claim}, "");' for claim in claims()]
        self.assertGreater(len(lines), 300)
        compiler = subprocess.run(
            [os.environ.get("CC", "cc"), "-fsyntax-only", f"-I{SOURCE}/include", "-xc", "-"],
            input="\n".join(["#include <horner/horner.h>", "#include <horner/exact.h>", *lines]),
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertEqual(compiler.returncode, 0, compiler.stderr)

    def test_the_version_is_the_headers(self):
        header = (SOURCE / "include/horner/context.h").read_text()
        self.assertIn(f'HORNER_VERSION "{horner.__version__}"', header)
