"""horner-mpi on this machine, over shared memory."""

from __future__ import annotations

import os
import subprocess

import numpy as np

from support import HORNER, PATIENCE, CommandTest, rows_done

HORNER_MPI = HORNER + "-mpi"
LAUNCHER = os.environ.get("HORNER_MPIEXEC", "mpiexec")
OPEN_MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "1",
    # Open MPI itself leaves memory allocated at exit.
    "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0",
}
GRID_JOB = ["eval", "-p", "x^400 - x + 1", "--grid", "-1:1:1000003", "--backend", "cpu"]


class MpiTest(CommandTest):
    def launch(
        self, ranks: int, *words: str, last_rank_runs: str = "", **environment: str
    ) -> subprocess.CompletedProcess[str]:
        """`last_rank_runs` is shell text that stands before the last rank's command."""
        command = [LAUNCHER, "-n", str(ranks - bool(last_rank_runs)), HORNER_MPI, *words]
        if last_rank_runs:
            command += [
                ":",
                "-n",
                "1",
                "sh",
                "-c",
                f'{last_rank_runs} "$0" "$@"',
                HORNER_MPI,
                *words,
            ]
        return subprocess.run(
            command,
            cwd=self.directory,
            env={**os.environ, **OPEN_MPI_SETTINGS, **environment},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=False,
        )

    def assert_same_bytes(self, ranks: int, *words: str, status: int = 0) -> str:
        result = self.launch(ranks, *words, "-o", "many.npy")
        self.assertEqual(result.returncode, status, result.stderr)
        self.horner(*words, "-o", "one.npy", status=status)
        self.assertTrue(
            (self.directory / "many.npy").read_bytes() == (self.directory / "one.npy").read_bytes()
        )
        self.assertEqual([name for name in self.files() if name.startswith("many")], ["many.npy"])
        return result.stderr

    def test_ranks_share_grids_in_several_variables(self) -> None:
        job = "-p", "x + x*y^2/8", "-p", "y - x^3/9", "--variables", "x,y", "--backend", "cpu"
        for command in "eval", "solve":
            self.assert_same_bytes(2, command, *job, "--grid", "-1:1:101", "--grid", "0:1:37")

    def test_a_grid_on_one_and_three_ranks(self) -> None:
        for ranks in (1, 3):
            self.assertEqual(self.assert_same_bytes(ranks, *GRID_JOB), "")

    def test_roots_of_an_array_on_two_ranks(self) -> None:
        rows = np.random.default_rng(1).normal(size=(301, 6))
        rows[-1, 0] = np.nan
        np.save(self.directory / "p.npy", rows)
        notes = self.assert_same_bytes(2, "roots", "p.npy", "--verify", status=3)
        self.assertEqual(notes.count("1 of 301 rows failed"), 1)

    def test_more_ranks_than_rows(self) -> None:
        self.assert_same_bytes(4, "solve", "-p", "x^3 + x", "--equals", "1,2,3")

    def test_statistics_are_combined_exactly(self) -> None:
        self.assertEqual(
            self.launch(4, *GRID_JOB, "--stats").stdout, self.horner(*GRID_JOB, "--stats").stdout
        )

    def test_bad_usage_is_said_once(self) -> None:
        result = self.launch(2, *GRID_JOB)
        self.assertEqual((result.returncode, result.stderr.count("-o FILE.npy or --stats")), (2, 1))

    def test_a_rank_that_cannot_read_fails_the_job(self) -> None:
        np.save(self.directory / "p.npy", np.ones((4, 3)))
        (self.directory / "empty").mkdir()
        result = self.launch(2, "roots", "p.npy", "-o", "many.npy", last_rank_runs="cd empty; exec")
        self.assertEqual(result.returncode, 1)
        self.assertIn("rank 1: p.npy", result.stderr)
        self.assertEqual(self.files(), ["empty", "p.npy"])

    def test_ranks_that_read_different_files_fail_the_job(self) -> None:
        (self.directory / "other").mkdir()
        np.save(self.directory / "p.npy", np.ones((4, 3)))
        np.save(self.directory / "other" / "p.npy", np.ones((5, 3)))
        job = ["eval", "p.npy", "--at", "1", "--stats"]
        result = self.launch(2, *job, last_rank_runs="cd other; exec")
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertIn("rank 1: its input differs", result.stderr)

    def test_a_rank_that_cannot_write_leaves_the_old_file_or_a_run_to_resume(self) -> None:
        job = ["eval", "-p", "x^400 - x + 1", "--grid", "-1:1:4e6", "--backend", "cpu"]
        limit = "ulimit -f 40000; exec"  # 20 MB, in blocks of 512 bytes
        old = self.write("many.npy", "old")
        self.assertEqual(self.launch(2, *job, "-o", "many.npy", last_rank_runs=limit).returncode, 1)
        self.assertEqual((self.files(), old.read_text()), (["many.npy"], "old"))

        self.assertEqual(
            self.launch(2, *job, "-o", "many.npy", "--resume", last_rank_runs=limit).returncode, 1
        )
        self.assertGreater(rows_done(self.directory / "many.npy.checkpoint"), 0)
        self.assertIn("resuming", self.assert_same_bytes(3, *job, "--resume"))

    def test_long_paths_and_colons(self) -> None:
        job = ["eval", "-p", "2x", "--grid", "0:9:10", "--backend", "cpu", "-o"]
        (self.directory / ("d" * 200)).mkdir()
        # Open MPI has two implementations of files: its own, and ROMIO.
        for name, files in ((f"{'d' * 200}/{'n' * 251}.npy", "^romio321"), ("12:30.npy", "^ompio")):
            result = self.launch(2, *job, name, OMPI_MCA_io=files)
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertEqual(list(np.load(self.directory / name)), list(range(0, 20, 2)))

    def test_a_terminated_job_on_a_device_leaves_nothing(self) -> None:
        if "opencl" not in self.horner("devices").column("backend"):
            self.skipTest("there is no OpenCL device")
        job = ["eval", "-p", "x^100000", "--grid", "0:1:1e8", "--backend", "opencl", "-o", "a.npy"]
        wait = "until ls *.partial; do sleep 0.05; done; sleep 0.5"
        killer = f"({wait}; kill $$) >/dev/null 2>&1 & exec"
        self.assertNotEqual(self.launch(2, *job, last_rank_runs=killer).returncode, 0)
        self.assertEqual(self.files(), [])

    def test_a_killed_rank_leaves_no_array(self) -> None:
        job = ["eval", "-p", "x^1000000", "--grid", "0:1:1e8", "--backend", "cpu", "-o", "many.npy"]
        # The rank's own shell kills it as soon as the partial file is there.
        wait = "until ls *.partial; do sleep 0.05; done; sleep 0.2"
        killer = f"({wait}; kill -9 $$) >/dev/null 2>&1 & exec"
        self.assertNotEqual(self.launch(2, *job, last_rank_runs=killer).returncode, 0)
        for name in self.files():
            self.assertTrue(name.endswith(".partial"))
            self.assertNotIn(b"NUMPY", (self.directory / name).read_bytes()[:8])
