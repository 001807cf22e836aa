"""The installed man pages and bash completion."""

import re

from outside import OutsideTest

COMMANDS = (
    "eval solve roots digits divide shift slope matrix radix multiply adapt plot verify bench "
    "devices"
)


class Manual(OutsideTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prefix = cls.install_and_move()

    def page(self, name):
        path = self.prefix / f"share/man/man1/{name}.1"
        process = self.attempt("groff", "-man", "-Tutf8", "-ww", "-P-cbou", "-rLL=500n", path)
        self.assertEqual((process.returncode, process.stderr), (0, ""))
        return process.stdout

    def completions(self, *words):
        script = """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            complete -p horner | grep -q _horner && _horner && echo "${COMPREPLY[@]}" """
        completion = self.prefix / "share/bash-completion/completions/horner"
        return self.call("bash", "-c", script, completion, "horner", *words).split()

    def test_each_command_has_a_page_that_says_all_of_its_help(self):
        overview = self.page("horner")
        for command in COMMANDS.split():
            with self.subTest(command):
                self.assertIn(f"horner-{command}(1)", overview)
                said = self.call(self.prefix / "bin/horner", command, "--help-all")
                body = re.sub(r"^(Usage:|[A-Z].*:$)", "", said, flags=re.MULTILINE)
                page = self.page(f"horner-{command}")
                self.assertEqual(set(body.split()) - set(page.split()), set())
                self.assertIn("\nEXAMPLES\n", page)

    def test_commands_options_and_values_are_completed(self):
        self.assertLessEqual(set(COMMANDS.split()), set(self.completions("")))
        self.assertEqual(self.completions("so"), ["solve"])
        self.assertEqual(self.completions("eval", "--deri"), ["--derivatives"])
        self.assertEqual(self.completions("solve", "--deri"), [])
        self.assertEqual(self.completions("roots", "--backend", "o"), ["opencl"])
        self.assertEqual(self.completions("eval", "--precision", "="), ["f64", "f32"])
