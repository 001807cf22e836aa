"""horner plot as SVG. A chart is read back as a person reads it, by the labels of its ticks."""

import cmath
import re
from fractions import Fraction
from xml.etree import ElementTree

from support import SOURCE, CommandTest, exact_value


def number(text):
    return Fraction(text.replace("−", "-"))


def from_roots(roots):
    """Highest power first, as -p takes them."""
    terms = [1]
    for root in roots:
        terms = [a - root * b for a, b in zip([*terms, 0], [0, *terms], strict=True)]
    return ",".join(map(str, terms))


class Axis:
    def __init__(self, ticks):
        (self.pixel, self.value), (pixel, value) = ticks[0], ticks[-1]
        self.unit = (value - self.value) / Fraction(pixel - self.pixel)  # of one pixel

    def at(self, pixel):
        return self.value + Fraction(float(pixel) - self.pixel) * self.unit


class Chart:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        # A viewer that ignores paint-order shows only the text that has no stroke.
        self.texts = [text.text for text in self.all("text") if text.get("stroke") is None]
        across, up = [], []
        for line, text in zip(self.root, self.root[1:], strict=False):
            if line.tag.endswith("line") and text.tag.endswith("text"):
                if text.get("text-anchor") == "middle":
                    across.append((float(line.get("x1")), number(text.text)))
                elif text.get("text-anchor") == "end":
                    up.append((float(line.get("y1")), number(text.text)))
        self.x, self.y = Axis(across), Axis(up)
        self.marks = [mark for mark in self.all("circle") if len(mark)]

    def all(self, tag):
        return self.root.findall("{http://www.w3.org/2000/svg}" + tag)

    def curve(self, index=0):
        corners = re.findall(r"[ML]([^ ]+) ([^ML]+)", self.all("path")[index].get("d"))
        return [(self.x.at(x), self.y.at(y)) for x, y in corners]

    def roots(self):
        return [
            complex(self.x.at(mark.get("cx")), self.y.at(mark.get("cy"))) for mark in self.marks
        ]


class ChartTest(CommandTest):
    def plot(self, *arguments, status=0):
        svg = self.horner("plot", *arguments, status=status).stdout
        self.assertNotRegex(svg, r"\b(nan|inf)\b")
        return Chart(svg)

    def assert_marks(self, chart, expected):
        self.assertEqual(len(chart.marks), len(expected))
        for root in map(complex, expected):
            self.assertTrue(
                any(
                    abs(mark.real - root.real) < abs(chart.x.unit)
                    and abs(mark.imag - root.imag) < abs(chart.y.unit)
                    for mark in chart.roots()
                ),
                f"{root} is not marked",
            )

    def assert_follows(self, chart, ascending):
        """Each corner is within half a pixel of the curve, both ways."""
        self.assertGreater(len(chart.curve()), 50)
        for x, y in chart.curve()[::7]:
            near = [exact_value(ascending, x + k * chart.x.unit / 2) for k in (-1, 0, 1)]
            slack = abs(chart.y.unit) / 2
            self.assertTrue(min(near) - slack <= y <= max(near) + slack, (float(x), float(y)))


