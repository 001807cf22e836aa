"""An output appears whole or not at all."""

from __future__ import annotations

import os
import signal
import stat
import subprocess

from support import HORNER, PATIENCE, CommandTest

JOB = ("eval", "-p", "1,2,3", "--at", "2")
ANSWER = "x,value\n2,11\n"
MANY_POINTS = b"1.000000000000\n" * 600_000


class Output(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.old = self.write("out.csv", "precious")

    def assert_untouched(self) -> None:
        self.assertEqual(self.files(), ["out.csv"])
        self.assertEqual(self.old.read_text(), "precious")

    def shell(self, script: str) -> subprocess.CompletedProcess[str]:
        """Runs a script in which "$@" is the command."""
        words = ["sh", "-c", script, "sh", HORNER]
        return subprocess.run(
            words, cwd=self.directory, capture_output=True, text=True, check=False
        )

    def test_late_bad_data(self) -> None:
        job = ("eval", "-p", "x", "--points", "-", "-o", "out.csv")
        result = self.horner(*job, stdin=MANY_POINTS + b"oops\n", status=1)
        self.assertIn("line 600001", result.stderr)
        self.assert_untouched()

    def test_a_file_that_cannot_grow(self) -> None:
        result = self.shell('ulimit -f 64; "$@" eval -p x --grid 0:1:1e5 --backend cpu -o out.csv')
        self.assertEqual(result.returncode, 1)
        self.assertIn("out.csv: cannot write", result.stderr)
        self.assert_untouched()

    def test_a_full_device(self) -> None:
        self.assert_refused(*JOB, "-o", "/dev/full", status=1, naming="No space left")

    def test_signals(self) -> None:
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            if signal.getsignal(number) == signal.SIG_IGN:
                continue  # the command would inherit that
            job = [HORNER, "eval", "-p", "x", "--points", "-", "-o", "out.csv"]
            with subprocess.Popen(job, cwd=self.directory, stdin=subprocess.PIPE) as process:
                assert process.stdin is not None
                # More than a pipe holds, so the job is under way when this returns.
                process.stdin.write(MANY_POINTS * 2)
                process.stdin.flush()
                process.send_signal(number)
                self.assertIn(process.wait(timeout=PATIENCE), (-number, 128 + number))
            self.assert_untouched()

    def test_permissions_are_kept(self) -> None:
        self.old.chmod(0o640)
        self.horner(*JOB, "-o", "out.csv")
        self.assertEqual(self.old.read_text(), ANSWER)
        self.assertEqual(stat.S_IMODE(self.old.stat().st_mode), 0o640)
        self.shell('umask 022; "$@" eval -p x --at 1 -o new.csv')
        self.assertEqual(stat.S_IMODE((self.directory / "new.csv").stat().st_mode), 0o644)
        self.assertEqual(self.files(), ["new.csv", "out.csv"])

    def test_a_protected_file_is_refused(self) -> None:
        self.old.chmod(0o444)
        if os.access(self.old, os.W_OK):
            self.skipTest("this user may write to any file")
        self.assert_refused(*JOB, "-o", "out.csv", status=1, naming="Permission denied")
        self.assert_untouched()

    def test_links_are_followed(self) -> None:
        (self.directory / "links").mkdir()
        for target in ("out.csv", "new.csv"):
            link = self.directory / "links" / target
            link.symlink_to(f"../{target}")
            self.horner(*JOB, "-o", link)
            self.assertTrue(link.is_symlink())
            self.assertEqual((self.directory / target).read_text(), ANSWER)

    def test_pipes_and_open_files_are_written_in_place(self) -> None:
        job = '"$@" ' + " ".join(JOB)
        result = self.shell(f"mkfifo pipe; cat pipe & {job} -o pipe; wait; test -p pipe")
        self.assertEqual((result.returncode, result.stdout), (0, ANSWER))
        self.shell(f"{job} -o /dev/stdout >>out.csv")
        self.assertEqual(self.old.read_text(), "precious" + ANSWER)

    def test_output_onto_an_input_is_refused(self) -> None:
        self.old.write_text("1\n")
        for script in (
            '"$@" eval out.csv --at 1 -o ./out.csv',
            'ln -s out.csv soft; "$@" eval -p x --points out.csv -o soft',
            'ln out.csv hard; "$@" eval - --at 1 -o hard <out.csv',
            '"$@" eval out.csv --at 1 >>out.csv',
        ):
            result = self.shell(script)
            self.assertEqual(result.returncode, 2, script)
            self.assertIn("same file", result.stderr)
            self.assertEqual(self.old.read_text(), "1\n")

    def test_a_closed_pipe_ends_quietly(self) -> None:
        result = self.shell('"$@" eval -p x --grid 0:1:1e7 --backend cpu | head -n 2')
        self.assertEqual((result.stdout, result.stderr), ("x,value\n0,0\n", ""))

    def test_a_place_that_cannot_be_written(self) -> None:
        self.assert_refused(*JOB, "-o", "missing/out.csv", status=1, naming="missing/out.csv")
        self.assert_refused(*JOB, "-o", ".", status=1, naming="directory")
        self.assert_untouched()
