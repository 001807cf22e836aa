"""The cases of test_advice.py: a command line, words of the message that it draws, and remedies.

A remedy is a list of options, which take the place of those of the same name:

    --order asc          must stand in the message exactly so
    --column <v>         the option must, and the value is the user's choice
    +--order asc         the message asks for it in words, or it is needed besides
    !--order             leave it out
    eval f.csv | ...     start from this command line instead

It must give these values or roots; or this text; or a file with this array or these bytes in it.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

Expected = list[float] | str | tuple[str, Any]
Remedies = dict[str, Expected]


@dataclass
class Case:
    line: str
    message: str
    remedies: Remedies
    files: dict[str, Any] = field(default_factory=dict)
    on_terminal: bool = False


def table(content: str | bytes, message: str, remedies: Remedies, options: str = "") -> Case:
    return Case(f"eval f.csv --at 2 {options}", message, remedies, {"f.csv": content})


def terms(content: str, message: str, remedies: Remedies, options: str = "") -> Case:
    return Case(f"eval f.csv {XY} --at 2,3 {options}", message, remedies, {"f.csv": content})


def points(content: str | bytes, message: str, remedies: Remedies, job: str = "-p x") -> Case:
    return Case(f"eval {job} --points f.csv", message, remedies, {"f.csv": content})


def pieces(content: str, message: str, remedies: Remedies, options: str) -> Case:
    return Case(f"eval f.csv --piecewise {options}", message, remedies, {"f.csv": content})


def array(content: Any, message: str, remedies: Remedies, options: str) -> Case:
    return Case(f"eval a.npy {options}", message, remedies, {"a.npy": np.array(content, float)})


XY = "--variables x,y"
PLANE = f"-p x+10y {XY}"
SQUARE = f"solve -p x^2-y^2 -p 2x*y {XY}"  # z^2 = 3 + 4i at z = ±(2 + i)
BENCH = "bench --backend cpu --only points --degrees 4 --precision f64 --seconds 0.01"
SPLINE = "0,1,2,0\n1,2,3,2\n2,3,1,5\n"
BY_POSITION = "1,2 --columns 3,4 --order desc --at 0.5,1.5,2.5"
SERIES = "lo,hi --basis chebyshev --at 0.5"
LINES = {"f.csv": "id,c0,c1\nA,1,2\nB,3,4\n", "log.csv": "id,x\nB,1\nA,2\n"}
MANY = {"f.csv": "id,c0,c1\n" + "".join(f"{i},{-i},1\n" for i in range(2000))}
REAL_THEN_COMPLEX = "c0,c1\n" + "1.00000000000000000000000000000,0\n" * 40_000 + "1,0.5j\n"
NEGATIVE_POWER_LATE = "polynomial\n" + ("x" + " " * 1000 + "+ 0\n") * 1100 + "1/x\n"
SVG, PNG = ("p.svg", b"<svg"), ("p.png", b"PNG")

# Words of the messages that name an option and have no case.
NOT_FOLLOWED = [
    # They name an option, and do not recommend it.
    "cannot be used with",
    "names coefficients)",
    "--split has only",
    "--tune is for OpenCL",
    "so the guess is taken for --centre",
    "--stats summarises the errors",
    " times --scale",
    "--condition adds a column",
    "-p already gives the polynomial",
    "--piecewise needs a CSV file",
    "--piecewise needs two ends",
    "must stand beside the pieces",
    "rows matches --where",
    "also for --pair",
    "a list has %lld numbers, and --terms names",
    "--resume and horner-mpi need",
    "Try 'horner",
    "-h help --help-all",
    # It takes a device without f64, a failure to allocate, or MPI to draw them.
    "has f64: try --precision f32",
    "there is no room for",
    "horner-mpi writes -o",
]

# fmt: off
COEFFICIENTS = [
    table("1,2,3\n", "highest power is taken first", {"--order asc": [17], "--order desc": [11]}),
    table("A,B,C\n1,2,3\n", "does not say which column holds",
          {"--columns <A..C> --order asc": [17], "--columns <A..C> --order desc": [11]}),
    table("x,I(x^2),gain\n2,3,9\n", "does not say which column holds",
          {"--columns <x,I(x^2)> --order asc": [16]}),
    table("A,B\n1,2\n", "do not say which power is which",
          {"--order asc": [5], "--order desc": [4]}, "--columns A,B"),
    table("c0,c1\n1,2\n", "overrule the header",
          {"!--order": [5], "--columns <c0,c1>": [4]}, "--order desc"),
    table("name,value\nc0,1\nc1,2\n", "the rows name; leave it out", {"!--order": [5]},
          "--order desc"),
    table("(x-1)^1,(x-1)^0\n3,4\n", "see --offset and --scale",
          {"--columns <1,2> --order desc --offset <1> --scale <1>": [7]}),
    table("c0,1,4\nc1,2,5\n", "first column seems to name",
          {"--axis 0": [5, 14], "--axis 1": [6, 9]}),
    table("term,a,b\nx,2,5\nI(x^2),3,6\n", "first column seems to name",
          {"--axis 0": [16, 34], "--columns <a,b> --order <asc>": [12, 15]}),
    table("1\n2\n3\n", "is read as a constant", {"--axis 0": [11]}, "--order desc"),
    table("power,coef\n0,1\n1,2\n", "without --columns", {"!--columns": [5]},
          "--columns coef --order asc"),
    table(",0\nconst,1\nx1,2\nx2,3\n", "numbers in these names are powers", {"--order asc": [17]}),
    table("b0,b1,a0,a1\n1,2,3,4\n", "digital filter", {"--order desc": [10], "--order asc": [11]},
          "--columns a0,a1"),
    table("T2,T1,T0\n3,2,1\n", "terms of a series", {"--basis chebyshev": [26]}),
    table("P0,P1,P2\n1,2,3\n", "terms of a series", {"--basis legendre": [21.5]}, "--order asc"),
    table("P0,P1,P2\n1,2,3\n", "not of this one", {"--basis legendre": [21.5]},
          "--order asc --basis chebyshev"),
    table("1,2,3\n", "customs differ", {"--order asc": [26], "--order desc": [14]},
          "--basis chebyshev"),
    table("x,1\n2,1\n", "contradicts --basis", {"!--basis": [5]}, "--basis chebyshev"),
    table("x,1\n2,1\n", "contradicts --lowest-power", {"!--lowest-power": [5]},
          "--lowest-power -1"),
    table("c0,c1\n1,2\n", "is for powers of x", {"!--lowest-power": [5], "!--basis": [2.5]},
          "--lowest-power -1 --basis chebyshev"),
    table(NEGATIVE_POWER_LATE, "began with higher", {"--lowest-power -1": [2] * 1100 + [0.5]}),
    table(REAL_THEN_COMPLEX, "began with real numbers", {"--complex": [1] * 40_001}),
    table("c0\n1e39\n", "beyond the range of f32", {"--precision f64": [1e39]}, "--precision f32"),
    array([1e39], "beyond the range of f32", {"--precision f64": [1e39]}, "--at 2 --precision f32"),
    array([[[1]], [[2]]], "along the last of 3 axes", {"--axis <0>": [4]}, "--at 2"),
]

COLUMNS_AND_DIALECTS = [
    table("0,1,2\n1.5,2.0,3.0\n", "may be the names of the columns",
          {"--header yes": [17.5], "--header no": [10, 17.5]}, "--order asc"),
    table("0,1,2\n1,2,3\n", "if it names the columns", {"--header yes": [17]}, "--order asc"),
    table("2024,2025,2026\n1,2,3\n", "if they name the", {"--header yes": [17]}, "--order asc"),
    table("2020,2025,2030\n1,2,3\n", "if they name the", {"--header yes": [17]}, "--order asc"),
    table("project,1,2,3\nA,1,2,4\n", "if they name the", {"--header yes": [21]}, "--order asc"),
    table("p,2024,2025\nA,1,2\n", "if it is a row of numbers", {"--header no": [6074, 5]},
          "--order asc"),
    table("0,1,2\n1,1,2\n2,1,2\n", "if it is an index", {"--columns 2..3": [5, 5, 5]},
          "--order asc --header no"),
    table(",0,1,2\n0,1.5,2.5,3.5\n", "can only be a position",
          {"--columns column2..column4": [20.5], "--columns <0,1,2>": [20.5]},
          "--columns 2..4 --order asc"),
    table(",0,1,2,3\n0,1,2,4,8\n", "taken as the name", {"--columns column2,column3": [5]},
          "--columns 2,3 --order asc"),
    table("v,v,c\n1,2,3\n", "give the position of one, such as column1",
          {"--columns <column1,c>": [7]}, "--columns v,c --order asc"),
    table("v,v,c0,c1\n5,9,0,1\n", "such as column1", {"+--offset column1": [-3]}, "--offset v"),
    table("7,8\n1,2\n", "give one of column1 to column2",
          {"--header yes": [5], "--columns <column1,column2>": [23, 5]},
          "--columns 7,8 --order asc"),
    table("1,000.5,2\n", "may be one number", {"--delimiter comma": [10]}, "--order asc"),
    table("c0;c1\n1,234;1\n", "is ambiguous",
          {"--decimal comma": [3.234], "--decimal point": [1236]}),
    table("c0;c1\n1.234;1\n", "as a thousands separator", {"--decimal comma": [1236]}),
    table("1O,2O\n1,2\n", "not the first row of data",
          {"--skip <1>": [5], "--header <yes> +--columns 1,2": [5]}, "--order asc"),
    table("1:2\n", "not the first row of data", {"--delimiter <:>": [5]},
          "--header no --order asc"),
    table(b"n,c0\n\xe9,1\n", "names another encoding", {"--encoding <CP1251>": "\u0439,0,2,1"}),
    table(b"n,c0\n\xe9,1\n", "names the encoding", {"--encoding <CP1251>": [1]},
          "--encoding UTF-8"),
    table("c0,c1\n1,2\n".encode("utf-32-le"), "wide encoding", {"--encoding <UTF-32LE>": [5]}),
]

POINTS = [
    points("t,v\n1,2\n", "pick one of the columns", {"--column <v>": [2]}),
    points("n,v\na,2\n", "--column picks another", {"--column <v>": [2]}),
    points("1,5\nx,2\n", "pick one by its position", {"--column <2>": [5, 2]}),
    points("1,5\n2,5\n", "if each line is one number", {"--points-decimal comma": [1.5, 2.5]}),
    points("x\n1,5\n2,5\n", "reads two columns",
           {"--points-delimiter comma +--points-skip 1 +--column 2": [5, 5]}),
    points(b"x,n\n1,\xe9\n", "names another encoding", {"--points-encoding <CP1251>": [1]}),
    points("x;t\n1,234;a\n", "is ambiguous",
           {"--points-decimal comma": [1.234], "--points-decimal point": [1234]}),
    points("0\n1.5\n", "if it names the columns", {"--points-header yes": [1.5]}),
    points("0,1\n1.5,2.5\n", "if it names the columns", {"--points-header yes": [26.5]}, PLANE),
    points("y (mm) 1,x (mm) 1\n1,2\n", "looks reversed",
           {"--column 'x (mm) 1','y (mm) 1'": [12]}, PLANE),
    points("a,b\n1,2\n", "--column picks others", {"--column <b,a>": [12]}, PLANE),
    points("a,b,c\n1,2,3\n", "each row needs 2", {"--column <a,c>": [31]}, PLANE),
    Case("eval f.csv --points log.csv --pair", "to match by that column",
         {"!--pair --key id": [7, 5]}, LINES),
    Case("eval a.npy --points b.npy --pair", "the last axes must agree", {"--axis <0>": [4] * 6},
         {"a.npy": np.array([[1.0] * 3, [2.0] * 3]), "b.npy": np.full((2, 3), 2.0)}),
    Case("roots f.csv", "the column y is a label",
         {"--targets <f.csv> --column y --pair": [2, 3]}, {"f.csv": "c0,c1,y\n1,2,5\n0,1,3\n"}),
    Case("eval -p 2x", "no points",
         {"--at <3>": [6], "--points <log.csv>": [2, 4], "--grid <0:1:2>": [0, 2]}, LINES),
    Case("eval -p 2x --at 3 --grid 0:1:2", "give only one", {"!--at": [0, 2], "!--grid": [6]}),
    Case("solve -p 2x --equals 3 --grid 0:1:2", "give only one", {"!--grid": [1.5]}),
    Case("eval -p 2x --at 1 2 3", "with commas and no spaces",
         {"eval -p 2x | --at 1,2,3": [2, 4, 6]}),
    Case("eval -p 2x --points 1,2", "a list of numbers follows", {"!--points --at <1,2>": [2, 4]}),
]

PIECES_AND_KEYS = [
    pieces(SPLINE, "do not meet", {"--offset column1": [1, 3.5, 5.5]}, BY_POSITION),
    pieces("T min,T max,a,b\n" + SPLINE, "do not meet", {"--offset 'T min'": [1, 3.5, 5.5]},
           BY_POSITION),
    pieces("1,2,3,4\n" + SPLINE, "do not meet", {"--offset column1": [1, 3.5, 5.5]},
           BY_POSITION + " --header yes"),
    pieces(SPLINE, "leave out exact", {"!--exact --offset column1": [1, 3.5, 5.5]},
           BY_POSITION + " --exact"),
    pieces(SPLINE, "is the number", {"--offset column1": [1, 3.5, 5.5]},
           BY_POSITION + " --offset 1"),
    pieces(SPLINE, "is the numbers", {"--domain column1:column2": [0, 2, 5]},
           BY_POSITION + " --domain 1:2"),
    pieces(SPLINE, "has no header", {"--columns 3..4": [1]}, "1,2 --at 0.5"),
    pieces("lo,hi,ZL,ZU,A0,A1\n0.4,1.5,0,2,100,-50\n", "taken in x itself",
           {"--domain ZL:ZU": [125], "--domain lo:hi": [1550 / 11]}, SERIES),
    pieces("lo,hi,mid,radius,T0,T1\n0,4,2,2,100,-50\n", "may be among mid, radius",
           {"--offset <mid> --scale <radius>": [137.5], "--domain lo:hi": [137.5]}, SERIES),
    Case("eval f.csv --key id --points log.csv", "have the same key",
         {"--where <lo=0>": [2], "--piecewise <lo,hi>": [5]},
         {"f.csv": "id,lo,hi,c0\nA,0,1,2\nA,1,2,5\n", "log.csv": "id,x\nA,1.5\n"}),
    Case("eval f.csv --key id --points log.csv --piecewise lo,hi", "differ in the column 'year'",
         {"--where <year=2>": [5]},
         {"f.csv": "id,year,lo,hi,c0\nA,1,0,2,2\nA,2,0,2,5\n", "log.csv": "id,x\nA,1.5\n"}),
    Case("eval f.csv --key id --at 1", "two CSV files",
         {"!--at --points <log.csv>": [7, 5]}, LINES),
    table("lo,hi,c0\n0,1,7\n", "needs --piecewise", {"--piecewise <lo,hi>": [7]}, "--extrapolate"),
]

SEVERAL_VARIABLES = [
    terms("a,b\n1,2\n", "which column holds which term", {"--terms <1,x*y> --columns <a,b>": [13]}),
    terms("1,x,y,\uff58*y\n1,2,3,4\n", "looks like the term",
          {"--terms <1,x,y,x*y>": [38]}),
    terms("1,x,y,z\n1,2,3,4\n", "is not a product",
          {"--columns <1,x,y>": [14], "--columns <x,z> --terms <x,x*y>": [28]}),
    terms("1,x,y,mass\n1,2,3,4\n", "names no term",
          {"--columns <1,x,y>": [14], "--terms <1,x,y,x*y>": [38]}),
    terms("term,coef\nconst,1\nz,2\n", "of the --variables", {"--variables <x,z>": [7]}),
    terms("1,2\n", "of the --variables", {"--variables <x,z>": [7]}, "--terms 1,z"),
    array([1, 2], "for a list of coefficients", {"--terms <1,x*y>": [13]}, f"{XY} --at 2,3"),
    array([[1, 2], [3, 4]], "polyval2d", {"--order asc": [37], "--order desc": [23]},
          f"{XY} --at 2,3"),
    Case(f"eval -p 1,2,3,4 {XY} --at 2,3", "has a comma", {"--terms <1,x,y,x*y>": [38]}),
    Case("eval -p 1,2 --terms 1,x*y --at 2,3", "needs --variables", {"--variables <x,y>": [13]}),
    Case("eval -p x*y --at 2,3", "there are two variables", {"--variables <x,y>": [6]}),
    Case(f"eval -p x*z {XY} --at 2,3", "is not one of", {"--variables <x,z>": [6]}),
    Case("eval -p x^2 --at 3 --gradient", "is for --variables",
         {"!--gradient --derivatives <1>": "3,9,6"}),
    Case(f"eval {PLANE} --at 1,2 --accuracy rounded", "has only", {"--accuracy fast": [21]}),
    Case(f"eval {PLANE}", "no points", {"--at <1,2>": [21]}),
    Case(f"eval {PLANE} --grid 0:1:2", "once for each",
         {"--grid <0:1:2> --grid <1:2:2>": [10, 20, 11, 21]}),
    Case(f"solve -p x -p y {XY}", "no targets", {"--equals <1,2>": [1]}),
    Case(f"solve -p 2x {XY} --equals 2,1", "exactly two", {"-p <2x> -p <y>": [1]}),
    Case(f"solve f.csv {XY} --equals 2,1", "exactly two", {"--where <id=A>": [1]},
         {"f.csv": "id,x,y\nA,2,0\nA,0,1\nB,1,0\nB,0,1\n"}),
    Case(f"solve -p 2x -p y -p 2 {XY} --equals 2,1", "exactly two", {"--rational": [2]}),
    Case(f"solve -p 2x -p y {XY} --rational --equals 2,1", "exactly three",
         {"-p <2x> +-p y +-p 2": [2]} ),
    Case(f"{SQUARE} --grid 3:3:1 --grid 4:4:1 --guess a,b", "two columns of the file",
         {"--guess <2,2>": [2], "!--grid --targets <f.csv> +--anywhere": [-2]},
         {"f.csv": "u,v,a,b\n3,4,-1,-1\n"}),
    Case(f"{SQUARE} --equals 3,4", "no region round it",
         {"--centre <1,0>": [2], "--anywhere --guess <-1,-1>": [-2]}),
    Case(f"solve -p x-x^3 -p y {XY} --equals -6,0 --guess 3,0", "only from a region",
         {"--centre <3,0>": [2], "--anywhere": [2]}),
    Case("solve -p x --anywhere --equals 1,2", "are for a map",
         {"--variables <x,y> +-p 2x +-p y": [0.5]}),
    Case("eval f.csv --surface --grid 2:2:1", "needs --grid twice",
         {"--grid <2:2:1> --grid <3:3:1>": [37]}, {"f.csv": "1,2\n3,4\n"}),
    Case("eval f.csv --surface --grid 2:2:1 --grid 3:3:1 --accuracy rounded", "has only",
         {"--accuracy fast": [37]}, {"f.csv": "1,2\n3,4\n"}),
    Case("eval f.csv --surface --grid 2:2:1 --grid 3:3:1", "read in order",
         {"--columns <y^0,y^1>": [37]}, {"f.csv": "y^1,y^0\n2,1\n4,3\n"}),
]

ROOTS = [
    Case("solve -p x^2 --equals 4", "a choice of root",
         {"--in <-9:0>": [-2], "--pick smallest": [-2], "--pick <largest>": [2],
          "--pick <near:-1>": [-2]}),
    Case("solve -p 3x --equals 0.9 --in 0:0.3", "within rounding",
         {"--clamp": [0.3], "--exact": [0.3]}),
    Case("solve -p (x-0.7)^2", "so nearly real", {"--exact": [0.7]}),
    Case("solve -p x --equals 2 --clamp", "needs ends", {"--in <0:1>": [1]}),
    Case("solve -p x --equals 2 --in 0:1 --clamp always", "after an equals sign",
         {"solve -p x --equals 2 --in 0:1 | --clamp=always": [1]}),
    Case("roots -p x-2 --steps --method aberth", "not aberth", {"--method deflation": "2"}),
    Case("roots f.csv --steps", "shows at most", {"--where <id=7>": "7"}, MANY),
    Case("eval f.csv --at 9 --steps", "shows at most", {"--where <id=7>": "2"}, MANY),
    Case("eval f.csv --piecewise lo,hi --at 1 --steps", "one piecewise function",
         {"--where <id=B>": "57"}, {"f.csv": "id,lo,hi,c0\nA,0,2,1\nB,0,2,57\n"}),
]

COMMAND_LINES = [
    Case("eval --at 2", "no polynomials", {"-p <x+1>": [3]}),
    Case("eval x^2+1 --at 2", "a polynomial follows", {'eval --at 2 | -p "x^2+1"': [5]}),
    Case("eval -p f.csv --at 2", "without -p", {"eval f.csv --at 2 | ": [5, 11]}, LINES),
    Case("eval -p x --a 2", "did you mean", {"!--a --at <2>": [2]}),
    Case("solve -p 2x --at 2", "did you mean", {"!--at --equals <2>": [1]}),
    Case("eval -p x^2 --basis chebyshev --order asc --at 2", "text is in powers",
         {"!--basis": [4]}),
    Case("slope -p x^2 --at 1", "no other end", {"--to <2>": [3]}),
    Case("shift -p x^2", "needs --by", {"--by <1>": "1 2 1"}),
    Case("divide -p x^2-4 --by 2", "to take out a root", {"--by <'x - 2'>": "1 2,0"}),
    Case("matrix -p x^2", "give one matrix", {'--matrix "1,2;3,4"': "7,10\n15,22"}),
    Case("adapt -p x^4+1", "with finite ends", {"--in <0:1>": "horner,"}),
    Case("adapt -p x^4+1 --in 0:1 --name f", "needs --emit-c", {"--emit-c": " f("}),
    Case("multiply 10 --name f", "needs --emit-c", {"--emit-c": " f("}),
    Case("multiply 1000000000001 --emit-c --width 32", "smaller --width",
         {"--width <16>": "int16_t"}),
]

OUTPUTS = [
    Case("eval -p x --at 1 --resume", "is for a run over",
         {"!--at --grid <0:1:2> -o <v.npy>": ("v.npy", [0, 1])}),
    Case("eval -p 2x --at 1 -o v.xlsx", "name a CSV file", {"-o <v.csv>": ("v.csv", b"1,2")}),
    Case("eval -p x --grid 0:1:1e12", "into the terminal",
         {"+--grid 0:1:3 --stats": [0.5], "+--grid 0:1:2 -o <v.npy>": ("v.npy", [0, 1])},
         on_terminal=True),
    Case("eval -p x --grid 0:1:2 -o p.png", "needs 'horner eval' with",
         {"--grid <0:1:2> --grid <0:1:2>": PNG}),
    Case("eval f.csv --grid 0:1:2 --grid 0:1:2 -o p.png", "shows one polynomial",
         {"--where <id=A>": PNG, "--surface": PNG}, LINES),
    Case("plot -p x", "a terminal cannot show", {"-o <p.svg>": SVG}, on_terminal=True),
    Case("plot -p x -o p.png", "written as SVG", {"-o <p.svg>": SVG, "--basins +--size 8x8": PNG}),
    Case("plot -p x --basins --size 8x8 -o p.svg", "writes PNG", {"-o <p.png>": PNG}),
    Case("plot -p x --max-iterations 5", "needs --basins", {"--basins +--size 8x8 +-o p.png": PNG}),
    Case("plot -p x-i", "needs real coefficients",
         {"--roots": "<svg", "--basins +--size 8x8 +-o p.png": PNG}),
    Case("plot -p x^9 --in 0:1e40", "overflow", {"--in <0:1>": "<svg"}),
    Case("plot f.csv", "shows at most", {"--where <id=7>": "<svg"}, MANY),
    Case(f"{BENCH} --memory 8 -o p.svg", "for the chart", {"!-o --svg p.svg": SVG}),
    Case(f"{BENCH} --memory 8 -o b.csv", "for CSV", {"!-o --csv=b.csv": ("b.csv", b"points")}),
    Case(f"{BENCH} --memory 1000000", "more than half", {"--memory <8>": "points"}),
]
# fmt: on

CASES = [
    *COEFFICIENTS,
    *COLUMNS_AND_DIALECTS,
    *POINTS,
    *PIECES_AND_KEYS,
    *SEVERAL_VARIABLES,
    *ROOTS,
    *COMMAND_LINES,
    *OUTPUTS,
]
