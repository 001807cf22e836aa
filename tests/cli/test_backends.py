"""The running options: devices, forced backends, fallback and --verify."""

from support import CommandTest

JOB = ["-p", "0.3,-1.7,0.1,2.9", "--grid", "-2:2:5001"]


class WithOpenclTest(CommandTest):
    def test_devices(self) -> None:
        result = self.horner("devices")
        self.assertEqual(result.column("backend")[0], "opencl")
        self.assertEqual(result.column("backend")[-2:], ["cpu", "reference"])
        name = result.column("name")[0]
        for device in ("0", name[:8]):
            notes = self.horner("eval", *JOB, "--device", device, "--stats", "--verbose").stderr
            self.assertIn(f"backend: opencl ({name}", notes)

    def test_every_backend_writes_the_same_table(self) -> None:
        tables = {
            self.horner("eval", *JOB, "--backend", backend).stdout
            for backend in ("auto", "opencl", "cpu", "reference")
        }
        self.assertEqual(len(tables), 1)

    def test_verification_reports_the_largest_difference(self) -> None:
        notes = self.horner("eval", *JOB, "--backend", "opencl", "--stats", "--verify=all").stderr
        self.assertRegex(notes, r"verified 5001 of 5001 rows .* largest difference 0\n")
        notes = self.horner("solve", *JOB, "--backend", "opencl", "--stats", "--verify").stderr
        self.assertRegex(notes, r"verified 2\d\d\d of 5001 rows .* largest difference ")

    def test_an_unknown_device_is_an_error(self) -> None:
        self.assert_refused(
            "eval", *JOB, "--backend", "opencl", "--device", "99", status=1, naming="99"
        )
