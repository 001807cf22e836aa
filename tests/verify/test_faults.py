"""horner verify catches each kind of wrong result. The command here is the one of faults.c."""

from support import CommandTest, narrowest_instruction_set


class FaultTest(CommandTest):
    def verify(self, fault, check, status, backend="cpu"):
        options = ["--quick", "--precision", "f64", "--backend", backend, "--check", check]
        return self.horner(
            "verify", *options, status=status, environment={"HORNER_TEST_FAULT": fault}
        )

    def test_without_a_fault_it_passes(self):
        self.assertEqual(set(self.verify("none", "points", 0).column("status")), {"ok"})

    def test_exact_arithmetic_shows_a_fault_that_the_reference_shares(self):
        for fault, check, cause in [
            ("value", "points", "the value is wrong"),
            ("value", "grid", "the value is wrong"),
            ("value", "pairs", "the value is wrong"),
            ("value", "crossed", "the value is wrong"),
            ("value", "complex", "the error exceeds its bound"),
            ("value", "surface", "the error exceeds its bound"),
            ("value", "split", "the error exceeds its bound"),
            ("not-a-number", "points", "the value is wrong"),
            ("unwritten", "points", "the status is wrong"),
            ("status", "points", "the status is wrong"),
            ("derivative", "derivatives", "a derivative is wrong"),
            ("narrow-bound", "bounds", "the error exceeds its bound"),
            ("wide-bound", "bounds", "the bound is too wide"),
            ("rounding", "compensated", "the error exceeds its bound"),
            ("rounding", "rounded", "not correctly rounded"),
            ("summary", "statistics", "the summary"),
            ("slope", "slope", "the slope is wrong"),
            ("root", "solve", "no root is within the error"),
            ("tolerance", "solve", "above the tolerance"),
            ("no-root", "solve", "there is a root"),
            ("root", "aberth", "no root is within the error"),
            ("count", "deflation", "the number of roots is wrong"),
            ("multiplicity", "deflation", "multiplicity"),
            ("twice", "deflation", "a root is missing"),
            ("value", "variables", "the error exceeds its bound"),
            ("root", "maps", "no solution is within the error"),
        ]:
            with self.subTest(fault=fault, check=check):
                result = self.verify(fault, check, 4, backend="reference")
                self.assertEqual(result.column("status"), ["mismatch"])
                self.assertIn(cause, result.stderr)

    def test_a_solution_beyond_a_fold_is_found_out(self):
        job = "solve", "-p", "x - x^3/4", "-p", "y", "--variables", "x,y", "--guess", "1.6,0"
        fault = {"HORNER_TEST_FAULT": "fold"}
        result = self.horner(*job, "--equals", "0.7,0", "--verify", status=4, environment=fault)
        self.assertIn("a fold lies between", result.stderr)

    def test_a_wrong_f32_solution_is_not_taken_for_another_branch(self):
        job = "solve -p x-x^3/4 -p y --variables x,y --equals 0.7,0 --anywhere --precision f32"
        fault = {"HORNER_TEST_FAULT": "f32-solution"}
        result = self.horner(*job.split(), "--verify=all", status=4, environment=fault)
        self.assertIn("mismatch in 1 of", result.stderr)

    def test_one_wrong_bit_in_one_row_is_found_and_described(self):
        result = self.verify("value-bit", "points", 4)
        self.assertEqual(set(result.column("mismatches")), {"1"})
        self.assertTrue(all(0 < each < 1e-12 for each in result.numbers("difference")))
        self.assertRegex(
            result.stderr,
            rf"cpu \({narrowest_instruction_set()}\), f64, check points: the bits differ from "
            r"those of the reference, "
            r"first in row 210 of 211, degree 6, polynomial \S+, point \S+: it gave",
        )

    def test_solvers_must_share_their_bits(self):
        if len(self.verify("none", "points", 0).rows) == 1:
            self.skipTest("this processor has one instruction set")
        result = self.verify("error-bit", "solve", 4)
        self.assertEqual(
            [row["name"] for row in result.rows if row["status"] != "ok"], ["baseline"]
        )
        self.assertIn("the bits differ from those of the cpu backend", result.stderr)

    def test_a_call_that_fails_is_no_success(self):
        result = self.verify("refusal", "points", 1)
        self.assertEqual(set(result.column("status")), {"failed"})
        self.assertIn("could not run", result.stderr)


class VerifyOptionTest(CommandTest):
    """Each job has one row, which the fault spoils on the reference too, so the two agree."""

    def test_ball_arithmetic_shows_a_fault_that_the_reference_shares(self):
        pieces = self.directory / "pieces.csv"
        pieces.write_text("lo,hi,c0,c1,c2\n0,1,0,0.3,0\n1,2,0.2,0,0.1\n")
        functions = ["-p x^3+0.1x", f"{pieces} --piecewise lo,hi"]
        jobs = [
            (fault, f"{command} {function} {options}", cause)
            for function in functions
            for fault, command, options, cause in [
                ("narrow-bound", "eval", "--at 1.7 --bound", "the error exceeds its bound"),
                ("value", "eval", "--at 1.7", "the error exceeds its bound"),
                ("rounding", "eval", "--at 1.7 --accuracy rounded", "but the"),
                ("out-of-range", "eval", "--at 1.7", "a piece holds the point"),
                ("root", "solve", "--equals 0.5", "no root is within the error"),
                ("narrow-error", "solve", "--equals 0.5", "no root is within the error"),
                ("no-root", "solve", "--equals 0.5", "there is a root"),
            ]
        ]
        matrix = self.directory / "matrix.csv"
        matrix.write_text("1,2,3\n4,5,6\n")
        surface = f"eval {matrix} --order asc --surface --grid 0.3:0.3:1 --grid 0.7:0.7:1"
        roots = "roots -p x^3-2x-5 --equals 0 --accuracy fast"
        jobs += [
            ("value", surface, "the error exceeds its bound"),
            ("no-root", "solve -p x^2-2x+1 --equals 0", "there is a root"),  # no change of sign
            ("root", roots, "no root is within the error"),
            ("no-root", roots, "there is a root"),
            ("count", roots, "the number of roots is wrong"),
            ("multiplicity", roots, "multiplicity"),
            ("twice", roots, "a root is missing"),
        ]
        for fault, job, cause in jobs:
            words = [*job.split(), "--backend", "cpu", "--verify"]
            with self.subTest(fault=fault, job=job):
                self.assertIn("ball arithmetic confirmed a sample", self.horner(*words).stderr)
                result = self.horner(*words, status=4, environment={"HORNER_TEST_FAULT": fault})
                self.assertIn("mismatch with ball arithmetic", result.stderr)
                self.assertIn(cause, result.stderr)
