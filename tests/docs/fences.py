"""The fenced blocks of the README and docs/."""

import re
from textwrap import dedent
from typing import NamedTuple

from support import SOURCE

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    language: str
    text: str
    line: int


def blocks(page):
    text = page.read_text()
    return [
        Block(found[2], dedent(found[3]), text.count("\n", 0, found.start()) + 1)
        for found in FENCE.finditer(text)
    ]


def exchanges(transcript):
    """Each command, with the lines that a backslash joins to it, and the output shown for it."""
    parts = re.split(r"^\$ ((?:.*\\\n)*.*)\n", transcript, flags=re.MULTILINE)
    if parts[0].strip() or len(parts) == 1:
        raise ValueError("a console block must start with '$ '")
    return list(zip(parts[1::2], parts[2::2], strict=True))


def matches(shown, actual):
    """`...` stands for any text; alone on a line, for any lines or none."""
    shown, actual = (re.sub(r" *\n", "\n", text.rstrip() + "\n") for text in (shown, actual))
    pattern = "".join(
        r"(?:.*\n)?" if line.strip() == "..." else ".*".join(map(re.escape, line.split("...")))
        for line in shown.splitlines(keepends=True)
    )
    return re.fullmatch(pattern, actual, re.DOTALL) is not None
