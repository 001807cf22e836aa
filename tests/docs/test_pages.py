"""What the README and docs/ show is what happens.

In a ```console block the lines that start with `$ ` are run, and the rest is what a terminal shows,
standard error included. A command may fail only if it is shown saying why. A ```pycon block is a
doctest; test_jax.py runs those that need JAX. A ```c block with a main function is built and run,
and prints the ```text block that follows it, if one does. Each page has a scratch folder of its
own, which looks like the top of a clone.
"""

import contextlib
import doctest
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from fences import FENCE, PAGES, blocks, exchanges, matches
from support import HORNER, PATIENCE, SOURCE, CommandTest

BUILD = Path(HORNER).parent
sys.path.insert(0, str(BUILD / "python"))


def needs_jax(block):
    return ">>> import jax" in block.text


class PageTest(CommandTest):
    def shell(self, command):
        path = f"{BUILD}:{Path(sys.executable).parent}:{os.environ['PATH']}"
        return subprocess.run(
            ["bash", "-c", command],
            cwd=self.directory,
            env=os.environ | {"PATH": path, "PYTHONPATH": str(BUILD / "python")},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=PATIENCE,
            check=False,
        )

    def check_command(self, command, shown):
        process = self.shell(command)
        report = f"\n$ {command}\nis shown as\n{shown}but exits {process.returncode} with\n"
        self.assertTrue(shown is None or matches(shown, process.stdout), report + process.stdout)
        if "horner: " not in (shown or ""):
            self.assertEqual(process.returncode, 0, report + process.stdout)

    def check_session(self, page, block, names):
        session = doctest.DocTestParser().get_doctest(block.text, {}, "", str(page), block.line)
        session.globs = names
        report = []
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
        with contextlib.ExitStack() as stack:
            stack.callback(os.chdir, Path.cwd())
            os.chdir(self.directory)
            failed, attempted = runner.run(session, out=report.append, clear_globs=False)
        self.assertTrue(attempted and not failed, "".join(report))

    def check_program(self, block, following):
        self.write("program.c", block.text)
        flags = f"-std=c11 -Wall -Wextra -Werror '-I{SOURCE}/include' -Lbuild -lhorner -lm"
        self.check_command(f"${{CC:-cc}} program.c {flags} -o program", "")
        shown = following[0].text if following and following[0].language == "text" else None
        self.check_command("LD_LIBRARY_PATH=build ./program", shown)


class Pages(PageTest):
    def test_every_block(self):
        for page in PAGES:
            self.setUp()
            shutil.copytree(SOURCE / "data", self.directory / "data")
            (self.directory / "build").symlink_to(BUILD)
            for folder in "include", "examples":
                (self.directory / folder).symlink_to(SOURCE / folder)
            found, names = blocks(page), {}
            for index, block in enumerate(found):
                with self.subTest(f"{page.relative_to(SOURCE)}:{block.line}"):
                    if block.language == "console":
                        for command, shown in exchanges(block.text):
                            self.check_command(command, shown)
                    elif block.language == "pycon" and not needs_jax(block):
                        self.check_session(page, block, names)
                    elif block.language == "c" and "int main(" in block.text:
                        self.check_program(block, found[index + 1 :])

    def test_the_readme_shows_the_example_that_is_built_against_the_installed_library(self):
        example = (SOURCE / "examples/c/example.c").read_text().split("*/\n", 1)[1]
        shown = [block.text for block in blocks(SOURCE / "README.md") if block.language == "c"]
        self.assertEqual(shown, [example])

    def test_links_lead_to_files(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([\w./-]+)[#)]", FENCE.sub("", page.read_text())):
                with self.subTest(page=page.name, target=target):
                    self.assertTrue((page.parent / target).exists())


class Matching(unittest.TestCase):
    def test_only_dots_are_wild(self):
        for shown in "a\n1.25\n", "a\n1.2...\n", "...\n1.25\n", "a\n...\n1.25\n...\n", "...\n":
            self.assertTrue(matches(shown, "a  \n1.25\n"), shown)
        for shown in "", "a\n", "1.25\n", ".\n1.25\n", "a\n1.3...\n", "...\n25\n":
            self.assertFalse(matches(shown, "a\n1.25\n"), shown)
