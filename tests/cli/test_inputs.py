"""How files of polynomials and of points meet, and what is carried to the output."""

import csv
import os
import subprocess

from support import HORNER, PATIENCE, CommandTest


class LayoutTest(CommandTest):
    """Layouts that people really have; the answers are at x = 2."""

    def test_headers_that_name_powers(self) -> None:
        for text, expected in [
            ("sensor,a0,a1,a2\ns1,1,2,3\n", "s1,0,2,17"),
            ("name,x^2,x^1,constant\nH2,1,2,3\n", "H2,0,2,11"),
            ("\tc0\tc1\tc2\nMetal rich\t1\t2\t\n", "Metal rich,0,2,5"),
        ]:
            result = self.horner("eval", self.write("p.csv", text), "--at", 2)
            self.assertEqual((result.lines[1:], result.stderr), ([expected], ""))

    def test_headers_that_leave_the_order_open(self) -> None:
        for text, columns, expected in [
            (
                'Formula,Name,A,B,C,Tmin,Tmax\nX,"1,1-Y",1,2,3,300,900\n',
                "A,B,C",
                'X,"1,1-Y",300,900,0,2,17',
            ),
            ("duration,x^0,x^1,y^0,y^1,\n1.05,1,2,3,4,\n", "y^0,y^1", "1.05,1,2,0,2,11"),
        ]:
            job = ["eval", self.write("p.csv", text), "--at", 2]
            result = self.horner(*job, status=None)
            self.assertIn(result.status, (1, 2))
            self.assertRegex(result.stderr, "--columns")
            self.assertEqual(
                self.horner(*job, "--columns", columns, "--order", "asc").lines[1], expected
            )

    def test_no_header_gets_one_note(self) -> None:
        result = self.horner("eval", "-", "--at", 2, stdin="1,2,3\n1,2,3")
        self.assertEqual(result.lines, ["poly,x,value", "0,2,11", "1,2,11"])
        self.assertEqual(result.stderr.count("note:"), 1)
        result = self.horner("eval", "-", "--at", 2, "--order", "asc", stdin="1,2,3")
        self.assertEqual((result.column("value"), result.stderr), (["17"], ""))

    def test_bad_data_names_its_place(self) -> None:
        self.write("p.csv", "c0,c1\n1,2\n3,oops\n")
        self.assert_refused(
            "eval", "p.csv", "--at", 1, status=1, naming=["p.csv", "line 3", "column 2"]
        )
        self.assert_refused("eval", "absent.csv", "--at", 1, status=1, naming="absent.csv")
        self.assert_refused("eval", "-", "--at", 1, status=1, naming="standard input")

    def test_each_file_has_its_own_dialect(self) -> None:
        self.write("p.csv", "c0|c1\n1|2\n")
        self.write("x.csv", "t!x\na!1,5\n")
        points = ["--points", "x.csv", "--points-delimiter", "!", "--points-decimal", "comma"]
        self.assertEqual(
            self.horner("eval", "p.csv", "--delimiter", "|", *points).lines[1], "a,0,1.5,4"
        )
        plain = ["--points", "x.csv", "--delimiter", "!", "--decimal", "comma"]
        self.assertEqual(self.horner("eval", "-p", "2,1", *plain).lines[1], "a,1.5,4")


class MeetingTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("p.csv", "name,kind,c0,c1\na,u,1,1\nb,v,0,10\nc,u,5,0\n")
        self.write("x.csv", "when,volts\nam,1\nnoon,2\npm,3\n")
        self.points = ["--points", "x.csv", "--column", "volts"]

    def test_every_polynomial_meets_every_point(self) -> None:
        result = self.horner("eval", "p.csv", "--where", "kind=u", *self.points)
        self.assertEqual(result.lines[:2], ["name,kind,when,poly,x,value", "a,u,am,0,1,2"])
        self.assertEqual(result.column("poly"), ["0"] * 3 + ["2"] * 3)
        self.assertEqual(result.column("when"), ["am", "noon", "pm"] * 2)
        self.assertEqual(result.numbers("value"), [2, 3, 4, 5, 5, 5])

    def test_pairs(self) -> None:
        result = self.horner("eval", "p.csv", *self.points, "--pair", "--verify")
        self.assertEqual(result.lines[1:], ["a,u,am,0,1,2", "b,v,noon,1,2,20", "c,u,pm,2,3,5"])
        result = self.horner("eval", "p.csv", "--grid", "1:3:3", "--pair")
        self.assertEqual(result.numbers("value"), [2, 20, 5])

    def test_pairs_need_equal_counts(self) -> None:
        for points in ("1", "1,2", "1,2,3,4,5,6"):
            self.assert_refused(
                "eval", "p.csv", "--at", points, "--pair", status=1, naming="--pair"
            )

    def test_rows_with_their_own_point(self) -> None:
        self.write("own.csv", "c0,c1,x\n1,1,5\n0,2,7\n")
        self.assertEqual(self.horner("eval", "own.csv").lines, ["poly,x,value", "0,5,6", "1,7,14"])
        self.assertEqual(
            self.horner("eval", "own.csv", "--at", 1).lines[:2], ["input_x,poly,x,value", "5,0,1,2"]
        )
        self.write("powers.csv", "x^2,x,1\n1,2,3\n")
        self.assert_refused("eval", "powers.csv", status=2, naming="no points")

    def test_no_points_is_an_empty_table(self) -> None:
        self.write("x.csv", "when,volts\n")
        self.assertEqual(
            self.horner("eval", "p.csv", *self.points).lines, ["name,kind,when,poly,x,value"]
        )
        self.assertEqual(self.horner("eval", "p.csv", *self.points, "--stats").lines[1], "0,,,,0")

    def test_standard_input_serves_one_input(self) -> None:
        self.assert_refused("eval", "-", "--points", "-", status=2, naming="standard input")


class PiecewiseTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("f.csv", "name,lo,hi,c0,c1\nz,1,2,10,1\na,0,inf,0,-1\nz,0,1,0,1\n")
        self.job = ["f.csv", "--piecewise", "lo,hi"]

    def test_rows_that_share_labels_are_one_function(self) -> None:
        result = self.horner("eval", *self.job, "--at", "1,1.5,3", "--verify=all")
        self.assertEqual(
            result.lines[:4],
            ["name,poly,x,value,status", "z,0,1,1,ok", "z,0,1.5,11.5,ok", "z,0,3,,out-of-range"],
        )
        self.assertEqual(result.lines[4:], ["a,1,1,-1,ok", "a,1,1.5,-1.5,ok", "a,1,3,-3,ok"])

    def test_pairs_match_functions(self) -> None:
        self.assertEqual(
            self.horner("eval", *self.job, "--at", "2,3", "--pair").numbers("value"), [12, -3]
        )

    def test_solving(self) -> None:
        result = self.horner(
            "solve", *self.job, "--where", "name=z", "--equals", "0.5,11.5,5,99", "--verify"
        )
        self.assertEqual(result.column("x"), ["0.5", "1.5", "", ""])
        self.assertEqual(result.column("status"), ["ok", "ok", "no-root", "out-of-range"])

    def test_ranges_that_overlap_slightly_meet_at_the_lower_ones_end(self) -> None:
        self.write("f.csv", "lo,hi,c0,c1\n60000,60001,2,1\n59999,60000.00000000003,1,1\n")
        at = "--at", "60000,60000.00000000003,60000.5"
        for way in ["--verify"], ["--as-decimal"], ["--as-decimal", "--extrapolate"]:
            result = self.horner("eval", *self.job, *at, *way)
            self.assertEqual(result.numbers("value"), [60001, 60001.00000000003, 60002.5])
            self.assertIn("rows 1 and 0 (counting from 0) overlap by 2.9e-11", result.stderr)
        for command, column in ("solve", "x"), ("roots", "re"):
            result = self.horner(command, *self.job, "--equals", "60000.5,60002.5", "--verify")
            self.assertEqual(result.numbers(column), [59999.5, 60000.5])

    def test_bad_ranges(self) -> None:
        for rows, cause in [
            ("0,2,1\n1,3,1", "overlap"),
            ("0,1.000002,1\n1,3,1", "overlap"),
            ("-inf,2,1\n1,inf,1", "overlap"),
            ("2,1,1", "low one first"),
            ("0,,1", "two ends"),
        ]:
            self.write("f.csv", "lo,hi,c0,c1\n" + rows.replace("\n", ",1\n") + ",1\n")
            self.assertIn(cause, self.horner("eval", *self.job, "--at", 1, status=3).stderr)
        self.assert_refused(
            "eval", "f.csv", "--piecewise", "lo", "--at", 1, status=2, naming="two column"
        )


