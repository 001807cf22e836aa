"""The rule for pieces of docs/curves.md, from the command, C and Python."""

import csv
import os
import re
import subprocess
import tempfile
import warnings
from decimal import Decimal
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from binding import QuietTest, need
from horner import Curve, InputWarning, RootChoiceWarning, Status

# As in from_c.c.
MOST_PIECES = MOST_ROWS = 1024
TERMS, WIDTH = 6, 24
PICKS = {None: 0, "smallest": 1, "largest": 2, "near": 3}
NEAR = 4.25

# A root where the slope is 0 moves by the square root of the rounding, or by its cube root.
AT_A_KNOT = 1e-4


def command(table, *words):
    done = subprocess.run(
        [os.environ["HORNER"], *map(str, words), "--backend", "cpu"],
        input=table,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode != 0:
        raise AssertionError(f"exit status {done.returncode}: {done.stderr}")
    return list(csv.DictReader(done.stdout.splitlines())), done.stderr


def on_pieces(name, table, *words):
    """For pieces in powers of x - lo, checked by the reference backend and by ball arithmetic."""
    form = "--piecewise", "lo,hi", "--offset", "lo", "--verify=all"
    return command(table, name, "-", *form, *words)


def answers(rows):
    return [(float(row.get("x") or row.get("re") or "nan"), row["status"]) for row in rows]


def in_powers(spline):
    scipy = need("scipy.interpolate")
    if isinstance(spline, scipy.BPoly):
        return scipy.PPoly.from_bernstein_basis(spline)
    return scipy.PPoly.from_spline(spline) if isinstance(spline, scipy.BSpline) else spline


class RuleTest(QuietTest):
    def setUp(self):
        super().setUp()
        self.random = np.random.default_rng(22)
        warnings.simplefilter("ignore", RootChoiceWarning)
        warnings.filterwarnings("ignore", ".*flat stretch", InputWarning)

    def data(self, count, is_rising, has_plateaus=False):
        x = np.cumsum(self.random.uniform(0.3, 1.5, count)).round(2) - 1
        steps = self.random.uniform(0.1, 2, count)
        steps *= 1 if is_rising else self.random.choice([-1, 1], count)
        if has_plateaus:
            steps[self.random.integers(2, count - 1, 2)] = 0
        return x, np.cumsum(steps).round(2)

    def splines(self, x, y):
        """One of each kind that scipy has; the last has a double knot."""
        scipy = need("scipy.interpolate")
        pchip = scipy.PchipInterpolator(x, y)
        knots = np.r_[[x[0]] * 4, x[2:3], x[2:-3], [x[-1]] * 4]
        return [
            pchip,
            scipy.Akima1DInterpolator(x, y),
            scipy.CubicSpline(x, y),
            scipy.CubicHermiteSpline(x, y, np.gradient(y, x)),
            scipy.BPoly.from_power_basis(pchip),
            *(scipy.make_interp_spline(x, y, k) for k in (0, 1, 2, 3, 5)),
            scipy.BSpline(knots, y, 3),
        ]


class KnownAnswers(RuleTest):
    def test_a_knot_is_the_root_whichever_piece_owns_it(self):
        table = "lo,hi,c1,c0\n0,3,0.3,0\n3,4,1.1,0.9\n"
        for name in "solve", "roots":
            for pick in [], ["--pick", "largest"]:
                rows, notes = on_pieces(name, table, "--equals", 0.9, *pick)
                self.assertEqual(answers(rows), [(3, "ok")])
                self.assertNotIn("--clamp", notes)

    def test_a_target_between_two_pieces_is_clamped_to_the_knot(self):
        """The first piece ends one float below 1 and the second starts one above; the third falls
        through 1 at 3."""
        table = "lo,hi,c1,c0\n0,1,0.9999999999999999,0\n1,2,1,1.0000000000000002\n2,4,-1,2\n"
        rows, _ = on_pieces("roots", table, "--equals", 1, "--condition")
        self.assertEqual(float(rows[1]["condition"]), 4 / 3)  # (2 + 1 + 1) / |3 * -1|
        self.assertEqual(answers(rows), [(1, "clamped"), (3, "clamped")])
        self.assertEqual([row["multiplicity"] for row in rows], ["1", "1"])
        self.assertEqual([np.isnan(float(row["error"] or "nan")) for row in rows], [True, False])
        for words, expected in [
            ([], (3, "ok")),
            (["--in", "0:2"], (1, "clamped")),
            (["--pick", "smallest"], (1, "clamped")),
            (["--pick", "near:2.1"], (3, "ok")),
        ]:
            self.assertEqual(
                answers(on_pieces("solve", table, "--equals", 1, *words)[0]), [expected]
            )

    def test_a_jump_has_no_root(self):
        table = "lo,hi,c1,c0\n0,1,1,0\n1,2,1,1.000000000001\n"
        for name in "solve", "roots":
            rows, _ = on_pieces(name, table, "--equals", "1.0000000000005,1.000000000001")
            self.assertEqual([row["status"] for row in rows], ["no-root"] * 2)

    def test_a_peak_at_a_knot_keeps_both_of_its_roots(self):
        rows, _ = on_pieces("roots", "lo,hi,c1,c0\n0,1,1,0\n1,2,-1,1\n", "--equals", 1 - 2**-50)
        assert_allclose([x for x, _ in answers(rows)], [1 - 2**-50, 1 + 2**-50], 0, 2**-52)

    def test_a_flat_stretch(self):
        table = "lo,hi,c1,c0\n0,1,2,0\n1,2,-1,2\n2,3,0,1\n3,4,0,1\n4,5,1,1\n"
        rows, notes = on_pieces("roots", table, "--equals", 1, "--condition")
        self.assertEqual(answers(rows), [(0.5, "ok"), (2, "ok"), (4, "ok")])
        self.assertIn("flat stretch", notes)
        for words, x in ("--in 1:9", 2), ("--pick largest", 4), ("--pick near:3.25", 3.25):
            rows, _ = on_pieces("solve", table, "--equals", 1, *words.split())
            self.assertEqual(answers(rows), [(x, "ok")])

    def test_a_flat_stretch_without_an_end(self):
        ramp = Curve([[0, 0], [0, 1]], order="asc", breaks=[-1, 0, 1], extrapolate=True)
        with self.assertWarnsRegex(InputWarning, "flat stretch"):
            assert_array_equal(ramp.roots(), [0])
        self.assertEqual((ramp.inverse(0), ramp.inverse(0, extrapolate=True)), (-1, 0))
        self.assertEqual(ramp.roots(near=-7), -7)
        self.assertEqual(ramp.roots(pick="smallest", full_output=True).statuses, Status.INVALID)

    def test_a_step_that_starts_after_0(self):
        table = "lo,hi,c0\n-1,0,3\n0,1,5\n"
        rows, _ = on_pieces("solve", table, "--equals", 5, "--pick", "smallest")
        self.assertEqual(answers(rows), [(5e-324, "ok")])

    def test_an_extrapolated_piece_of_no_width_has_a_knot(self):
        table = "lo,hi,c1,c0\n0,3,0.3,0\n3,3,1.1,0.9\n"
        rows, _ = on_pieces("solve", table, "--equals", 0.9, "--extrapolate")
        self.assertEqual(answers(rows), [(3, "ok")])

    def test_every_step_of_a_staircase_fits_an_array(self):
        table = "lo,hi,c0\n" + "".join(f"{i},{i + 1},{i % 2}\n" for i in range(12))
        with tempfile.TemporaryDirectory() as folder:
            on_pieces("roots", table, "--equals", 1, "-o", Path(folder, "roots.npy"))
            roots = np.load(Path(folder, "roots.npy")).real.ravel()
        assert_array_equal(roots[~np.isnan(roots)], np.arange(1, 13))

    def test_a_tie_goes_to_the_smaller_root_and_a_near_tie_to_the_nearer(self):
        table = "lo,hi,c2,c1,c0\n-3,0,1,0,0\n0,2,1,0,0\n"
        for name in "solve", "roots":
            for point, sign in (0, -1), (1e-30, 1), (-1e-30, -1):
                words = "--piecewise", "lo,hi", "--equals", 2, "--pick", f"near:{point}", "--verify"
                (row,), _ = command(table, name, "-", *words)
                self.assertEqual(row["status"], "ok")
                x = Decimal(answers([row])[0][0])
                self.assertLessEqual(abs(x - sign * Decimal(2).sqrt()), Decimal(row["error"]))

    def test_a_cluster_does_not_decide_a_tie(self):
        """The roots are 1 - 1e-20, 1 + 1e-20, 1 + 3e-20 and 3, nearly."""
        pieces = [[3e-60, -1e-40, -3e-20, 1], [0, 1, 0, 0]]
        curve = Curve(pieces, order="asc", breaks=[0, 2, 4], offset=[1, 3])
        self.assertEqual(curve.inverse(0, near=2, full_output=True).x, 1)

    def test_other_targets_do_not_change_a_root(self):
        table = "lo,hi,c0,c1,c2\n0,1,0.1,0.7,0\n1,2,100,1,1\n"
        words = "roots", "-", "--piecewise", "lo,hi", "--basis", "chebyshev", "--equals"
        self.assertEqual(command(table, *words, 0.37)[0], command(table, *words, "0.37,105")[0][:1])

    def test_the_note_on_a_choice_says_when_it_stopped_counting(self):
        for count, is_partial in (600, False), (3000, True):
            zigzag = (f"{i},{i + 1},{1 - 2 * (i % 2)},{i % 2}\n" for i in range(count))
            words = "--piecewise", "lo,hi", "--offset", "lo", "--equals", 0.5
            _, notes = command("lo,hi,c1,c0\n" + "".join(zigzag), "solve", "-", *words)
            found = re.search(r"and (at least )?(\d+) more", notes)
            self.assertEqual(bool(found[1]), is_partial)
            others = int(found[2]) + 4
            self.assertTrue(500 < others < count - 1 if is_partial else others == count - 1)


class RandomSplines(RuleTest):
    def test_a_rising_spline_gives_back_its_data(self):
        for round_ in range(12):
            x, y = self.data(12, is_rising=True, has_plateaus=round_ % 2 == 1)
            kinds = self.splines(x, y)
            for spline in kinds[0], kinds[4], kinds[6]:
                curve = Curve(spline, extrapolate=False)
                for value in y[1:-1]:
                    ends = np.unique(x[y == value][[0, -1]])
                    assert_allclose(curve.roots(value), ends, 0, 1e-12)
                    for pick, end in (None, 0), ("smallest", 0), ("largest", -1):
                        assert_allclose(curve.inverse(value, pick=pick), ends[end], 0, AT_A_KNOT)

    def test_each_crossing_at_a_knot_is_met_once(self):
        crossings = 0
        for _ in range(6):
            x, y = self.data(12, is_rising=False)
            for spline in self.splines(x, y):
                knots = np.unique(spline.t if hasattr(spline, "t") else spline.x)[1:-1]
                values = spline(knots)
                left, right = (spline(knots + side * 1e-3) - values for side in (-1, 1))
                crosses = (left * right < 0) & (np.minimum(abs(left), abs(right)) > 1e-5)
                curve = Curve(spline, extrapolate=False)
                knots, values = knots[crosses], values[crosses]
                near = abs(curve.roots(values) - knots[:, None]) < AT_A_KNOT
                assert_array_equal(near.sum(axis=-1), 1)
                assert_allclose(curve.inverse(values, near=knots), knots, 0, 1e-10)
                self.assertFalse(np.isnan(curve.inverse(values)).any())
                crossings += len(knots)
        self.assertGreater(crossings, 200)

    def table_of_splines(self):
        """Each function's key, ranges and ascending coefficients, and the keys and the targets."""
        pieces, rows = [], []
        for is_rising, has_jump in (True, False), (False, False), (False, True):
            x, y = self.data(9, is_rising, has_plateaus=True)
            for spline in map(in_powers, self.splines(x, y)):
                c = np.zeros((spline.c.shape[1], TERMS))
                c[:, : len(spline.c)] = spline.c[::-1].T
                c[len(c) // 2 :, 0] += 0.375 * has_jump
                key = np.full(len(c), len(pieces))
                pieces.append(np.column_stack([key, spline.x[:-1], spline.x[1:], c]))
                targets = np.r_[np.unique(c[:, 0]), np.nextafter(c[3:5, 0], 99), y[:3] + 0.2]
                rows.append(np.column_stack([np.full(len(targets), key[0]), targets]))
        return np.concatenate(pieces), np.concatenate(rows)

    @staticmethod
    def from_c(name, pick, pieces, rows):
        def padded(array, count, dtype=float):
            return np.resize(array, (count, *array.shape[1:])).astype(dtype).tobytes()

        functions = int(pieces[-1, 0]) + 1
        question = [
            np.array([name == "roots", PICKS[pick], functions, len(rows)], np.int64).tobytes(),
            np.float64(NEAR * (pick == "near")).tobytes(),
            padded(np.searchsorted(pieces[:, 0], range(functions + 1)), MOST_PIECES, np.int64),
            padded(pieces[:, 1:3], MOST_PIECES),
            padded(pieces[:, 3:], MOST_PIECES),
            padded(rows[:, 1], MOST_ROWS),
            padded(rows[:, 0], MOST_ROWS, np.int32),
        ]
        answer = subprocess.check_output(os.environ["FROM_C"], input=b"".join(question))
        numbers = np.frombuffer(answer[:-MOST_ROWS]).reshape(2, MOST_ROWS, WIDTH)[:, : len(rows)]
        width = WIDTH if name == "roots" and pick is None else 1
        return *numbers[..., :width], np.frombuffer(answer[-MOST_ROWS:], np.uint8)[: len(rows)]

    @staticmethod
    def from_python(name, pick, pieces, rows):
        key, low, high = pieces[:, :3].T
        curve = Curve(pieces[:, 3:], order="asc", piecewise=(low, high), offset=low, key=key)
        question = {"near": NEAR} if pick == "near" else {"pick": pick}
        call = curve.roots if name == "roots" else curve.inverse
        with warnings.catch_warnings(record=True):
            warnings.simplefilter("always")
            found = call(rows[:, 1], key=rows[:, 0], full_output=True, **question)
        return found[0].reshape(len(rows), -1), found.errors.reshape(len(rows), -1), found.statuses

    @staticmethod
    def from_command(name, pick, pieces, rows):
        def text(heading, table):
            return heading + "\n" + "".join(",".join(map(repr, r)) + "\n" for r in table.tolist())

        words = ["--clamp=rounding"] * (name == "solve")
        words += ["--pick", f"near:{NEAR}" if pick == "near" else pick] * (pick is not None)
        with tempfile.TemporaryDirectory() as folder:
            targets = Path(folder, "targets.csv")
            targets.write_text(text("f,y", rows))
            table = text("f,lo,hi,c0,c1,c2,c3,c4,c5", pieces)
            words += "--key", "f", "--targets", targets, "--column", "y"
            lines, _ = on_pieces(name, table, *words)
        return [
            (x, float(line["error"] or "nan"), Status[status.upper().replace("-", "_")])
            for line, (x, status) in zip(lines, answers(lines), strict=True)
        ]

    def test_the_command_c_and_python_give_the_same_bits(self):
        def lines(x, errors, statuses):
            """As the command writes them: one for each root, and one for a row with none."""
            counts = np.maximum(np.count_nonzero(~np.isnan(x), axis=1), 1)
            return [
                (x[row, slot], errors[row, slot], statuses[row])
                for row, count in enumerate(counts)
                for slot in range(count)
            ]

        pieces, rows = self.table_of_splines()
        statuses = set()
        for name in "solve", "roots":
            for pick in PICKS:
                with self.subTest(name=name, pick=pick):
                    from_c = lines(*self.from_c(name, pick, pieces, rows))
                    assert_array_equal(lines(*self.from_python(name, pick, pieces, rows)), from_c)
                    assert_array_equal(self.from_command(name, pick, pieces, rows), from_c)
                    statuses |= {status for _, _, status in from_c}
        self.assertLessEqual({Status.OK, Status.CLAMPED, Status.NO_ROOT}, statuses)


class FewTargets(RuleTest):
    def test_preparing_only_their_pieces_changes_no_bit(self):
        """A new curve that gets one target prepares a few pieces; one that gets many, all."""
        scipy = need("scipy.interpolate")
        questions = {}, {"pick": "smallest"}, {"pick": "largest"}, {"near": 77.7}, {"clamp": True}
        for is_rising, dtype in (True, np.float64), (False, np.float64), (False, np.float32):
            x, y = self.data(200, is_rising, has_plateaus=True)
            spline = (scipy.PchipInterpolator if is_rising else scipy.CubicSpline)(x, y)
            targets = np.r_[y[::20], self.random.uniform(y.min() - 3, y.max() + 3, 60), 0, np.nan]
            targets = targets.astype(dtype)
            for question in questions:
                whole = Curve(spline, dtype=dtype).inverse(targets, full_output=True, **question)
                for first in range(0, len(targets), 3):
                    few = slice(first, first + 3)
                    curve = Curve(spline, dtype=dtype)
                    found = curve.inverse(targets[few], full_output=True, **question)
                    for part, expected in zip(found, whole, strict=True):
                        assert_array_equal(part, expected[few])

    def test_only_the_functions_that_rows_meet_are_prepared(self):
        c = self.random.uniform(0.5, 2, (400, 4))
        keys = self.random.integers(0, 400, 200)
        targets = self.random.normal(size=200)
        whole = Curve(c, order="asc", key=range(400)).inverse(targets, key=keys, pick="largest")
        few = Curve(c, order="asc", key=range(400))
        assert_array_equal(few.inverse(targets[:9], key=keys[:9], pick="largest"), whole[:9])
