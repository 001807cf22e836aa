"""pip installs the binding into a clean virtual environment, beside the newest numpy."""

import shutil
import sys

from outside import QUICK_BUILD, OutsideTest
from support import SOURCE

CHECK = """
import horner, importlib.metadata, pathlib, sys
assert pathlib.Path(horner.__file__).with_name("py.typed").is_file()
assert horner.__file__.startswith(sys.prefix)
assert horner.__version__ == importlib.metadata.version("horner")
print(*horner.solve([1, 0, -2, 0], [4, 21], backend="opencl").round(9))
"""


class Wheel(OutsideTest):
    def test_from_a_git_url_and_then_from_the_wheel(self):
        """pip keeps the wheel that it makes from a named commit, so one build serves both."""
        self.call(sys.executable, "-m", "venv", "venv")
        python = self.folder / "venv/bin/python"
        pip = python, "-m", "pip", "--cache-dir", self.folder / "cache"
        reached = self.attempt(*pip, "download", "--retries", 1, "--no-deps", "scikit-build-core")
        self.need(reached.returncode == 0, f"a package index: {reached.stderr}")

        repository = self.publish_source()
        commit = self.call("git", "-C", repository, "rev-parse", "HEAD").strip()
        self.call(
            *pip, "install", "--no-compile", f"git+{repository.as_uri()}@{commit}",
            CMAKE_ARGS=" ".join(QUICK_BUILD), SKBUILD_CMAKE_BUILD_TYPE="None",
        )  # fmt: skip
        shutil.rmtree(repository)
        self.assertEqual(self.call(python, "-c", CHECK), "2.0 3.0\n")

        (wheel,) = self.folder.glob("cache/**/horner-*-py3-none-linux_*.whl")
        self.call(*pip, "uninstall", "--yes", "horner")
        self.assertIn("No module named 'horner'", self.attempt(python, "-c", CHECK).stderr)
        self.call(*pip, "install", "--no-index", wheel)
        self.assertEqual(self.call(python, "-c", CHECK), "2.0 3.0\n")

        tests = "test_polyval", "test_layouts", "test_solve", "test_roots", "test_digits"
        path = f"{SOURCE}/tests/python:{SOURCE}/tests/cli"
        self.call(python, "-B", "-m", "unittest", *tests, PYTHONPATH=path)
