"""All that the table of release 1.1's interface lists is still there."""

import ctypes
import re
import unittest
from pathlib import Path

import interface
from jobs import RECORDS

from support import HORNER, SOURCE, CommandTest

BUILD = Path(HORNER).parent
RELEASED = (RECORDS / "1.1/interface.txt").read_text().splitlines()
# Defaults that are now spelt another way. None still gives this model to all that 1.1 accepted.
RESPELT = {"python Lens.__init__ model keyword None": "'brown-conrady'"}


def released(*kinds):
    lines = [line for line in RELEASED if line.split()[0] in kinds]
    assert lines, kinds
    return lines


class Library(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.present = interface.of_library(SOURCE / "include")

    def test_members_and_constants_stay_as_they_were(self):
        self.assertEqual(set(released("member", "constant")) - set(self.present), set())

    def test_only_a_struct_with_a_size_grows_and_never_into_its_padding(self):
        old_sizes = {name: int(size) for _, name, size in map(str.split, released("struct"))}
        for line in sorted(set(self.present) - set(RELEASED)):
            kind, struct, *rest = line.split()
            if kind in ("struct", "member") and struct in old_sizes:
                self.assertIn(f"member {struct} size 0 8", RELEASED, line)
                self.assertGreaterEqual(int(rest[kind == "member"]), old_sizes[struct], line)

    def test_functions_keep_their_types(self):
        checks = ""
        for line in released("function"):
            result, name, parameters = re.fullmatch(r"function (.*?)(\w+)(\(.*)", line).groups()
            checks += f'_Static_assert(_Generic(&{name}, {result}(*){parameters}: 1), "");\n'
        interface.run_c(SOURCE / "include", f"{interface.HEADER}{checks}int main(void) {{}}\n")

    def test_the_shared_library_exports_them(self):
        library = ctypes.CDLL(str(BUILD / "libhorner.so.1"))
        for line in released("export"):
            self.assertTrue(hasattr(library, line.split()[1]), line)


class FrontEnds(CommandTest):
    def test_commands_know_their_options(self):
        for _, command, option in map(str.split, released("option")):
            run = self.horner(command, option, "--no-such-option", "--nor-this", status=None)
            self.assertNotRegex(run.stderr, f"(unknown|no) option '{option}'", command)

    def test_the_package_keeps_its_names_parameters_and_defaults(self):
        if not (BUILD / "python/horner").exists():
            self.skipTest("the package is not built")
        present = interface.of_package(BUILD / "python")
        # A parameter that was required may gain a default.
        allowed = {*present, *(" ".join(line.split()[:4]) for line in present)}
        allowed |= {line.replace("None", RESPELT[line]) for line in RESPELT.keys() & present}
        self.assertEqual(set(released("python")) - allowed, set())
