"""Writes the wrappers at the end of each public header; <horner/sizes.h> says what they are for.

Run it after adding a function, or a member to a struct. The test release_sizes fails until then.
"""

import re
import textwrap
from pathlib import Path

HEADERS = Path(__file__).resolve().parents[1] / "include/horner"
FIRST_RELEASES = HEADERS.parents[1] / "host/common/sized_struct.h"
START = """\
/* Wrappers that pass each struct's size: see <horner/sizes.h>. scripts/wrappers.py writes them. */
#ifndef HORNER_NO_WRAPPERS
/* clang-format off */
"""
END = "/* clang-format on */\n#endif\n\n"
POINTER = re.compile(r"(const )?(horner_\w+) \*(\w+)")


def code_of(text: str) -> str:
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def sized_structs(texts: list[str]) -> dict[str, str]:
    """The members of each struct that starts with `size`."""
    pattern = r"typedef struct (\w+) \{\s*size_t size;(.*?)\} \1;"
    return dict(re.findall(pattern, code_of("".join(texts)), re.DOTALL))


def inner_structs(name: str, structs: dict[str, str]) -> list[tuple[str, str]]:
    """The types and names of the members that are or point to sized structs."""
    declarations = re.findall(r"\b(horner_\w+) ([^;]+);", structs[name])
    return [(kind, member) for kind, member in declarations if kind in structs]


def has_grown(name: str, structs: dict[str, str]) -> bool:
    """Whether the struct, or one that it points to, has more members than at its first release."""
    last = re.findall(r"\w+", re.sub(r"\[.*?\]", "", structs[name]))[-1]
    is_as_released = f"ENTRY({name}, {last})" in FIRST_RELEASES.read_text()
    inner = inner_structs(name, structs)
    return not is_as_released or any(has_grown(kind, structs) for kind, _ in inner)


def argument(parameter: str, function_parameters: str, structs: dict[str, str]) -> str:
    pointer = POINTER.fullmatch(parameter)
    if pointer is None or pointer[2] not in structs:
        if structs.keys() & set(re.findall(r"\w+", parameter)):
            raise ValueError(f"{parameter}: a sized struct is passed by a plain pointer")
        return parameter.split()[-1].lstrip("*").partition("[")[0]
    is_input, kind, name = pointer.groups()
    inner = inner_structs(kind, structs)
    if not inner and is_input:
        return f"HORNER_IN({kind}, {name})"
    if not inner:
        is_array = f"{parameter}, int32_t capacity" in function_parameters
        return (
            f"capacity_ > 0 ? HORNER_OUT({kind}, {name}) : {name}"
            if is_array
            else (f"HORNER_OUT({kind}, {name})")
        )
    (inner_kind, member), *others = inner
    if others or not re.fullmatch(r"\*\w+", member) or inner_structs(inner_kind, structs):
        raise ValueError(f"{kind}: HORNER_NEST takes one pointer, to a struct that has none")
    return f"HORNER_NEST({kind}, {name}, {inner_kind}, {member[1:]})"


def wrapper(function: str, parameters: str, structs: dict[str, str]) -> str:
    """Empty if none of the function's structs has grown, since a size of 0 is then right."""
    # With their own names, the parameters might shadow what a program declares before the header.
    each = [re.sub(r"(\w+)(\[\w*\])?$", r"\1_\2", text) for text in parameters.split(", ")]
    arguments = [argument(parameter, ", ".join(each), structs) for parameter in each]
    if not any(has_grown(kind, structs) for kind in structs.keys() & set(parameters.split())):
        return ""

    def listed(items: list[str], before: str, after: str) -> str:
        unbroken = ", ".join(item.replace(" ", "~") for item in items)
        lines = textwrap.fill(f"{before}({unbroken}){after}", 100, subsequent_indent=" " * 5)
        return lines.replace("~", " ")

    return (
        f"{listed(each, f'HORNER_WRAPPER({function}, ', ',')}\n{listed(arguments, '    ', ')')}\n"
        f"#define {function} {function}_sized\n"
    )


def with_wrappers(text: str, structs: dict[str, str]) -> str:
    declared = text.partition(START)[0] if START in text else text.removesuffix("#endif\n")
    functions = re.findall(r"^HORNER_API [^(;]*?(\w+)\(([^;]*)\);", code_of(declared), re.MULTILINE)
    wrappers = "".join(wrapper(name, " ".join(rest.split()), structs) for name, rest in functions)
    return declared + (START + wrappers + END if wrappers else "") + "#endif\n"


def outdated_headers() -> dict[Path, str]:
    """Each with the text that it should have."""
    texts = {path: path.read_text() for path in sorted(HEADERS.glob("*.h"))}
    structs = sized_structs(list(texts.values()))
    wanted = {path: with_wrappers(text, structs) for path, text in texts.items()}
    return {path: text for path, text in wanted.items() if text != texts[path]}


if __name__ == "__main__":
    for header, new_text in outdated_headers().items():
        header.write_text(new_text)
