"""The command on a machine with no OpenCL platform."""

from support import CommandTest, Result

JOB = ["eval", "-p", "2,-6,2,-1", "--at", "3"]


class WithoutOpenclTest(CommandTest):
    def run_without(self, *words: str, status: int = 0) -> Result:
        return self.horner(
            *words, status=status, environment={"OCL_ICD_VENDORS": str(self.directory)}
        )

    def test_devices_says_why_there_is_none(self) -> None:
        result = self.run_without("devices")
        self.assertEqual(result.column("backend"), ["cpu", "reference"])
        self.assertIn("no OpenCL device", result.stderr)

    def test_a_forced_backend_is_an_error(self) -> None:
        result = self.run_without(*JOB, "--backend", "opencl", status=1)
        self.assertEqual(result.stdout, "")
        self.assertIn("OpenCL", result.stderr)

    def test_auto_falls_back_and_says_so(self) -> None:
        result = self.run_without(*JOB, "--device", "0")
        self.assertEqual(result.column("value"), ["5"])
        self.assertIn("on the CPU", result.stderr)
