"""horner verify on a machine with no OpenCL device."""

from support import CommandTest, narrowest_instruction_set

CHECKS = [
    *["points", "grid", "pairs", "crossed", "surface", "statistics", "derivatives", "bounds"],
    *["compensated", "rounded", "complex", "slope", "split", "solve", "aberth", "deflation"],
    *["series", "curves", "variables", "maps"],
]


class VerifyTest(CommandTest):
    def verify(self, *options, status=0):
        no_drivers = {"OCL_ICD_VENDORS": str(self.directory)}
        return self.horner("verify", *options, status=status, environment=no_drivers)

    def test_quick_checks_every_backend_in_both_precisions(self):
        result = self.verify("--quick")
        self.assertEqual(
            result.lines[0],
            "backend,device,name,precision,check,cases,rows,mismatches,difference,bound_used,status",
        )
        self.assertIn("no OpenCL device", result.stderr)
        self.assertEqual(set(result.column("status")), {"ok"})
        self.assertEqual(set(result.column("backend")), {"cpu", "reference"})
        self.assertLessEqual(max(result.numbers("bound_used")), 1)
        self.assertIn(narrowest_instruction_set(), result.column("name"))
        for name in set(result.column("name")):
            rows = [row for row in result.rows if row["name"] == name]
            self.assertEqual([row["check"] for row in rows], CHECKS * 2)
            self.assertEqual({row["precision"] for row in rows}, {"f64", "f32"})
            self.assertIn(sum(int(row["cases"]) for row in rows), range(200, 1000))

    def test_a_full_check_has_more_cases_and_the_same_table_for_any_thread_count(self):
        options = ["--backend", "cpu", "--precision", "f32", "--check", "bounds"]
        full = self.verify(*options, "--threads", 1)
        self.assertEqual(
            {(row["precision"], row["check"]) for row in full.rows}, {("f32", "bounds")}
        )
        self.assertGreater(min(full.numbers("cases")), 1000)
        self.assertEqual(self.verify(*options, "--threads", 3).stdout, full.stdout)

    def test_a_device_that_is_asked_for_must_exist(self):
        for options in [("--backend", "opencl"), ("--device", "0")]:
            result = self.verify("--quick", *options, status=1)
            self.assertEqual(result.stdout, "")
            self.assertIn("no OpenCL device", result.stderr)

    def test_bad_usage(self):
        self.assert_refused("verify", "--check", "roots", status=2, naming=["roots", "aberth"])
        self.assert_refused(
            "verify", "--backend", "cpu", "--device", "0", status=2, naming="--device"
        )
