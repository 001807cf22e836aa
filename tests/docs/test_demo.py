"""The script behind ./run demo, on fewer readings, and the command that it leaves."""

import re
import shutil
import subprocess
from pathlib import Path

from support import HORNER, SOURCE, CommandTest


class Demo(CommandTest):
    def test_it_shows_its_commands_the_device_the_rate_and_the_difference(self):
        process = subprocess.run(
            ["sh", "scripts/demo.sh", HORNER, "100000"],
            cwd=SOURCE,
            capture_output=True,
            text=True,
            check=False,
        )
        shown = process.stdout
        self.assertEqual(process.returncode, 0, shown + process.stderr)
        self.assertRegex(shown, r"\$ horner solve data/type_j.csv .* --backend opencl --verify")
        self.assertIn("verified 100000 of 100000 rows", shown)
        self.assertIn(re.search(r"Device: +(.+)", shown)[1], self.horner("devices").stdout)
        self.assertRegex(shown, r"Rate: +[0-9.]+ million")
        # Each backend is within 1e-12 of the truth, relatively, at up to 1200 degrees.
        self.assertLessEqual(float(re.search(r"difference: +(\S+)", shown)[1]), 2 * 1200e-12)

    def test_the_command_that_it_leaves_works_and_says_that_it_is_slow(self):
        stand_in = shutil.copy(SOURCE / "scripts/stand_in.sh", self.directory / "horner")
        (self.directory / "demo").symlink_to(Path(HORNER).parent)
        words = [stand_in, "roots", "-p", "1,-9,27,-27"]
        process = subprocess.run(words, capture_output=True, text=True, check=True)
        self.assertIn("3,0,3,0,ok", process.stdout)
        self.assertRegex(process.stderr, "slow .* ./run build")
