"""What a type checker makes of the package. mypy reads this file, and nothing runs it."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Any, assert_type

import horner


class Column:
    """As pandas and the like appear."""

    def __array__(self) -> NDArray[np.float64]:
        raise NotImplementedError

    def to_numpy(self) -> NDArray[np.float64]:
        raise NotImplementedError


def use(curve: horner.Curve, b: NDArray[np.float64], c: NDArray[np.float64], x: Column) -> None:
    assert_type(curve(b, key=["A"], derivative=1), NDArray[Any])
    assert_type(curve(x), Column)
    assert_type(curve(x, out=b), NDArray[Any])
    assert_type(curve(1.5, full_output=True, derivatives=2).bounds, NDArray[Any])
    assert_type(curve.inverse([1, 2], pick="smallest", extrapolate=True), NDArray[Any])
    assert_type(curve.inverse(x, near=0), Column)
    assert_type(curve.inverse(b, full_output=True), horner.Solutions)
    assert_type(curve.inverse(b, full_output=True, condition=True), horner.ConditionedSolutions)
    assert_type(curve.roots(), NDArray[Any])
    assert_type(curve.roots(b, real=True, full_output=True), horner.RootSets)
    assert_type(curve.derivative(2).antiderivative().integrate(0, b), NDArray[Any])
    assert_type(curve.extrema((0, 1)).argmax, NDArray[Any])
    assert_type(horner.roots([1, b - 1, c]), NDArray[Any])
    assert_type(horner.polyval([1, b - 1, c], 2), NDArray[Any])
    assert_type(horner.solve([Fraction(1, 3), "0.1", 2], exact=True), NDArray[Any])
    curve.inverse(b, pick="nearest")  # type: ignore[call-overload]
