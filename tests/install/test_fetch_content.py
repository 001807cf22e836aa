"""The example as a project that fetches horner's source from a git URL."""

import shutil

from outside import EXAMPLE_OUTPUT, QUICK_BUILD, OutsideTest


class FetchContent(OutsideTest):
    def test_the_example_runs_on_opencl_after_the_source_is_deleted(self):
        repository = self.publish_source()
        url = f"-DHORNER_GIT={repository.as_uri()}"
        self.call("cmake", "-S", self.example_on_opencl(), "-B", "project", url, *QUICK_BUILD)
        self.call("cmake", "--build", "project", "--parallel", 2)
        built = self.folder / "project/_deps/horner-build"
        self.assertFalse((built / "horner").exists() or (built / "tests").exists())
        shutil.rmtree(repository)
        shutil.rmtree(self.folder / "project/_deps/horner-src")
        self.assertEqual(self.call("project/example"), EXAMPLE_OUTPUT)
