"""horner verify on OpenCL. Each kernel takes a build, so only one check is run."""

from support import CommandTest


class DeviceTest(CommandTest):
    def test_a_device_is_checked_under_its_own_name(self):
        device = self.horner("devices").rows[0]
        self.assertEqual(device["backend"], "opencl")
        result = self.horner("verify", "--quick", "--device", 0, "--check", "points", "--verbose")
        self.assertEqual(set(result.column("name")), {device["name"]})
        f64 = "ok" if "f64" in device["precisions"] else "skipped"
        self.assertEqual(result.column("status"), [f64, "ok"])
        self.assertIn("backend: opencl", result.stderr)

    def test_an_unknown_device_is_refused(self):
        self.assert_refused("verify", "--device", "abacus", status=1, naming="abacus")
