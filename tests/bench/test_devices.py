"""`horner bench` on an OpenCL device. Nothing here depends on how fast it is."""

import os

from support import CommandTest

BRIEF = ("bench", "--seconds", "0.02", "--memory", "1", "--precision", "f32", "--degrees", "5")


class Devices(CommandTest):
    def setUp(self):
        super().setUp()
        devices = [row for row in self.horner("devices").rows if row["backend"] == "opencl"]
        if not devices and not os.environ.get("CI"):
            self.skipTest("there is no OpenCL device")
        self.device = devices[0]

    def test_start_up_transfer_and_kernel_time_are_apart(self):
        options = "--device", self.device["name"], "--only", "afresh", "--csv"
        rows = self.horner(*BRIEF, *options, environment={"HORNER_OPENCL": "staging=1"}).rows
        self.assertEqual(len(rows), 4)
        for row in rows:
            self.assertEqual((row["backend"], row["device"]), ("opencl", self.device["device"]))
            self.assertEqual((row["name"], row["verified"]), (self.device["name"], "ok"))
            self.assertGreater(float(row["kernel_seconds"]), 0)
            self.assertGreater(float(row["transfer_seconds"]), 0)
        self.assertGreater(float(rows[-1]["startup_seconds"]), 0)

    def test_an_unknown_device_is_an_error(self):
        self.assert_refused(*BRIEF, "--device", "no such", status=1, naming="no such")
