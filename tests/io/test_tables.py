"""Tables as pandas, R and MATLAB write them. Expected values are worked out by hand or by numpy."""

from __future__ import annotations

import itertools
import random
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
        job = "eval f.csv --piecewise 0,1 --columns 2,3 --order desc --at 0.5"
        found = self.run_on(",0,1,2,3\n0,0,1,2,0\n", job)
        self.assertEqual((found.numbers("value"), found.stderr), ([1], ""))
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
            ",lo,hi,c1,c0\n0.0,0,1,2,0\n1.0,1,2,3,2\n",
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


# Each holds 1 + 2x + 3x^2. With the row for y, at (2, 3), it is 29.
REPORTS = [
    (",0\nIntercept,1\nx,2\nI(x ** 2),3\n{}", "y,4\n"),
    ('Intercept,1\nx,2\n"np.power(x, 2)",3\n{}', "y,4\n"),
    (
        '"","x"\n"(Intercept)",1\n"poly(x, 2, raw = TRUE)1",2\n"poly(x, 2, raw = TRUE)2",3\n{}',
        '"poly(y, 1, raw = TRUE)",4\n',
    ),
    ("feature,coef\n1,0.0\nx,2\nx^2,3\n{}intercept_,1\nR2,0.99\n", "y,4\n"),
    ("term,value\n(Konstante),1\nx (mm),2\n$x^{{2}}$,3\n{}", "y [mm],4\n"),
    ("term,value\nConstante,1\nx,2\nx²,3\n{}", "y,4\n"),
    (";Koeffizienten;Standardfehler\nSchnittpunkt;1,0;0,1\nx;2;0,1\nx^2;3;0,2\n{}", "y;4;0,1\n"),
    (
        "    term  estimate\n0  const         1\n1      x         2\n2    x^2         3\n{}",
        "3 y 4\n",
    ),
    (
        "Coefficients:\n            Estimate Std. Error t value\n(Intercept)  1.0  0.1  10 ***\n"
        "x            2.0  0.1  20 *\nI(x^2)       3.0  0.1  30\n{}---\nSignif. codes:  0 '***'\n",
        "y            4.0  0.1  40\n",
    ),
    (
        "   OLS Regression Results\nDep. Variable:,z   ,  R-squared:  ,   0.999\n"
        "         ,   coef   , std err ,    t    \nIntercept,    1.0000,    0.100,   10.000\n"
        "x        ,    2.0000,    0.100,   20.000\nI(x ** 2),    3.0000,    0.100,   30.000\n"
        "{}Omnibus:      , 0.5,  Durbin-Watson:     ,   2.1\n",
        "y        ,    4.0000,    0.100,   40.000\n",
    ),
    (
        "   OLS Regression Results\n==========\nDep. Variable:     z   R-squared:    0.999\n"
        "==========\n                 coef    std err          t\n----------\n"
        "Intercept      1.0000      0.100     10.000\nx              2.0000      0.100     20.000\n"
        "I(x ** 2)      3.0000      0.100     30.000\n{}==========\nOmnibus:    0.5\n",
        "y              4.0000      0.100     40.000\n",
    ),
]
ONE, TWO = "eval f.csv --at 2", "eval f.csv --variables x,y --at 2,3"


class Terms(TableTest):
    def test_one_variable_and_several_read_the_same_reports(self) -> None:
        for report, row_of_y in REPORTS:
            with self.subTest(report):
                self.assertEqual(self.run_on(report.format(""), ONE).numbers("value"), [17])
                self.assertEqual(self.run_on(report.format(row_of_y), TWO).numbers("value"), [29])

    def test_a_blank_estimate_is_invalid(self) -> None:
        for header, job in itertools.product((",0\n", ""), (ONE, TWO)):
            found = self.run_on(f"{header}x,\nIntercept,1\nx^2,3\n", f"{job} --status", status=3)
            self.assertEqual(found.column("status"), ["invalid"])

    def test_products_and_columns_of_powers(self) -> None:
        """Each is 1 + 5xy^2."""
        for table in (
            "I,J,VALUE\n0,0,1\n1,2,5\n",
            "Y,X,Coefficient\n0,0,1\n2,1,5\n",
            '"","x"\n"(Intercept)",1\n"poly(x, y, degree = 3, raw = TRUE)1.2",5\n',
            '"","x"\n"(Intercept)",1\n"poly(x, 2, raw = T)1:poly(y, 2, raw = T)2",5\n',
            "term,estimate\nconst,1\nI(x * y):y,5\n",
            "axis,term,coef\nx,1,1\nx,x y^2,5\n",
            "Konstante,x*y^2\n1,5\n",
        ):
            with self.subTest(table):
                self.assertEqual(self.run_on(table, TWO).numbers("value"), [91])

    def test_what_is_no_term_is_refused_by_name(self) -> None:
        for term, job, cause in (
            ("poly(x, 2)1", TWO, "orthogonal"),
            ("x:poly(y, 2)1", TWO, "not a product"),
            ("poly(x, y, degree = 2, raw = TRUE)1.0.1", TWO, "not a product"),
            ("poly(z, 2, raw = TRUE)1", TWO, "not a product"),
            ("log(x)", TWO, "not a product"),
            ("x (y - 1)", TWO, "not a product"),
            ("x (10^-3)", TWO, "not a product"),
            ("x^-1", TWO, "not a product"),
            ("poly(x, 2, raw = TRUE)1:poly(y, 2, raw = TRUE)2", ONE, "whole power"),
        ):
            with self.subTest(term):
                said = self.run_on(f'"","x"\n"(Intercept)",1\n"{term}",2\n', job, status=1).stderr
                self.assertIn(cause, said)
        self.assertIn("'a'", self.run_on('"","x"\n"a",1\n"b",2\n', TWO, status=1).stderr)

    def test_polynomials_that_share_few_terms(self) -> None:
        """They are read in sections. At (2, -1) every sum is exact in f64."""
        generator = random.Random(25)
        places = list(itertools.product(range(30), range(60)))
        polynomials = [generator.sample(places, generator.randint(1, 3)) for _ in range(3000)]
        rows = [
            f"{k},{k % 3},{i},{j},{k + 1}\n" for k, own in enumerate(polynomials) for i, j in own
        ]
        table = "id,group,i,j,value\n" + "".join(rows)
        sums = [
            sum((k + 1) * 2**i * (-1) ** j for i, j in own) for k, own in enumerate(polynomials)
        ]
        job = "eval f.csv --variables x,y"
        self.write("log.csv", "id,x,y\n" + "".join(f"{k},2,-1\n" for k in range(3000)))
        for options, expected in (
            ("--at 2,-1 --verify", sums),
            ("--at 2,-1 --where group=1", sums[1::3]),
            ("--points log.csv --pair", sums),
            ("--points log.csv --key id", sums),
        ):
            with self.subTest(options):
                self.assertEqual(self.run_on(table, f"{job} {options}").numbers("value"), expected)

    def test_no_row_is_as_long_as_all_the_terms(self) -> None:
        """With one list of terms for all rows, this table would have 3.6e9 numbers."""
        rows = "".join(f"{k},{k // 250},{k % 250},{k}\n" for k in range(60_000))
        found = self.run_on(
            f"sensor,i,j,value\n{rows}", "eval f.csv --variables x,y --at 1,1 --stats"
        )
        self.assertEqual(found.lines[1], "60000,0,59999,29999.5,0")
