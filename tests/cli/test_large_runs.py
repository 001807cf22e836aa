"""Grids of any size: memory, refusals, progress and --resume."""

from __future__ import annotations

import os
import pty
import random
import re
import resource
import select
import signal
import subprocess
import time

from support import HORNER, PATIENCE, CommandTest, rows_done


def compensated_job(terms: int) -> list[str]:
    """It writes 16 MB."""
    ones = ",".join(["1"] * terms)
    return ["eval", "-p", ones, "--grid", "-1:1:2e6", "--accuracy", "compensated"]


# Enough terms that the rows come in several blocks.
QUICK_JOB = compensated_job(40)
# Costly rows leave time to interrupt the run. The sanitizers make each term ten times as costly.
SLOW_JOB = QUICK_JOB if os.environ.get("HORNER_SANITIZE") else compensated_job(400)


class SizeTest(CommandTest):
    def peak_kilobytes(self, *words: str) -> int:
        with subprocess.Popen([HORNER, *words], stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        self.assertEqual(status, 0)
        return usage.ru_maxrss

    def test_memory_does_not_follow_the_grid(self) -> None:
        (self.directory / "null.npy").symlink_to(os.devnull)
        for output in (["--stats"], ["-o", str(self.directory / "null.npy")]):
            job = ["eval", "-p", "1,2", "--backend", "cpu", *output, "--grid"]
            small, large = (self.peak_kilobytes(*job, f"0:1:{count}") for count in (5e6, 5e7))
            # Even one byte a row would add 45 MB.
            self.assertLess(large - small, 20_000)

    def test_a_trillion_points_start_at_once(self) -> None:
        with subprocess.Popen(
            [HORNER, "eval", "-p", "x", "--grid", "0:999999999999:1e12"], stdout=subprocess.PIPE
        ) as process:
            assert process.stdout is not None
            lines = [process.stdout.readline() for _ in range(3)]
            process.stdout.close()
        self.assertEqual(lines, [b"x,value\n", b"0,0\n", b"1,1\n"])

    def test_a_run_that_cannot_fit_is_refused(self) -> None:
        for output in ("a.npy", "a.csv", "a.npy --resume", "a.csv --exact"):
            words = f"eval -p x --grid 0:1:9e15 -o {output}".split()
            self.assert_refused(*words, status=1, naming="free")
            self.assertEqual(self.files(), [])


class TerminalTest(CommandTest):
    def on_terminal(self, *words: str, until: str) -> tuple[str, int | None]:
        """What a terminal shows until a pattern appears, and the exit status if the run ended."""
        ours, theirs = pty.openpty()
        shown = ""
        with subprocess.Popen([HORNER, *words], stdout=theirs, stderr=theirs) as process:
            deadline = time.monotonic() + PATIENCE
            while not re.search(until, shown) and time.monotonic() < deadline:
                if select.select([ours], [], [], 1)[0]:
                    shown += os.read(ours, 4096).decode()
            try:
                status = process.wait(0.01 if "\x1b[K" in shown else 60)
            except subprocess.TimeoutExpired:
                status = None
            process.kill()
        os.close(ours)
        os.close(theirs)
        return shown, status

    def test_a_billion_lines_are_refused(self) -> None:
        for job in ("eval -p x", "eval -p x --exact", "solve -p x", "roots -p x"):
            shown, status = self.on_terminal(*job.split(), "--grid", "0:1:1e9", until="help")
            self.assertEqual(status, 2)
            self.assertIn("1000000000 lines", shown)

    def test_a_long_job_shows_progress(self) -> None:
        line = r"\d+\.\d% done, [\d.]+[kMG]? rows/s, [\d:]+ left"
        job = "eval -p 1,2,3 --grid 0:1:1e14 --stats --threads 1 --backend cpu"
        self.assertRegex(self.on_terminal(*job.split(), until=line)[0], line)

    def test_one_long_row_shows_the_time_and_no_share(self) -> None:
        job = "roots -p x^90000+x+1 --stats --threads 1 --backend reference"
        shown, _ = self.on_terminal(*job.split(), until="computing for 0:01")
        self.assertIn("computing for 0:01", shown)
        self.assertNotIn("%", shown)

    def test_a_picture_is_not_poured_out(self) -> None:
        shown, status = self.on_terminal("plot", "-p", "x", until="help")
        self.assertEqual(status, 2)
        self.assertIn("-o FILE.svg", shown)

    def test_control_characters_are_masked(self) -> None:
        table = self.write("t.csv", "id\x1b[1m,c0,c1\né\x1b]a\x07\x9b2J,1,2\n")
        shown, _ = self.on_terminal("eval", str(table), "--at", "1", until="1,3")
        self.assertEqual(shown.split(), ["id?[1m,poly,x,value", "é?]a???2J,0,1,3"])
        self.assertIn("\x1b]a\x07\x9b", self.horner("eval", table, "--at", "1").stdout)
        self.assert_refused("eval", "a\x1b\x9b.csv", "--at", "1", status=1, naming="a???.csv")

    def test_a_short_job_shows_none(self) -> None:
        shown, status = self.on_terminal("eval", "-p", "1,2", "--at", "1", until="1,3")
        self.assertEqual((shown.split(), status), (["x,value", "1,3"], 0))


class ResumeTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.output = ["-o", "out.npy", "--resume"]
        self.checkpoint = self.directory / "out.npy.checkpoint"

    def start(self, *words: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [HORNER, *words, *self.output], cwd=self.directory, stderr=subprocess.DEVNULL
        )

    def stop_at_size(self, size: int, *words: str) -> None:
        """Runs a job that fails, as on a full disk, when its file reaches `size` bytes."""
        result = subprocess.run(
            [HORNER, *words, *self.output],
            cwd=self.directory,
            capture_output=True,
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        )
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn(b"the same command continues", result.stderr)
        self.assertGreater(rows_done(self.checkpoint), 0)

    def assert_finishes_like_an_unbroken_run(self, *words: str, status: int = 0) -> str:
        resumed = self.horner(*words, *self.output, status=status)
        self.horner(*words, "-o", "whole.npy", status=status)
        self.assertEqual([name for name in self.files() if "npy" in name], ["out.npy", "whole.npy"])
        self.assertTrue(
            (self.directory / "out.npy").read_bytes() == (self.directory / "whole.npy").read_bytes()
        )
        return resumed.stderr

    def test_kills_at_random_moments(self) -> None:
        started = time.monotonic()
        self.horner(*SLOW_JOB, "-o", "whole.npy")
        seconds = time.monotonic() - started
        whole = (self.directory / "whole.npy").read_bytes()
        output = self.directory / "out.npy"
        generator = random.Random(6)
        for _ in range(12):
            with self.start(*SLOW_JOB, "--threads", str(generator.randint(1, 3))) as process:
                time.sleep(generator.uniform(0, seconds / 2))
                process.send_signal(generator.choice([signal.SIGKILL] * 3 + [signal.SIGINT]))
            if output.exists():
                self.assertTrue(output.read_bytes() == whole)
                output.unlink()
        self.assert_finishes_like_an_unbroken_run(*SLOW_JOB)

    def test_finished_rows_are_not_computed_again(self) -> None:
        self.stop_at_size(15_000_000, *QUICK_JOB)
        with (self.directory / "out.npy.partial").open("r+b") as partial:
            self.assertEqual(partial.read(8), bytes(8))
            partial.seek(1024)
            partial.write(b"a marker")
        done = rows_done(self.checkpoint)
        self.assertIn(f"resuming at row {done} ", self.horner(*QUICK_JOB, *self.output).stderr)
        self.assertEqual((self.directory / "out.npy").read_bytes()[1024:1032], b"a marker")

    def test_failed_rows_are_remembered(self) -> None:
        self.write("p.csv", "c0,c60\nnan,1\n1,1\n1,2\n")
        job = ["eval", "p.csv", "--grid", "0:1:700", "--grid", "0:1:301"]
        self.stop_at_size(9_000_000, *job)
        self.assertIn("210700 invalid", self.assert_finishes_like_an_unbroken_run(*job, status=3))

    def test_a_different_job_is_refused(self) -> None:
        self.write("p.csv", "c0,c400\n1,1\n")
        job = "eval p.csv --grid 0:1:1e6"
        self.stop_at_size(7_000_000, *job.split())
        kept = self.checkpoint.read_bytes()
        for other in (
            job.replace("0:1", "0:2"),
            job + " --scale 2",
            job + " --accuracy compensated",
            job + " --precision f32",
            job.replace("eval", "solve"),
        ):
            self.assert_refused(*other.split(), *self.output, status=1, naming="different job")
        self.write("p.csv", "c0,c400\n1,2\n")
        self.assert_refused(*job.split(), *self.output, status=1, naming="different job")
        self.assertEqual(self.checkpoint.read_bytes(), kept)

        self.write("renamed.csv", "c400;c0\n1;1\n")
        same = job.replace("p.csv", "renamed.csv").split()
        self.assertIn(
            "resuming", self.assert_finishes_like_an_unbroken_run(*same, "--threads", "1")
        )

    def test_each_option_of_a_curve_is_part_of_the_job(self) -> None:
        self.write("p.csv", "lo,hi,c0,c1,c40\n0.5,1,1,1,1\n1,2,2,1,1\n")
        job = ["eval", "p.csv", "--piecewise", "lo,hi", "--grid", "0:1:1e6", "--backend", "cpu"]
        own = ["--offset", "lo"]
        self.stop_at_size(7_000_000, *job, *own)
        for other in (
            "--offset hi",
            "--scale lo",
            "--domain lo:hi",
            "--offset lo --extrapolate",
            "--offset lo --basis legendre",
        ):
            self.assert_refused(
                *job, *other.split(), *self.output, status=1, naming="different job"
            )
        self.assertIn("resuming", self.assert_finishes_like_an_unbroken_run(*job, *own))

    def test_clamped_rows_are_remembered(self) -> None:
        job = [
            "solve",
            "-p",
            "x",
            "--grid",
            "0:4:1e6",
            "--in",
            "1:4",
            "--clamp",
            "--backend",
            "cpu",
        ]
        self.stop_at_size(7_000_000, *job)
        self.assertRegex(self.checkpoint.read_text(), r"(?s)checkpoint 2\n.*\nclamped [1-9]")
        self.assert_refused(*job[:-3], *self.output, status=1, naming="different job")
        self.assertIn("250000 clamped", self.assert_finishes_like_an_unbroken_run(*job, "-v"))

    def test_a_checkpoint_that_cannot_be_believed(self) -> None:
        self.stop_at_size(15_000_000, *QUICK_JOB)
        record = self.checkpoint.read_text()
        for changed, cause in [
            (record.replace("done ", "done 1")[:512], "damaged"),
            (record[:100], "damaged"),
            (record.replace("checkpoint 1", "checkpoint 3"), "version 3"),
        ]:
            self.checkpoint.write_text(changed)
            self.assert_refused(*QUICK_JOB, *self.output, status=1, naming=cause)
        self.checkpoint.write_text(record)
        os.truncate(self.directory / "out.npy.partial", 200)
        self.assertIn("starting again", self.assert_finishes_like_an_unbroken_run(*QUICK_JOB))

    def test_a_job_keeps_the_fingerprint_that_release_1_0_stored(self) -> None:
        self.stop_at_size(7_000_000, *compensated_job(400))
        self.assertIn("\njob a2fe8a378f3522b9\n", self.checkpoint.read_text())

    def test_a_file_is_replaced_as_without_resume(self) -> None:
        job = ["eval", "-p", "x", "--grid", "0:1:5", "--backend", "cpu", "--resume", "-o"]
        link, target = self.directory / "link.npy", self.directory / "target.npy"
        link.symlink_to(target.name)
        self.horner(*job, link.name)
        self.assertTrue(link.is_symlink() and target.is_file())
        owner = (4321, 4322) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        os.chown(target, *owner)
        target.chmod(0o640)
        self.horner(*job, link.name)
        after = target.stat()
        self.assertEqual((after.st_uid, after.st_gid, after.st_mode & 0o777), (*owner, 0o640))
        longest = "n" * 251 + ".npy"
        self.horner(*job, longest)
        self.assertEqual(self.files(), ["link.npy", longest, "target.npy"])

    def test_two_runs_cannot_share_a_checkpoint(self) -> None:
        job = ["eval", "-p", "x^1000000", "--grid", "0:1:1e7", "--threads", "1", "--backend", "cpu"]
        with self.start(*job) as process:
            try:
                while process.poll() is None and not (self.directory / "out.npy.partial").exists():
                    time.sleep(0.01)
                self.assert_refused(*job, *self.output, status=1, naming="another run")
            finally:
                process.kill()