class CurveTest(ChartTest):
    def test_the_chosen_range_holds_every_root_and_turn(self):
        chart = self.plot("-p", "1,4,-72,-214,1127,1602,-5040")
        self.assert_marks(chart, [7, 3, 2, -3, -5, -8])
        self.assertLess(min(y for _, y in chart.curve()), -16700)
        self.assertIn("x⁶ + 4x⁵ − 72x⁴ − 214x³ + 1127x² + 1602x − 5040", chart.texts)

    def test_the_curve_is_the_polynomial_at_any_scale(self):
        for ascending, interval in [
            ([-5, -2, 0, 1], "-3:3"),
            ([0, -1, 0, 1], "-1e100:1e100"),
            ([-1e-310, 0, 1e-300], "-2e-5:2e-5"),
            ([0, 1], "-1.7e308:1.7e308"),
            ([-27, 27, -9, 1], "2.999999:3.000001"),  # plain Horner gives only noise here
        ]:
            with self.subTest(ascending=ascending):
                written = ",".join(map(str, reversed(ascending)))
                self.assert_follows(self.plot("-p", written, "--in", interval), ascending)

    def test_wilkinsons_polynomial_has_twenty_marks(self):
        self.assert_marks(self.plot("-p", from_roots(range(1, 21))), range(1, 21))

    def test_a_spike_far_narrower_than_a_pixel_is_drawn(self):
        chart = self.plot("-p", "x^2 - 0.6x", "--in", "-1e6:3e6", "--vertical", "-0.1:0.1")
        self.assertAlmostEqual(float(min(y for _, y in chart.curve())), -0.09, delta=1e-3)

    def test_a_multiple_root_is_filled_and_counted(self):
        chart = self.plot("-p", from_roots([1, 1, 3]))
        self.assertEqual([mark.get("fill") == "#ffffff" for mark in chart.marks], [False, True])
        self.assertIn("1 (×2)", chart.texts)

    def test_a_multiple_root_that_rounding_splits_keeps_its_curve(self):
        for power in (2, 3, 4, 7):
            text = f"(x-0.7)^{power}"
            chart = self.plot("-p", text)
            self.assertIn(f"0.7 (×{power})", chart.texts)
            # A pipe cannot be read again as typed, and gets the same range.
            piped = Chart(self.horner("plot", "-", stdin=f"polynomial\n{text}\n").stdout)
            for drawn in (chart, piped):
                self.assertGreater(drawn.curve()[-1][0] - drawn.curve()[0][0], 1)

    def test_series_are_drawn_over_their_domains(self):
        for basis, root in (("chebyshev", 0.5**0.5), ("legendre", 3**-0.5)):
            chart = self.plot("-p", "0,0,1", "--order", "asc", "--basis", basis, "--domain", "2:10")
            self.assert_marks(chart, [6 - 4 * root, 6 + 4 * root])
            self.assertAlmostEqual(chart.curve()[0][0], 2, delta=0.02)
            self.assertAlmostEqual(chart.curve()[-1][0], 10, delta=0.02)

    def test_no_line_crosses_a_pole(self):
        chart = self.plot("-p", "-1,0,1", "--order", "asc", "--lowest-power", "-1")
        self.assert_marks(chart, [-1, 1])
        self.assertEqual(chart.all("path")[0].get("d").count("M"), 2)
        self.assertLess(max(abs(y) for _, y in chart.curve()), 20)

    def test_each_piece_has_its_own_offset(self):
        self.write("s.csv", "lo,hi,c1,c0\n0,1,2,-3\n1,2,4,-1\n")
        self.assert_marks(self.plot("s.csv", "--piecewise", "lo,hi", "--offset", "lo"), [1.25])

    def test_roots_under_one_mark_are_not_labelled_as_one(self):
        self.assertIn("2 roots", self.plot("-p", "0.05,-5e15,-0.2,0.5").texts)

    def test_curves_with_no_root(self):
        for written, least in [("x^4 - x^2 + 1", 0.75), ("5", 5), ("0", 0), ("x^2 + 1e9", 1e9)]:
            chart = self.plot("-p", written)
            self.assertEqual(chart.marks, [])
            lowest = min(y for _, y in chart.curve())
            self.assertAlmostEqual(float(lowest), least, delta=abs(chart.y.unit))

    def test_a_mapping_moves_the_roots(self):
        self.assert_marks(self.plot("-p", "x^2 - 1", "--offset", 100, "--scale", 5), [95, 105])

    def test_pieces_cover_their_ranges(self):
        chart = self.plot(SOURCE / "data" / "type_j.csv", "--piecewise", "t_min,t_max")
        ends = [*chart.curve(0)[0], *chart.curve(0)[-1], *chart.curve(1)[-1]]
        for found, expected in zip(ends, [-210, -8.095, 760, 42.919, 1200, 69.553], strict=True):
            self.assertAlmostEqual(float(found), expected, delta=1)

    def test_overflow_is_reported(self):
        result = self.horner("plot", "-p", "x^3 - x", "--in", "-1e300:1e300", status=3)
        self.assertIn("overflow", result.stderr)
        self.assertGreater(max(y for _, y in Chart(result.stdout).curve()), 0.38)

    def test_a_very_high_degree_is_drawn_without_its_roots(self):
        result = self.horner("plot", "-p", "x^3000 - x", "--in", "0:1")
        self.assertIn("only up to degree", result.stderr)
        self.assertLess(min(y for _, y in Chart(result.stdout).curve()), -0.99)


class PlaneTest(ChartTest):
    def test_roots_of_unity_on_equal_scales(self):
        chart = self.plot("-p", "x^7 - 1", "--roots")
        self.assert_marks(chart, [cmath.exp(2j * cmath.pi * k / 7) for k in range(7)])
        self.assertAlmostEqual(float(chart.x.unit / chart.y.unit), -1, delta=0.01)

    def test_complex_coefficients_and_a_window(self):
        both = ["-p", "1,-1-2j", "-p", "1,30", "--roots"]
        self.assert_marks(self.plot(*both), [1 + 2j, -30])
        self.assert_marks(self.plot(*both, "--in", "0:3", "--vertical", "0:3"), [1 + 2j])


class TextTest(ChartTest):
    def test_labels_and_titles_are_escaped(self):
        self.write("a.csv", 'name,c1,c0\n"<b>&""x""",1,2\n]]></svg>\x01,2,1\n')
        chart = self.plot("a.csv", "--title", "<script>é\udcff&")
        for text in ['name = <b>&"x"', "name = ]]></svg>\ufffd", "<script>é\ufffd&"]:
            self.assertIn(text, chart.texts)

    def test_many_polynomials_have_no_legend(self):
        self.write("a.csv", "c1,c0\n" + "".join(f"1,{k}\n" for k in range(30)))
        chart = self.plot("a.csv")
        self.assertEqual(len(chart.all("path")), 30)
        self.assert_marks(chart, range(-29, 1))
        self.assertIn("30 polynomials", chart.texts)


class RefusalTest(ChartTest):
    def test_bad_requests_leave_no_file(self):
        self.write("many.csv", "c1,c0\n" + "1,1\n" * 201)
        for arguments, status, word in [
            (["-p", "x", "-o", "a.png"], 2, "SVG"),
            (["-p", "x", "--basins", "-o", "a.svg"], 2, "PNG"),
            (["-p", "x", "--in", "1:1"], 2, "--in"),
            (["-p", "x", "--vertical", "0:inf"], 2, "--vertical"),
            (["-p", "x", "--size", "10x10"], 2, "--size"),
            (["-p", "x", "--max-iterations", "9"], 2, "--basins"),
            (["-p", "1,2j", "-o", "a.svg"], 2, "real coefficients"),
            (["-p", "x", "-p", "x^2", "--basins", "-o", "a.png"], 2, "at most 1"),
            (["many.csv", "-o", "a.svg"], 2, "at most 200"),
            (["-p", "1,nan", "-o", "a.svg"], 1, "not finite"),
            (["-p", "3", "--basins", "-o", "a.png"], 1, "constant"),
        ]:
            with self.subTest(arguments=arguments):
                self.assert_refused("plot", *arguments, status=status, naming=word)
                self.assertEqual(self.files(), ["many.csv"])
