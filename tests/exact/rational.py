"""Polynomials over Python's fractions, highest power first: the oracle for the exact commands."""

from __future__ import annotations

import random
from fractions import Fraction

Polynomial = list[Fraction]


def parse(text: str) -> Polynomial:
    return [Fraction(word) for word in text.split()]


def value(polynomial: Polynomial, x: Fraction) -> Fraction:
    """Term by term, not by Horner's rule."""
    return sum((c * x**k for k, c in enumerate(reversed(polynomial))), Fraction(0))


def derivative(polynomial: Polynomial) -> Polynomial:
    degree = len(polynomial) - 1
    return [c * (degree - i) for i, c in enumerate(polynomial[:-1])]


def random_fraction(generator: random.Random) -> Fraction:
    """Never zero."""
    size = Fraction(generator.randint(1, 99), generator.choice([1, 1, 2, 3, 10, 89]))
    return size * generator.choice([-1, 1])


def random_polynomial(generator: random.Random, degree: int) -> Polynomial:
    """A quarter of the lower terms are zero."""
    lower = [random_fraction(generator) * (generator.random() > 0.25) for _ in range(degree)]
    return [random_fraction(generator), *lower]


def listed(polynomial: Polynomial) -> str:
    return ",".join(map(str, polynomial))


def table(polynomials: list[Polynomial]) -> str:
    """CSV with a header of powers."""
    width = max(map(len, polynomials))
    header = ",".join(f"c{k}" for k in reversed(range(width)))
    return "".join(
        [header + "\n"] + ["," * (width - len(p)) + listed(p) + "\n" for p in polynomials]
    )


def words_of(text: str) -> list[str]:
    """The lines of a tableau, without its rules and with single spaces."""
    return [" ".join(line.replace("|", " ").split()) for line in text.splitlines()]
