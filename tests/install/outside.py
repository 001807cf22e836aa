"""What the tests need to use horner as a stranger does, in a folder outside the source tree."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import SOURCE

BUILD = Path(os.environ.get("HORNER_BUILD", SOURCE / "build"))
CC, CXX = os.environ.get("CC", "cc"), os.environ.get("CXX", "c++")
EXAMPLE = SOURCE / "examples/c"
# x^3 - 2x = 4, 5 and 21. The second root is Wallis's, 2.0945514815423...
EXAMPLE_OUTPUT = "2 2.09455148154 3\n"
# Whole builds of the library test how it is delivered, not its speed, so they are made cheap.
QUICK_BUILD = ["-DCMAKE_BUILD_TYPE=None", "-DHORNER_WIDEST_ISA=baseline"]


class OutsideTest(unittest.TestCase):
    """The cases of a class share one scratch folder, in which commands run."""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="horner-outside-")
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name).resolve()

    @classmethod
    def attempt(cls, *words, **environment):
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.run(
            [str(word) for word in words],
            cwd=cls.folder,
            env=inherited | {name: str(value) for name, value in environment.items()},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )

    @classmethod
    def call(cls, *words, **environment):
        """Runs a command that must succeed, and returns its standard output."""
        process = cls.attempt(*words, **environment)
        if process.returncode != 0:
            raise AssertionError(f"{words}: {process.returncode}\n{process.stdout}{process.stderr}")
        return process.stdout

    @classmethod
    def need(cls, available, what):
        """Skips for want of something that not every machine has, except in CI."""
        if not available:
            raise (AssertionError if os.environ.get("CI") else unittest.SkipTest)(f"needs {what}")

    @classmethod
    def example_on_opencl(cls):
        """A copy of the example's folder that insists on OpenCL, and so on the embedded kernels."""
        copy = Path(shutil.copytree(EXAMPLE, cls.folder / "on_opencl", dirs_exist_ok=True))
        before, after = (EXAMPLE / "example.c").read_text().split("HORNER_BACKEND_AUTO")
        (copy / "example.c").write_text(f"{before}HORNER_BACKEND_OPENCL{after}")
        return copy

    @classmethod
    def install_and_move(cls):
        """Returns a prefix other than the one that horner was installed into."""
        cls.call("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        return (cls.folder / "first").rename(cls.folder / "moved")

    @classmethod
    def publish_source(cls):
        """Commits the working tree to a new repository, and returns its folder."""
        repository = cls.folder / "repository"
        unwanted = shutil.ignore_patterns(".*", "build", "build-*", "dist", BUILD.name)
        shutil.copytree(SOURCE, repository, ignore=unwanted)
        git = "git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org"
        for action in "init -q -b main", "add .", "commit -q --no-gpg-sign --no-verify -m source":
            cls.call(*git, *action.split())
        return repository
