"""The interface of a build as a table, one fact a line. Sizes and offsets are those of LP64.

struct NAME SIZE
member STRUCT NAME OFFSET SIZE
constant NAME VALUE
function DECLARATION
export FUNCTION
option COMMAND --NAME
python NAME [PARAMETER, its position or "keyword", and its default]
"""

from __future__ import annotations

import importlib
import inspect
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from enum import Enum
from pathlib import Path

HEADER = "#include <horner/horner.h>\n"


def run_c(include: Path, program: str) -> str:
    """What a program prints. A fault in compiling it is an AssertionError with the diagnosis."""
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, "program")
        words = [os.environ.get("CC", "cc"), "-std=c11", f"-I{include}", "-xc", "-", "-o", made]
        built = subprocess.run(words, input=program, capture_output=True, text=True, check=False)
        assert built.returncode == 0, built.stderr
        return subprocess.check_output([made], text=True)


def _member_names(body: str) -> Iterator[str]:
    for declaration in body.split(";")[:-1]:
        for declarator in re.sub(r"\[.*?\]", "", declaration).split(","):
            yield re.findall(r"\w+", declarator)[-1]


def of_library(include: Path) -> list[str]:
    text = "".join(header.read_text() for header in sorted(include.glob("horner/*.h")))
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    facts = []
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.DOTALL):
        facts.append(f'"struct {name} %zu\\n", sizeof({name})')
        facts += [
            f'"member {name} {member} %zu %zu\\n", offsetof({name}, {member}), '
            f"sizeof((({name} *)0)->{member})"
            for member in _member_names(body)
        ]
    enums = " ".join(re.findall(r"\benum\b[^{;]*\{(.*?)\}", text, re.DOTALL))
    constants = re.findall(r"HORNER_\w+", enums)
    constants += re.findall(r"#define (HORNER_(?!VERSION)\w+) +\d", text)
    facts += [f'"constant {name} %lld\\n", (long long){name}' for name in constants]
    includes = "".join(f"#include <horner/{each.name}>\n" for each in include.glob("horner/*.h"))
    calls = "".join(f"printf({fact});\n" for fact in facts)
    program = f"{includes}#include <stdio.h>\nint main(void) {{\n{calls}}}\n"
    declarations = re.findall(r"^(?:HORNER_API|static inline) ([^;{]*)", text, re.MULTILINE)
    functions = [f"function {' '.join(each.split())}" for each in declarations]
    exported = re.findall(r"^HORNER_API [^(]*?(\w+)\(", text, re.MULTILINE)
    return run_c(include, program).splitlines() + functions + [f"export {f}" for f in exported]


def of_command(horner: Path) -> list[str]:
    overview = subprocess.check_output([horner, "--help"], text=True)
    lines = []
    for command in re.findall(r"^  ([a-z]+)  ", overview, re.MULTILINE):
        shown = subprocess.run([horner, command, "--help-all"], capture_output=True, check=False)
        page = shown.stdout.decode() or subprocess.check_output([horner, command, "-h"], text=True)
        for letter, name in re.findall(r"^  (?:(-\w), |    )(--[\w-]+)", page, re.MULTILINE):
            lines += [f"option {command} {option}" for option in (letter, name) if option]
    return lines


def _python_facts(name: str, thing: object) -> Iterator[str]:
    yield name
    if isinstance(thing, type) and issubclass(thing, Enum):
        yield from (f"{name}.{each.name} {each.value}" for each in thing)
    elif isinstance(thing, type):
        for place, field in enumerate(getattr(thing, "_fields", ())):
            yield f"{name} {field} {place}"
        for member, value in inspect.getmembers(thing):
            is_public = not member.startswith("_") or member in ("__init__", "__call__")
            if is_public and (inspect.isfunction(value) or isinstance(value, property)):
                yield from _python_facts(f"{name}.{member}", value)
    elif inspect.isfunction(thing):
        for place, each in enumerate(inspect.signature(thing).parameters.values()):
            if each.kind != each.VAR_KEYWORD:
                where = "keyword" if each.kind == each.KEYWORD_ONLY else place
                default = "" if each.default is each.empty else f" {each.default!r}"
                yield f"{name} {each.name} {where}{default}"


def of_package(folder: Path) -> list[str]:
    sys.path.insert(0, str(folder))
    package = importlib.import_module("horner")
    facts = (_python_facts(name, getattr(package, name)) for name in sorted(package.__all__))
    return [f"python {fact}" for each in facts for fact in each]