class ThermocoupleTest(CommandTest):
    """NIST's ITS-90 functions against its printed tables, which are rounded to 0.001 mV."""

    def job(self, kind: str) -> list[object]:
        with self.shared("its90_tables.csv").open() as tables:
            rows = [row for row in csv.DictReader(tables) if row["type"] == kind]
        # Type K has an exponential term above 0, and type B is not monotonic below 43.
        low, high = {"K": (-270, 0), "B": (50, 2000)}.get(kind, (-270, 2000))
        lines = [
            f"{row['celsius']},{row['millivolt']}\n"
            for row in rows
            if low <= int(row["celsius"]) <= high
        ]
        self.write("table.csv", "celsius,millivolt\n" + "".join(lines))
        functions = self.shared("its90_coefficients.csv")
        return [functions, "--where", f"type={kind}", "--piecewise", "t_min,t_max", "--verify"]

    def test_there_and_back(self) -> None:
        for kind in "BEJKNRST":
            with self.subTest(kind):
                job = self.job(kind)
                there = self.horner(
                    "eval", *job, "--points", "table.csv", "--column", "celsius", "--bound"
                )
                self.assertGreater(len(there.rows), 250)
                for row in there.rows:
                    difference = abs(float(row["value"]) - float(row["millivolt"]))
                    self.assertLessEqual(difference, 0.0005 + float(row["bound"]) + 1e-12)

                # The root for a printed voltage lies where the function rounds to that voltage:
                # so within 1 degree of the table's, unless the neighbouring rows print alike.
                back = self.horner("solve", *job, "--targets", "table.csv", "--column", "millivolt")
                volts = there.numbers("value")
                for i, row in enumerate(back.rows[1:-1], start=1):
                    if volts[i - 1] < float(row["y"]) < volts[i + 1] and row["status"] != "no-root":
                        self.assertEqual(row["status"], "ok")
                        self.assertLess(abs(float(row["x"]) - float(row["celsius"])), 1)
                self.assertGreater(back.column("status").count("ok"), len(volts) - 5)


class OutputTest(CommandTest):
    def test_a_failure_leaves_the_old_file(self) -> None:
        self.write("p.csv", "c0,c1\n" + "1,2\n" * 200_000 + "1,oops\n")
        for name in ("out.csv", "out.npy"):
            old = self.write(name, "old")
            self.assert_refused(
                "eval", "p.csv", "--at", 1, "-o", name, status=1, naming="line 200002"
            )
            self.assertEqual(old.read_text(), "old")
        self.assertEqual(self.files(), ["out.csv", "out.npy", "p.csv"])

    def test_failed_rows_are_still_written(self) -> None:
        self.horner("eval", "-p", "x", "--at", "nan,1", "-o", "out.csv", status=3)
        self.assertEqual((self.directory / "out.csv").read_text(), "x,value\nnan,\n1,1\n")

    def test_output_onto_an_input_is_refused(self) -> None:
        points = self.write("x.csv", "x\n1\n")
        result = self.horner("eval", "-p", "x", "--points", "x.csv", "-o", "./x.csv", status=None)
        self.assertIn(result.status, (1, 2))
        self.assertEqual(points.read_text(), "x\n1\n")

    def test_formulas_in_labels(self) -> None:
        self.write("p.csv", "name,c0,c1\n=1+1,1,1\n")
        self.assertNotEqual(self.horner("eval", "p.csv", "--at", 1).column("name")[0][0], "=")
        self.assertEqual(
            self.horner("eval", "p.csv", "--at", 1, "--raw-labels").column("name"), ["=1+1"]
        )

    def test_a_closed_pipe_ends_quietly(self) -> None:
        reading, writing = os.pipe()
        os.close(reading)
        words = [HORNER, "eval", "-p", "x", "--grid", "0:1:1e12"]
        process = subprocess.run(
            words, stdout=writing, stderr=subprocess.PIPE, timeout=PATIENCE, check=False
        )
        os.close(writing)
        self.assertEqual((process.returncode, process.stderr), (0, b""))

    def test_notes_do_not_go_into_the_output_when_standard_error_is_closed(self) -> None:
        job = [HORNER, "eval", "-p", "x", "--at", "nan", "--exact", "-o", "out.csv"]
        subprocess.run(["sh", "-c", '"$@" 2>&-', "sh", *job], cwd=self.directory, check=False)
        self.assertEqual((self.directory / "out.csv").read_text(), "x,value\nnan,\n")

    def test_a_full_device_is_an_error(self) -> None:
        self.assert_refused(
            "eval", "-p", "x", "--at", 1, "-o", "/dev/full", status=1, naming="space"
        )
