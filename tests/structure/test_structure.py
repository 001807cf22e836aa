"""The rules of layout in docs/architecture.md, read from the text of host/ and kernels/."""

from __future__ import annotations

import re
import tempfile
import unittest
from collections import defaultdict
from collections.abc import Callable, Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]

# Files that are alternatives to one another, of which a program holds one, and so share names.
ALTERNATIVES = [
    r"kernels/prelude/(target|masks)_\w+\.h",
    r"kernels/basis/\w+\.h",
    r"host/opencl/(absent|opencl)\.c",
]
ENTRY_POINTS = {"main", "run_tile"}

COMMENT_OR_TEXT = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", re.S)
# clang-format starts a function in column 0, and puts its opening brace there too.
FUNCTION = re.compile(r"^(?!typedef)(\w[^;{}#=]*?)\b([a-z_]\w*)\(([^;{}#]*)\)(;|\n\{)", re.M)


class Tree:
    """The C sources under a root, by their paths from it."""

    def __init__(self, root: Path) -> None:
        paths = [path for top in ("host", "kernels") for path in (root / top).rglob("*.[ch]*")]
        self.texts = {
            path.relative_to(root): path.read_text()
            for path in sorted(paths)
            if path.suffix in (".c", ".h", ".cpp")
        }
        self.words = {
            path: set(re.findall(r"\w+", COMMENT_OR_TEXT.sub(" ", text)))
            for path, text in self.texts.items()
        }

    def includes(self) -> Iterator[tuple[Path, Path]]:
        for path, text in self.texts.items():
            for name in re.findall(r'^\s*#\s*include "([^"]+)"', text, re.M):
                places = (path.parent / name, Path("host", name), Path("kernels", name), Path(name))
                yield from [(path, place) for place in places if place in self.texts][:1]

    def functions(self, ending: str) -> Iterator[tuple[Path, str, bool]]:
        """The file and name of each definition ("{") or declaration (";"), and if it is static."""
        for path, text in self.texts.items():
            code = re.sub(r"__attribute__\(\(.*\)\)", "", COMMENT_OR_TEXT.sub(" ", text))
            for words, name, _, end in FUNCTION.findall(code):
                if end.endswith(ending):
                    yield path, name, "static" in words.split()

    def declared_elsewhere(self) -> list[tuple[Path, str, Path]]:
        """The header, name and source file of each function whose two files are named apart."""
        homes = defaultdict(set)
        for path, name, is_static in self.functions("{"):
            if not is_static:
                homes[name].add(path)
        return [
            (path, name, min(homes[name]))
            for path, name, _ in self.functions(";")
            if path.suffix == ".h"
            and homes[name]
            and all(home.with_suffix(".h") != path for home in homes[name])
        ]


def circles(edges: set[tuple[str, str]]) -> list[str]:
    """Enough circles that, with an edge taken from each, none is left."""
    graph = defaultdict(set)
    for user, used in sorted(edges):
        if user != used:
            graph[user].add(used)
    found = []
    while True:
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
            found.append(" -> ".join(circle))
            graph[circle[0]].remove(circle[1])
        else:
            return found


def circles_of_files(tree: Tree) -> list[str]:
    """A header and its source file count as one. A header that serves several source files stands
    alone, and whoever names one of its functions uses the file that defines it."""
    shared = {header for header, _, _ in tree.declared_elsewhere()}

    def node(path: Path) -> str:
        return str(path if path in shared else path.with_suffix(""))

    homes = {name: path for path, name, is_static in tree.functions("{") if not is_static}
    includes = set(tree.includes())
    edges = set(includes)
    declarations = list(tree.functions(";"))
    for header in shared:
        names = {name for path, name, _ in declarations if path == header} & homes.keys()
        users = {header}
        while more := {user for user, used in includes if used in users} - users:
            users |= more
        for user in users - shared:
            edges |= {(user, homes[name]) for name in names & tree.words[user]}
    return circles({(node(user), node(used)) for user, used in edges})


def circles_of_folders(tree: Tree) -> list[str]:
    """Between folders that stand side by side, each with all that is below it."""
    edges = set()
    for user, used in tree.includes():
        for a, b in zip(user.parents[::-1], used.parents[::-1], strict=False):
            if a != b:
                edges.add((f"{a}/", f"{b}/"))
                break
    return circles(edges)


def alternative_of(path: Path) -> str:
    return next((rule for rule in ALTERNATIVES if re.fullmatch(rule, str(path))), str(path))


def shared_names(tree: Tree) -> list[str]:
    """Of the functions that another file can see: external ones, and those in headers."""
    places = defaultdict(set)
    for path, name, is_static in tree.functions("{"):
        if (path.suffix == ".h" or not is_static) and name not in ENTRY_POINTS:
            places[name].add(alternative_of(path))
    # The reference gives its plain form of a kernel's function the same name, on purpose.
    for at in places.values():
        if any(path.startswith("kernels/") for path in at):
            at -= {path for path in at if path.startswith("host/reference/")}
    return [f"{name}: {', '.join(sorted(at))}" for name, at in places.items() if len(at) > 1]


def strayed_functions(tree: Tree) -> list[str]:
    """A header may declare the functions of a source file in its folder that has no header."""
    return [
        f"{header} declares {name}, of {home}"
        for header, name, home in tree.declared_elsewhere()
        if home.parent != header.parent or home.with_suffix(".h") in tree.texts
    ]


RULES: list[Callable[[Tree], list[str]]] = [
    circles_of_files,
    circles_of_folders,
    shared_names,
    strayed_functions,
]


def breach_counts(texts: dict[str, str]) -> list[int]:
    """How often a tree of these files breaks each rule."""
    with tempfile.TemporaryDirectory() as root:
        for name, text in texts.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        tree = Tree(Path(root))
    return [len(rule(tree)) for rule in RULES]


class StructureTest(unittest.TestCase):
    def test_the_sources_keep_each_rule(self) -> None:
        tree = Tree(SOURCE)
        self.assertGreater(len(list(tree.functions("{"))), 1000)
        breaches = [f"{rule.__name__}: {breach}" for rule in RULES for breach in rule(tree)]
        self.assertFalse(breaches, "\n" + "\n".join(breaches))

    def test_each_rule_finds_a_planted_breach(self) -> None:
        planted = {
            "host/a/stray.h": "int second(void);\n",
            "host/a/one.h": "static inline int twin(void)\n{\n}\n",
            "host/a/one.c": '#include "b/two.h"\n',
            "host/b/two.h": '#include "a/one.h"\n',
            "host/b/two.c": "int second(void)\n{\n}\n\nint twin(void)\n{\n}\n",
        }
        self.assertEqual(breach_counts(planted), [1, 1, 1, 1])

    def test_one_header_may_serve_a_module_but_hides_no_circle(self) -> None:
        module = {
            "host/a/a.h": "int top(void);\nint part(void);\n",
            "host/a/a.c": '#include "a/a.h"\nint top(void)\n{\n    return part();\n}\n',
            "host/a/part.c": '#include "a/a.h"\nint part(void)\n{\n    return 0;\n}\n',
        }
        self.assertEqual(breach_counts(module), [0, 0, 0, 0])
        module["host/a/part.c"] = module["host/a/part.c"].replace("0", "top()")
        self.assertEqual(breach_counts(module), [1, 0, 0, 0])
