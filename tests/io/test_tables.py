"""Tables as pandas, R and MATLAB write them. Expected values are worked out by hand or by numpy."""

from __future__ import annotations

import shlex
import unicodedata

from numpy.polynomial import Chebyshev, Legendre

from support import CommandTest, Result


class TableTest(CommandTest):
    def run_on(self, table: str, words: str, status: int = 0) -> Result:
        """Runs a command line, in which the table is f.csv."""
        self.write("f.csv", table)
        return self.horner(*shlex.split(words), status=status)


class Columns(TableTest):
    def test_a_column_with_no_usable_name_is_called_by_its_position(self) -> None:
        self.write("x.csv", "0.5\n1.5\n")
        job = "eval f.csv --piecewise column1,column2 --columns column3,column4 --order desc"
        for header in ("", "0,1,2,3\n", "t,t,a,b\n", "t:0,t:1,a,b\n"):
            with self.subTest(header):
                found = self.run_on(
                    header + "0,1,2,0\n1,2,3,2\n",
                    f"{job} --offset column1 --points x.csv --header {'yes' if header else 'no'}",
                )
                self.assertEqual(found.numbers("value"), [1, 3.5])

    def test_a_name_in_the_header_comes_before_a_position(self) -> None:
        found = self.run_on("c0,c1,column1\n0,1,5\n", "eval f.csv --offset column1 --at 7")
        self.assertEqual(found.numbers("value"), [2])

    def test_numbers_are_not_taken_both_as_names_and_as_positions(self) -> None:
        table = ",0,1,2\n0,1.5,2.5,3.5\n"
        for option in ("--columns 2..4", "--columns 2,3", "--piecewise 2,3"):
            refused = self.run_on(table, f"eval f.csv {option} --order asc --at 1", status=2)
            self.assertRegex(refused.stderr, "2 is the name of column 4.*column2.*positions")
        for columns in ("0..2", "0..4", "column2..column4"):
            found = self.run_on(table, f"eval f.csv --columns {columns} --order asc --at 2")
            self.assertEqual((found.numbers("value"), found.stderr), ([20.5], ""))
        found = self.run_on("1,x,x^2\n1,2,3\n", "eval f.csv --header yes --columns 1..3 --at 2")
        self.assertEqual((found.numbers("value"), found.stderr), ([17], ""))

    def test_the_terms_of_a_series_stand_in_any_order(self) -> None:
        for letter, basis, series in ("T", "chebyshev", Chebyshev), ("P", "legendre", Legendre):
            for table in ("T2,T1,T0\n3,2,1\n", "T_1,gain,T_0,T_2\n2,9,1,3\n"):
                found = self.run_on(
                    table.replace("T", letter), f"eval f.csv --basis {basis} --at 2"
                )
                self.assertEqual(found.numbers("value"), [series([1, 2, 3])(2)])

    def test_a_range_may_be_named_like_the_terms(self) -> None:
        for header in ("t0,t1,T0,T1,T2", "T0,T1,c0,c1,c2"):
            low, high = header.split(",")[:2]
            options = f"--piecewise {low},{high} --basis chebyshev --domain {low}:{high}"
            found = self.run_on(f"{header}\n0,4,1,2,3\n", f"eval f.csv {options} --at 3")
            self.assertEqual(found.numbers("value"), [Chebyshev([1, 2, 3], [0, 4])(3)])


class Index(TableTest):
    JOB = "eval f.csv --piecewise lo,hi --offset lo --extrapolate"

    def test_an_index_does_not_part_the_pieces(self) -> None:
        for table in (
            ",lo,hi,c1,c0\n0,0,1,2,0\n1,1,2,3,2\n",
            '"","lo","hi","c1","c0"\n"1",1,2,3,2\n"2",0,1,2,0\n',
            '"lo" "hi" "c1" "c0"\n"1" 0 1 2 0\n"2" 1 2 3 2\n',
            ",Unnamed: 0,lo,hi,c1,c0\n0,0,0,1,2,0\n1,1,1,2,3,2\n",
        ):
            for more in ("", "--where c0!=9"):
                with self.subTest(table=table, more=more):
                    found = self.run_on(table, f"{self.JOB} --at 1.5 {more}")
                    self.assertEqual(found.numbers("value"), [3.5])
                    self.assertIn("counts the rows", found.stderr)

    def test_other_labels_and_keys_still_part_them(self) -> None:
        table = ",id,lo,hi,c1,c0\n0,A,0,1,2,0\n1,B,0,9,1,0\n2,A,1,2,3,2\n"
        self.write("log.csv", "id,x\nB,4\nA,1.5\n")
        found = self.run_on(table, f"{self.JOB} --key id --points log.csv")
        self.assertEqual((found.numbers("value"), found.column("poly")), ([4, 3.5], ["1", "0"]))
        self.assertEqual(self.run_on(table, f"{self.JOB} --at 1.5").numbers("value"), [3.5, 1.5])

    def test_what_may_be_no_index_stays_a_label(self) -> None:
        for table, values, is_noted in (
            (",lo,hi,c1,c0\n0,0,2,2,0\n1,1,2,3,2\n", [3, 3.5], False),
            ("n,lo,hi,c1,c0\n0,0,1,2,0\n1,1,2,3,2\n", [3, 3.5], False),
            (",lo,hi,c1,c0\n4,0,1,2,0\n7,1,2,3,2\n", [3, 3.5], True),
        ):
            found = self.run_on(table, f"{self.JOB} --at 1.5")
            self.assertEqual(found.numbers("value"), values)
            self.assertEqual("only an index" in found.stderr, is_noted)


