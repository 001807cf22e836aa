"""The kernel for basins on OpenCL."""

from support import CommandTest


class DeviceTest(CommandTest):
    def test_basins_have_the_bytes_of_the_reference(self):
        for backend in ["opencl", "reference"]:
            options = ["--basins", "--size", "70x33", "--backend", backend]
            self.horner("plot", "-p", "x^3 - 2x + 2", *options, "-o", f"{backend}.png")
        self.assertEqual(*[(self.directory / name).read_bytes() for name in self.files()])
