"""A first run stays quick: budgets on what takes the compiler's time, with no clock.

GCC spends about 0.15 s on each KiB of a kernel's machine code, and as much on every 10000 lines of
headers. A kernel that outgrows its budget has usually unrolled a general load or store for every
chain; see EACH_CHAIN_IN_TURN in kernels/prelude/prelude.h.
"""

import json
import re
import shlex
import subprocess
import unittest
from pathlib import Path

from support import HORNER

MOST_KIB_OF_ONE = 80
MOST_KIB_OF_ALL = 2000
MOST_LINES_OF_ONE = 30000


def instances() -> list[dict[str, str]]:
    """How each kernel is compiled for the widest instruction set of the build."""
    commands = json.loads((Path(HORNER).parent / "compile_commands.json").read_text())
    for name in ("avx512", "avx2", "baseline"):
        if found := [each for each in commands if re.search(f"_{name}_f(32|64).c$", each["file"])]:
            return found
    raise AssertionError("the build has no kernels")


def code_kib(instance: dict[str, str]) -> float:
    words = shlex.split(instance["command"])
    made = Path(instance["directory"], words[words.index("-o") + 1])
    table = subprocess.run(["size", made], capture_output=True, text=True, check=True).stdout
    return int(table.splitlines()[1].split()[0]) / 1024


class CompileCost(unittest.TestCase):
    def test_the_kernels_keep_their_size(self) -> None:
        sizes = {Path(instance["file"]).stem: code_kib(instance) for instance in instances()}
        self.assertGreater(len(sizes), 60)
        self.assertEqual({name: kib for name, kib in sizes.items() if kib > MOST_KIB_OF_ONE}, {})
        self.assertLessEqual(sum(sizes.values()), MOST_KIB_OF_ALL)

    def test_a_kernel_parses_few_headers(self) -> None:
        instance = instances()[0]
        words = shlex.split(instance["command"])
        del words[words.index("-o") : words.index("-o") + 2]
        major = subprocess.run([words[0], "-dumpversion"], capture_output=True, check=True).stdout
        if int(major.split(b".")[0]) > 13:
            self.skipTest("kernels/prelude/intrinsics.h does not know this compiler's headers")
        done = subprocess.run(
            [*words, "-E", "-P"], cwd=instance["directory"], capture_output=True, check=True
        )
        self.assertLessEqual(done.stdout.count(b"\n"), MOST_LINES_OF_ONE)
