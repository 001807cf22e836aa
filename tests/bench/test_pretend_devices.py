"""`horner bench` on the GPUs of pretend_devices.c, whose speed and faults are known."""

from xml.etree import ElementTree

from support import CommandTest

BRIEF = ("bench", "--seconds", "0.02", "--memory", "1", "--only", "points", "--degrees", "5")
TUNE = (*BRIEF, "--tune", "--device", "0")


class PretendDevices(CommandTest):
    def points(self, fault, status):
        """The rows of the job, by backend, device and precision."""
        options = "--threads", "1", "--csv", "--svg", "speed.svg"
        result = self.horner(
            *BRIEF, *options, status=status, environment={"HORNER_TEST_FAULT": fault}
        )
        ElementTree.parse(self.directory / "speed.svg")
        rows = [row for row in result.rows if row["job"] == "points"]
        return result, {row["backend"] + row["device"] + row["precision"]: row for row in rows}

    def test_each_device_runs_in_the_precisions_that_it_has(self):
        result, rows = self.points("", 0)
        self.assertEqual(list(rows)[:4], ["opencl0f64", "opencl0f32", "opencl1f32", "cpuf64"])
        self.assertIn("opencl 1 (Pretend B) has no f64", result.stderr)
        self.assertEqual(rows["opencl0f64"]["name"], "Pretend <A>, large")
        self.assertEqual(float(rows["opencl0f64"]["gflops"]), 10)  # 10 operations a nanosecond
        self.assert_refused(*BRIEF, "--device", 1, "--precision", "f64", status=1, naming="f32")

    def test_a_wrong_result_gets_no_figure(self):
        result, rows = self.points("wrong", 4)
        self.assertIn("opencl 0, f64, points of degree 5: verification failed", result.stderr)
        for name, row in rows.items():
            wrong = name.startswith("opencl0")
            self.assertEqual(row["verified"], "wrong" if wrong else "ok")
            self.assertEqual(row["rows_per_second"] == "", wrong)

    def test_a_lost_device_does_not_stop_the_others(self):
        result, rows = self.points("lost", 1)
        self.assertIn("opencl 0, f64, points", result.stderr)
        self.assertEqual(list(rows)[:2], ["opencl1f32", "cpuf64"])

    def test_tuning_finds_the_best_setting_and_keeps_other_keys(self):
        result = self.horner(*TUNE, environment={"HORNER_OPENCL": "chains=2, staging=1"})
        self.assertRegex(result.stdout, r"group=512 +cannot run")
        self.assertIn("3.00 times as fast", result.stdout)
        self.assertEqual(result.lines[-1], "    export HORNER_OPENCL=staging=1,chains=8,group=64")

    def test_tuning_leaves_the_best_setting_alone(self):
        result = self.horner(*TUNE, environment={"HORNER_OPENCL": "chains=8,group=64"})
        self.assertIn("Leave HORNER_OPENCL as it is", result.lines[-1])

    def test_a_faulty_device_is_not_tuned(self):
        for fault, status in (("wrong", 4), ("lost", 1)):
            result = self.horner(*TUNE, status=status, environment={"HORNER_TEST_FAULT": fault})
            self.assertNotIn("export", result.stdout)
