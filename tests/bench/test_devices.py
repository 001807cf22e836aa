"""`horner bench` on an OpenCL device. Nothing here depends on how fast it is."""

import os
import re

from support import CommandTest

BRIEF = ("bench", "--seconds", "0.02", "--memory", "1", "--precision", "f64", "--degrees", "5")


class Devices(CommandTest):
    def setUp(self):
        super().setUp()
        devices = [
            row
            for row in self.horner("devices").rows
            if row["backend"] == "opencl" and "f64" in row["precisions"]
        ]
        if not devices and not os.environ.get("CI"):
            self.skipTest("there is no OpenCL device")
        self.device = devices[0]

    def test_start_up_transfer_and_kernel_time_are_apart(self):
        options = "--device", self.device["name"], "--only", "points,running,afresh", "--csv"
        rows = self.horner(*BRIEF, *options, environment={"HORNER_OPENCL": "staging=1"}).rows
        self.assertEqual(len(rows), 6)
        for row in rows:
            self.assertEqual((row["backend"], row["device"]), ("opencl", self.device["device"]))
            self.assertEqual((row["name"], row["verified"]), (self.device["name"], "ok"))
            self.assertGreater(float(row["kernel_seconds"]), 0)
            self.assertGreater(float(row["transfer_seconds"]), 0)
        self.assertGreater(float(rows[0]["startup_seconds"]), 0)

    def test_an_unknown_device_is_an_error(self):
        self.assert_refused(*BRIEF, "--device", "no such", status=1, naming="no such")

    def test_tuning_tries_each_key_and_keeps_the_others(self):
        options = "--device", self.device["device"], "--only", "points", "--tune"
        base = {"HORNER_OPENCL": "chains=1,launch_ms=50"}
        text = self.horner(*BRIEF, *options, environment=base).stdout
        trials = re.findall(r"^(\S+=\S+) +[\d.e+-]+ +[\d.]+$", text, re.MULTILINE)
        for key in ("lanes", "chains", "group"):
            self.assertGreater(len(set(re.findall(rf"{key}=\d+", " ".join(trials)))), 2)
        for trial in trials:
            self.assertEqual((trial.count("launch_ms=50"), trial.count("chains=")), (1, 1))
        advice = re.search(r"export HORNER_OPENCL=(\S+)\n$|Leave HORNER_OPENCL as it is.\n$", text)
        self.assertIn(advice[1], [None, *trials])
