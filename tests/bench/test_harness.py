"""The harness of `./run bench`, on made-up figures: verdicts, checks, the page and failures."""

import contextlib
import io
import os
import signal
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))
from harness import published, report, table
from harness.checks import Agreement, MismatchError, require, share_with_same_roots
from harness.isolation import run_apart
from harness.native import BenchError
from harness.table import Line, Row
from harness.timing import Figure, Side, race

MACHINE = report.Machine("a machine", {"Processor": "2 cores of <something>"})


def line(job, cpu, opencl, target=None, against="a peer", is_cost=False):
    ours = {"cpu": Figure(cpu, 0.01), "opencl": Figure(opencl)}
    theirs = dict.fromkeys(ours, Figure(10))
    return Line.of(
        Row(job, "ms" if is_cost else "M rows/s", ours, against, theirs, target, is_cost)
    )


def crashing_group(scratch):
    yield Row("first", "M rows/s", {"cpu": Figure(1)})
    (scratch / "litter").touch()
    os.kill(os.getpid(), signal.SIGKILL)


def wrong_group(_):
    raise MismatchError("3 results differ")


def faulty_group(_):
    return {}["missing"]


class Verdicts(unittest.TestCase):
    def test_losses_are_named(self):
        self.assertEqual(line("a", 80, 90, 8).verdict, "met")
        self.assertEqual(line("a", 80, 70, 8).verdict, "MISSED on opencl")
        self.assertEqual(line("a", 70, 70, 8).verdict, "MISSED")
        self.assertEqual(line("a", 11, 12).verdict, "ahead")
        self.assertEqual(line("a", 9, 12).verdict, "BEHIND on cpu")
        self.assertEqual(line("a", 71, 60, 7, is_cost=True).verdict, "MISSED on cpu")

    def test_a_narrow_miss_is_not_rounded_up_to_the_target(self):
        narrow = line("a", 79.996, 80, 8)
        self.assertEqual((narrow.cpu_ratio, narrow.opencl_ratio), ("7.9996", "8.00"))

    def test_rows_end_on_one_rung(self):
        shares = table.rung_shares("a", {"cpu": [1000, 100, 1]})
        self.assertEqual(shares.ours["cpu"], "90 / 9.9 / 0.1")


class Checks(unittest.TestCase):
    def test_a_peer_counts_with_its_best_form(self):
        sides = [Side("peer", 6, lambda s=seconds: s, lambda: None) for seconds in (3.0, 2.0, 6.0)]
        self.assertEqual(race(sides, 1)["peer"].value, 3)

    def test_a_wrong_side_ends_the_race(self):
        with self.assertRaisesRegex(MismatchError, "peer: wrong"):
            race([Side("peer", 1, lambda: 1.0, lambda: require(False, "wrong"))], 1)

    def test_a_side_cannot_pass_on_the_work_of_another(self):
        agreement, shared = Agreement(0.1), np.ones(3)
        agreement.check_and_spoil(shared)
        agreement.check(np.array([1.05, 1]))
        for wrong in (shared, np.array([1, 1.2, 1])):
            self.assertRaises(MismatchError, agreement.check, wrong)

    def test_roots_match_in_any_order_but_none_may_be_missing(self):
        ours = np.array([[1, 2, np.nan], [1, 2, 3]])
        theirs = np.array([[2, 1, np.nan], [1, 2, np.nan]])
        self.assertEqual(share_with_same_roots(ours, theirs, 1e-9), 0.5)


class InFolder(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="horner-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)


class Page(InFolder):
    def setUp(self):
        super().setUp()
        (self.folder / "performance.md").write_text(
            f"| a | table |\n{report.BEGIN}\n{report.END}\nafter\n"
        )
        choices = {
            "AGAINST_PEERS": {"one": ["x"], "two": ["b"]},
            "AGAINST_EASY_DATA": {"one": ["d"]},
        }
        patch = mock.patch.multiple(published, **choices)
        patch.start()
        self.addCleanup(patch.stop)

    def write(self, measured, machine=MACHINE):
        page = report.ManualPage(machine, self.folder, measured)
        for name, lines in measured.items():
            page.add(name, lines)
        return page.page.read_text(encoding="utf-8")

    def test_one_group_is_replaced_alone(self):
        one = [line("x < y", 20, 30), line("dirty", 5, 5, against="clean data")]
        self.write({"one": one, "two": [line("b", 1, 1)]})
        two = [line("b", 90, 90)]
        before, section = self.write({"two": two}).split(report.BEGIN)
        found = table.from_markdown(section)
        self.assertEqual(found["one"], [each._replace(verdict="") for each in one])
        self.assertEqual(found["two"], [two[0]._replace(verdict="")])
        self.assertEqual((before, section.split(report.END)[1]), ("| a | table |\n", "\nafter\n"))
        chart = set(ElementTree.parse(self.folder / report.PICTURE).getroot().itertext())
        self.assertEqual(chart & {"x < y", "b", "dirty"}, {"x < y", "b"})

    def test_a_job_stands_against_its_strongest_peer_and_no_limit(self):
        rivals = {"slow": 90, "FMA peak": 2, "fast": 8, "middling": 30}
        text = self.write({"one": [line("x", r, r, against=name) for name, r in rivals.items()]})
        self.assertEqual([name for name in rivals if name in text], ["fast"])

    def test_the_build_folder_gets_every_row_and_its_target(self):
        whole = report.Report(MACHINE, self.folder / "bench")
        lines = [line("b", 90, 90, 8), line("b", 90, 90, against="x"), line("c", 1, 1, 7)]
        whole.add("two", lines)
        text = whole.page.read_text(encoding="utf-8")
        self.assertEqual(table.from_markdown(text), {"two": lines})
        self.assertIn("Targets: 1 met, 1 missed", text)

    def test_a_group_that_never_ran_is_shown(self):
        self.assertIn("| `two` | not measured", self.write({"one": [line("a", 1, 1)]}))

    def test_machines_are_not_mixed(self):
        both = {"one": [line("a", 1, 1)], "two": [line("b", 1, 1)]}
        other = report.Machine("another", {"Processor": "64 cores"})
        self.write(both)
        with self.assertRaisesRegex(BenchError, "another machine"):
            self.write({"one": []}, other)
        self.assertIn("64 cores", self.write(both, other))

    def test_the_manual_can_take_the_table(self):
        text = (Path(__file__).resolve().parents[2] / "docs/performance.md").read_text("utf-8")
        self.assertLess(text.index(report.BEGIN), text.index(report.END))


class Isolation(InFolder):
    def run_quietly(self, group):
        with contextlib.redirect_stdout(io.StringIO()):
            return run_apart(group, self.folder)

    def test_a_crash_keeps_the_rows_before_it(self):
        outcome = self.run_quietly(crashing_group)
        self.assertIn("signal 9", outcome.failure)
        self.assertEqual([row.verdict for row in outcome.lines()], ["", "FAILED"])
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_mismatch_is_told_from_a_fault(self):
        self.assertTrue(self.run_quietly(wrong_group).is_mismatch)
        outcome = self.run_quietly(faulty_group)
        self.assertFalse(outcome.is_mismatch)
        self.assertIn("KeyError", outcome.failure)
