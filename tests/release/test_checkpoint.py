"""A run that an earlier release began is finished by this one."""

from __future__ import annotations

import gzip

import numpy as np
from jobs import RECORDS, RESUMED_INPUTS, RESUMED_JOBS

from support import CommandTest, rows_done

VERSIONS = {"1.0": 1, "1.1": 2}


class CheckpointTest(CommandTest):
    def assert_resumes(self, release: str, name: str, status: int) -> str:
        for file, text in RESUMED_INPUTS.items():
            self.write(file, text)
        checkpoint = (RECORDS / release / f"{name}.checkpoint").read_bytes()
        self.assertTrue(checkpoint.startswith(b"horner-checkpoint %d" % VERSIONS[release]))
        done = rows_done(self.write("out.npy.checkpoint", checkpoint))
        partial = gzip.decompress((RECORDS / release / f"{name}.partial.gz").read_bytes())
        self.write("out.npy.partial", partial)
        words = RESUMED_JOBS[release][name].split()
        resumed = self.horner(*words, "-o", "out.npy", "--resume", status=status)
        self.assertGreater(done, 0)
        self.assertIn(f"resuming at row {done} ", resumed.stderr)
        self.horner(*words, "-o", "whole.npy", status=status)
        found, whole = (np.load(self.directory / file) for file in ("out.npy", "whole.npy"))
        np.testing.assert_array_equal(found, whole)
        self.assertTrue(np.isfinite(found.reshape(-1, 2 if name == "map" else 1)[done:]).any())
        return resumed.stderr

    def test_evaluation_with_its_count_of_failed_rows(self) -> None:
        self.assertIn("600000 invalid", self.assert_resumes("1.0", "eval", status=3))

    def test_solving_pieces(self) -> None:
        self.assert_resumes("1.0", "solve", status=0)

    def test_clamped_rows_of_a_spline_and_a_series(self) -> None:
        for name in "spline", "series":
            with self.subTest(name):
                self.setUp()
                self.assert_resumes("1.1", name, status=0)

    def test_a_map_with_rows_beyond_its_fold(self) -> None:
        self.assertIn("beyond-fold", self.assert_resumes("1.1", "map", status=3))
