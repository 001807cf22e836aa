"""--verify against a library that gets one row wrong; see faulty_library.c."""

from support import CommandTest, Result

JOB = ["-p", "x^3 + x", "--grid", "1:2:50"]


class MismatchTest(CommandTest):
    def run_with(self, fault: str, *words: str, status: int = 4) -> Result:
        return self.horner(*words, status=status, environment={"HORNER_TEST_FAULT": fault})

    def test_the_fault_alone_is_the_cause(self) -> None:
        for command in ("eval", "solve", "roots"):
            self.horner(command, *JOB, "--stats", "--verify")
            self.run_with("number", command, *JOB, "--stats", status=0)

    def test_a_wrong_row_is_caught(self) -> None:
        for command in ("eval", "solve", "roots", "roots --real"):
            for fault in ("number", "status"):
                for options in ("--verify", "--verify=all", "--verify --stats --quiet"):
                    with self.subTest(f"{command} {options}: {fault}"):
                        result = self.run_with(fault, *command.split(), *JOB, *options.split())
                        self.assertIn("mismatch", result.stderr)
                        self.assertNotIn("\n2,", result.stdout)

    def test_the_report_names_the_row_and_the_difference(self) -> None:
        # The sample leaves out most of these rows, but never the last.
        notes = self.run_with("number", "eval", *JOB[:-1], "1:2:10000", "--verify").stderr
        self.assertIn(f"largest difference is {2**-20}, in row 9999", notes)
        self.assertIn(f"gave {10 + 2**-20} (ok), and the reference backend 10 (ok)", notes)

    def test_an_exact_row_that_depends_on_its_batch_is_caught(self) -> None:
        job = ["digits", "-p", "x^2 - 2", "-p", "x^2 - 3", "--digits", "5", "--threads", "2"]
        self.assertIn("verified 2 of 2 rows", self.horner(*job, "--verify").stderr)
        result = self.run_with("number", *job, "--verify")
        self.assertEqual(result.stdout, "")
        self.assertIn("row 0", result.stderr)

    def test_no_file_holds_wrong_numbers(self) -> None:
        for output in ("a.csv", "a.npy", "a.npy --resume"):
            self.run_with("number", "eval", *JOB, "--verify", "-o", *output.split())
            self.assertEqual(self.files(), [])
