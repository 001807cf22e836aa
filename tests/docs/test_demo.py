"""The script behind ./run demo, on fewer readings."""

import re
import subprocess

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
