"""horner radix, against long division."""

from __future__ import annotations

import random
from fractions import Fraction

from rational import words_of

from support import CommandTest


def spell(digits: list[int], base: int) -> str:
    if base == 60:
        return ",".join(map(str, digits))
    return "".join("0123456789abcdefghijklmnopqrstuvwxyz"[digit] for digit in digits)


def by_long_division(number: Fraction, base: int) -> str:
    whole, rest = divmod(abs(number.numerator), number.denominator)
    leading = [whole % base]
    while whole := whole // base:
        leading.insert(0, whole % base)
    places: list[int] = []
    seen: dict[int, int] = {}
    while rest and rest not in seen:
        seen[rest] = len(places)
        digit, rest = divmod(rest * base, number.denominator)
        places.append(digit)
    start = seen[rest] if rest else len(places)
    text = "-" * (number < 0) + spell(leading, base)
    if places:
        text += (";" if base == 60 else ".") + spell(places[:start], base)
    if rest:
        text += "," * (base == 60 and start > 0) + "(" + spell(places[start:], base) + ")"
    return text


class Radix(CommandTest):
    def result(self, *arguments: object) -> str:
        return self.horner("radix", *arguments).column("result")[0]

    def test_known_answers(self) -> None:
        result = self.horner("radix", "0.15625", "0.1", "-255", "--to", 2)
        self.assertEqual(
            result.lines,
            [
                "number,result,exact",
                "0.15625,0.00101,5/32",
                "0.1,0.0(0011),1/10",
                "-255,-11111111,-255",
            ],
        )
        self.assertEqual(self.result("FF.8", "--from", 16), "255.5")
        self.assertEqual(self.result("1e2", "--from", 16), "482")
        self.assertEqual(self.result("1;24,51,10", "--from", 60), "1.41421(296)")
        self.assertEqual(self.result("0.(9)"), "1")

    def test_there_and_back_in_every_base(self) -> None:
        generator = random.Random(6)
        for base in [*range(2, 37), 60]:
            numbers = [
                Fraction(generator.randint(-(10**k), 10**k), generator.randint(1, 400))
                for k in range(30)
            ]
            there = self.horner("radix", "-", "--to", base, stdin="\n".join(map(str, numbers)))
            numerals = there.column("result")
            self.assertEqual(numerals, [by_long_division(number, base) for number in numbers])
            back = self.horner("radix", "-", "--from", base, stdin="\r\n".join(numerals))
            self.assertEqual(back.column("exact"), list(map(str, numbers)))

    def test_a_number_that_needs_more_places_says_so(self) -> None:
        self.assertEqual(self.result("1/7", "--digits", 6), "0.(142857)")
        self.assertEqual(self.result("1/7", "--digits", 5), "0.14285...")
        self.assertEqual(self.result("1/16", "--digits", 3), "0.062...")
        self.assertEqual(self.result("7/2", "--digits", 0), "3...")
        self.assertEqual(len(self.result("1e-40", "--to", 3)), len("0....") + 10000)

    def test_steps(self) -> None:
        steps = words_of(self.horner("radix", "1011.1", "--from", 2, "--to", 3, "--steps").stdout)
        for line in ["1 2 5 11", "11 = 3 * 3 + 2", "1/2 * 3 = 1 + 1/2"]:
            self.assertIn(line, steps)

    def test_a_prefix_is_taken_in_its_own_base(self) -> None:
        for number, base, value in [("-0xFF", 16, -255), ("0b11", 2, 3), ("0b11", 16, 0xB11)]:
            result = self.horner("radix", number, "--from", base)
            self.assertEqual(result.column("result"), [str(value)])
        self.assert_refused("radix", "0x10", status=2, naming="0x10")

    def test_many_numbers(self) -> None:
        expected = [f"{number:b}" for number in range(600)]
        self.assertEqual(self.horner("radix", *range(600), "--to", 2).column("result"), expected)
        text = "".join(f"{number}\r\n\n" for number in range(600))
        result = self.horner("radix", "-", "--to", 2, stdin=text)
        self.assertEqual(result.column("result"), expected)
        self.assertIn("line 1201", self.horner("radix", "-", stdin=text + "z", status=1).stderr)

    def test_refusals(self) -> None:
        self.assert_refused("radix", "102", "--from", 2, status=2, naming=["102", "base 2"])
        self.assert_refused("radix", "1;60", "--from", 60, status=2, naming="base 60")
        self.assert_refused("radix", "1", "--to", 37, status=2, naming="base")
        self.assert_refused("radix", status=2, naming="numbers")