class Keys(TableTest):
    def test_keys_that_only_look_alike_are_explained(self) -> None:
        for known, given, cause in (
            ("7", "7.0", "not as numbers"),
            ("7.0", "7", "not as numbers"),
            ("007", "7", "not as numbers"),
            ("pt100", "PT100", "letter case"),
            ("Zürich", unicodedata.normalize("NFD", "Zürich"), "decomposed accent"),
            (unicodedata.normalize("NFD", "Việt"), "Việt", "decomposed accent"),
            ("70", "7.0", None),
            ("Zurich", "Zürich", None),
        ):
            with self.subTest(known=known, given=given):
                self.write("log.csv", f"id,x\n,1\n{given},2\n")
                said = self.run_on(
                    f"id,c0,c1\n{known},1,2\n", "eval f.csv --key id --points log.csv", status=3
                ).stderr
                self.assertEqual("compared as text" in said, cause is not None)
                self.assertIn(cause or "is not in f.csv", said)


class Points(TableTest):
    def test_pandas_header_draws_a_note(self) -> None:
        for table, job, is_noted in (
            ("0\n1.5\n2.5\n", "eval -p x --points", True),
            ("0\n512\n87\n", "solve -p x --targets", True),
            ("0,1\n1.5,2.5\n", "eval -p x --variables x,y --points", True),
            ("0,1\n640,360\n", "solve -p x -p y --variables x,y --targets", True),
            ("0\n10\n20\n", "eval -p x --points", False),
            ("0.0\n1.5\n", "eval -p x --points", False),
        ):
            with self.subTest(table):
                said = self.run_on(table, f"{job} f.csv").stderr
                self.assertEqual("--points-header yes" in said, is_noted)

    def test_an_order_that_looks_reversed_draws_a_note(self) -> None:
        for header, variables, advice in (
            ("y_mm,x_mm", "x,y", "x_mm,y_mm"),
            ("posY,posX", "x,y", "posX,posY"),
            ("v,u", "x,y", "u,v"),
            ("T_cond_C,T_evap_C", "T_evap,T_cond", "T_evap_C,T_cond_C"),
            ("zc,yc,xc", "x,y,z", "xc,yc,zc"),
            ("y_mm,x_mm", "y,x", None),
            ("x_mm,y_mm", "x,y", None),
            ("year,max", "x,y", None),
        ):
            with self.subTest(header):
                row = ",".join("5" for _ in header.split(","))
                job = f"eval -p 1 --variables {variables} --points f.csv"
                said = self.run_on(f"{header}\n{row}\n", job).stderr
                self.assertEqual("looks reversed" in said, advice is not None)
                self.assertIn(f"--column {advice or 'picks'} ", said)

    def test_a_map_whose_rows_look_reversed_draws_a_note(self) -> None:
        self.write("uv.csv", "u,v\n1,2\n")
        job = "solve --variables x,y --targets uv.csv"
        for table, source, is_noted in (
            ("part,x,y\nv,0,1\nu,1,0\n", "f.csv", True),
            ("part,term,coef\nQ,y,1\nQ,1,0\nP,x,1\nP,1,0\n", "f.csv", True),
            ("", "-p v=y -p u=x", True),
            ("part,x,y\nu,1,0\nv,0,1\n", "f.csv", False),
            ("part,x,y\nv,0,1\nu,1,0\n", "f.csv --column v,u", False),
        ):
            with self.subTest(table=table, source=source):
                said = self.run_on(table, f"{job} {source}").stderr
                self.assertEqual("looks reversed" in said, is_noted)
