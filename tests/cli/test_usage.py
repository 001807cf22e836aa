"""Help, suggestions and the refusal of bad usage."""

import os
import re
import shlex
from unittest import mock

from support import SOURCE, CommandTest


def listed_options(text: str) -> list[str]:
    return re.findall(r"^  (?:-., |    )(--[a-z-]+)", text, re.MULTILINE)


class UsageTest(CommandTest):
    def test_version(self) -> None:
        for words in (["--version"], ["eval", "--version"]):
            self.assertRegex(self.horner(*words).stdout, r"^horner \d+\.\d+\.\d+\n$")

    def test_every_command_has_help(self) -> None:
        commands = re.findall(r"^  ([a-z]+)  ", self.horner("--help").stdout, re.MULTILINE)
        expected = (
            "eval solve roots digits divide shift slope matrix radix multiply adapt plot verify"
        )
        self.assertEqual(commands, [*expected.split(), "bench", "devices"])
        for command in commands:
            with self.subTest(command):
                text = self.horner(command, "--help").stdout
                self.assertTrue(text.startswith(f"Usage: horner {command} "))
                self.assertEqual(text, self.horner("help", command).stdout)
                options = listed_options(self.horner(command, "--help-all").stdout)
                self.assertEqual(len(options), len(set(options)))
                self.assertLess(set(listed_options(text)), set(options))
                self.assertLessEqual(len(listed_options(text)), 12)
                self.assertLessEqual(len(text.splitlines()), 44)
                self.assertRegex(text, rf"\A(.+\n)+\nExamples:\n  horner {command}\b")

    def test_help_offers_a_backend_or_a_precision_only_where_it_is_taken(self) -> None:
        jobs = "eval --at 1, solve, roots, digits, divide --by x, shift --by 1, matrix --matrix 1"
        for command, *rest in map(str.split, jobs.split(", ")):
            listed = listed_options(self.horner(command, "--help-all").stdout)
            for option, value in ("--precision", "f32"), ("--device", "no such device"):
                run = self.horner(command, "-p", "x-1", *rest, option, value, status=None)
                self.assertEqual(option in listed, run.status != 2, f"{command} {option}")
            self.assertEqual("--backend" in listed, "--device" in listed)

    def test_the_examples_that_need_no_file_run(self) -> None:
        names = "eval solve digits divide shift slope matrix radix multiply"
        for command in ("", *names.split()):
            examples = self.horner("help", *command.split()).stdout.split("Examples:\n")[1]
            for line in examples.split("\n\n")[0].splitlines():
                if not re.search(r"\.csv|\.npy|1e8", line):
                    with self.subTest(line):
                        self.horner(*shlex.split(line)[1:])

    def test_the_manual_names_every_option(self) -> None:
        manual = (SOURCE / "docs" / "commands.md").read_text()
        for command in re.findall(r"^  ([a-z]+)  ", self.horner("--help").stdout, re.MULTILINE):
            for option in listed_options(self.horner(command, "--help-all").stdout):
                self.assertRegex(manual, rf"{option}(?![a-z-])", f"{command} {option}")

    def test_idle_threads_spin_briefly(self) -> None:
        with mock.patch.dict(os.environ, OMP_DISPLAY_ENV="verbose"):
            os.environ.pop("OMP_WAIT_POLICY", None)
            settings = self.horner("eval", "-p", "x", "--at", 1).stderr
        self.assertRegex(settings, r"GOMP_SPINCOUNT = '10000'|KMP_BLOCKTIME='1(ms)?'")

    def test_no_command(self) -> None:
        self.assert_refused(status=2, naming=["Batch commands:", "Classical commands:"])

    def test_mistakes_get_suggestions(self) -> None:
        self.write("p.csv", "1,2\n")
        self.assertNotIn("mean", self.horner("eval", "--backend", "gpu", status=2).stderr)
        for words, meant in [
            ("evl", "'eval'"),
            ("evaluate", "'eval'"),
            ("root", "'roots'"),
            ("eval -p 1 --derivs 1", "'--derivatives'"),
            ("eval -p 1 --deriv 1", "'--derivatives'"),
            ("eval -p 1 --gird=0:1:2", "'--grid'"),
            ("eval -p 1 -points a.csv", "'--points'"),
            ("eval -p 1 --backend opnecl", "'opencl'"),
            ("roots -p 1 --at 1", "'--equals'"),
            ("roots -p 1 --bound", "'horner eval'"),
            ("digits -p 1 --stats", "'horner eval'"),
            ("--verbose eval", "a command must come before"),
            ("eval x^2+1 --at 1", '-p "x^2+1"'),
            ("eval -p 1 --points 1,2", "--at"),
            ("solve -p 1 --targets 1,2", "--equals"),
            ("eval -p p.csv --at 1", "without -p"),
        ]:
            with self.subTest(words):
                self.assert_refused(*words.split(), status=2, naming=meant)

    def test_malformed_options(self) -> None:
        for words, cause in [
            ("eval --at 1", "no polynomials"),
            ("eval -p 1 --at", "--at needs a value"),
            ("eval -p 1 --at --bound", "--at needs a value"),
            ("eval -p 1 --bound=1", "takes no value"),
            ("eval -p 1 --verify all", "--verify=all"),
            ("eval -p 1 -z", "unknown option '-z'"),
            ("eval -p x + 1", "unexpected argument"),
            ("eval -p 1 a.csv", "-p already gives"),
            ("eval -p 1 --threads 0", "--threads"),
            ("eval -p 1 --threads 1.5", "--threads"),
            ("eval -p 1 --scale 2 --scale 3", "twice"),
            ("eval -p 1 --offset inf", "not finite"),
            ("eval -p 1 --offset 1e400", "beyond the range"),
            ("eval -p 1 --at 1 --scale 1e60 --precision f32", "scale"),
            ("eval -p 1 --grid 0:1:2.00000000000000000001", "whole number"),
            ("eval -p 1 --at 1 --exact -o a.svg", "CSV"),
            ("roots -p 1 --in 2:1", "above the high end"),
            ("roots -p 1 --in 2", "LO:HI"),
            ("roots -p 1 --in inf:inf", "no number"),
            ("roots -p 1 --pick middle", "near:X"),
            ("roots -p 1 --tol 0", "--tol"),
        ]:
            with self.subTest(words):
                self.assert_refused(*words.split(), status=2, naming=cause)
