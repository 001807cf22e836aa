"""Every message that recommends an option is drawn, and its advice is followed as printed.

The cases are in advice_cases.py. A message in host/cli or host/io that names an option, and that no
case draws, fails the test: give it a case, or list it in NOT_FOLLOWED with the reason.
"""

from __future__ import annotations

import os
import pty
import re
import shlex
import subprocess
from collections.abc import Iterator

import numpy as np
from advice_cases import CASES, NOT_FOLLOWED, Case, Expected

from support import HORNER, SOURCE, CommandTest, Result

OPTION = r"(?<![\w-])(?:--[a-z%]|-[op]\b)|%s(?:header|skip|decimal|encoding|delimiter)\b"
STRING = r'"(?:\\.|[^"\\\n])*"'
TOKEN = re.compile(rf"/\*.*?\*/|'(?:\\.|[^'\\])'|({STRING}(?:\s*(?:PRI\w+\s*)?{STRING})*)", re.S)
TABLE = re.compile(r"^\w[^\n(]* = \{.*?\};$", re.S | re.M)  # of options or commands, for --help
CONVERSION = re.compile(r"%[-+\d.*]*(?:ll|z)?[a-z]")


def messages_naming_options() -> Iterator[tuple[str, str]]:
    """Each file and format string. An option at the start is only what the message is about."""
    paths = [path for folder in ("cli", "io") for path in (SOURCE / "host" / folder).rglob("*.c")]
    for path in sorted(path for path in paths if path.name != "help.c"):
        for literals in TOKEN.findall(TABLE.sub("", path.read_text())):
            parts = re.findall(rf"{STRING}|PRI\w+", literals)
            text = "".join("d" if part[0] == "P" else part[1:-1] for part in parts)
            if " " in text and re.search(OPTION, re.sub(r"^-\S+", "", text)):
                yield path.name, text.replace('\\"', '"').removesuffix("\\n")


def without_option(words: list[str], option: str) -> list[str]:
    if option not in words:
        return words
    start = words.index(option)
    has_value = start + 1 < len(words) and not re.match(r"--|-[op]$", words[start + 1])
    return without_option(words[:start] + words[start + 1 + has_value :], option)


class Advice(CommandTest):
    def draw(self, case: Case) -> str:
        for name, content in case.files.items():
            if isinstance(content, np.ndarray):
                np.save(self.directory / name, content)
            else:
                self.write(name, content)
        if not case.on_terminal:
            return self.horner(*shlex.split(case.line), status=None).stderr
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        words = [HORNER, *shlex.split(case.line)]
        options = {"cwd": self.directory, "stdout": ends[1], "stderr": subprocess.PIPE}
        return str(subprocess.run(words, text=True, timeout=20, check=False, **options).stderr)

    def apply(self, remedy: str, line: str, said: str) -> list[str]:
        """The command line after a remedy, whose options must stand in what was said."""
        start, _, steps = remedy.rpartition(" | ")
        words, added = shlex.split(start or line), []
        for step in re.split(r"(?:^| )(?=[!+]?(?:--[a-z]|-[op]\b))", steps):
            if step.startswith("!"):
                words = without_option(words, step[1:])
            elif step:
                if not step.startswith("+"):
                    self.assertIn(step.split("<")[0].strip(), said)
                added += shlex.split(re.sub("[<>]", "", step.lstrip("+")))
                words = without_option(words, step.lstrip("+").split()[0])
        return words + added

    def check(self, result: Result, expected: Expected) -> None:
        if isinstance(expected, str):
            self.assertIn(expected, result.stdout)
        elif isinstance(expected, tuple):
            name, content = expected
            if isinstance(content, bytes):
                self.assertIn(content, (self.directory / name).read_bytes())
            else:
                np.testing.assert_array_equal(np.load(self.directory / name), content)
        else:
            name = next(n for n in ("slope", "value", "re", "x", "mean") if n in result.rows[0])
            found = [complex(cell).real for cell in result.column(name)]
            np.testing.assert_allclose(found, expected, rtol=1e-12)  # the default of --tol

    def test_all_advice_works(self) -> None:
        heard = []
        for case in CASES:
            with self.subTest(line=case.line, message=case.message):
                heard.append(said := self.draw(case))
                self.assertIn(case.message, said)
                for remedy, expected in case.remedies.items():
                    result = self.horner(*self.apply(remedy, case.line, said))
                    self.check(result, expected)
                    self.assertNotIn(case.message, result.stderr)

        messages = list(messages_naming_options())
        self.assertGreater(len(messages), 100)
        without_case = [
            f"{file}: {text}"
            for file, text in messages
            if not any(words in text for words in NOT_FOLLOWED)
            and not any(all(part in said for part in CONVERSION.split(text)) for said in heard)
        ]
        self.assertFalse(without_case, "\n".join(["no case draws these:", *without_case]))
