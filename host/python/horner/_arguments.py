"""Checks of arguments, which become the settings of a native call."""

import math
import operator
from collections.abc import Callable
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import DTypeLike

from ._arrays import from_dlpack, numbers
from ._labels import library_of
from ._native import CHOICES, EXTRA, FULL

Settings = dict[str, Any]
Accuracy = Literal["fast", "compensated", "rounded"]
Backend = Literal["auto", "opencl", "cpu", "reference"]
Order = Literal["asc", "desc"]
Pick = Literal["smallest", "largest"]


class Running(TypedDict, total=False):
    backend: Backend
    device: int | str | None
    threads: int | None


def choice(name: str, value: Any, *hidden: str) -> int:
    choices = CHOICES[name]
    if value not in choices or value in hidden:
        shown = ", ".join(repr(choice) for choice in choices if choice not in hidden)
        raise ValueError(f"{name} is {value!r}; it may be {shown}")
    return choices[value]


def whole_number(name: str, value: int, least: int) -> int:
    """A number that fits the library's 32 bits."""
    number = operator.index(value)
    if not least <= number < 2**31:
        raise ValueError(f"{name} is {number}; it must be at least {least} and below 2**31")
    return number


def tolerance(tol: float) -> float:
    if not tol > 0:
        raise ValueError(f"tol is {tol}; it must be positive")
    return tol


def precision(dtype: DTypeLike) -> np.dtype[Any]:
    chosen: np.dtype[Any] = np.dtype(dtype)
    if chosen not in (np.float32, np.float64):
        raise TypeError(f"dtype is {chosen}; it may be float32 or float64")
    return chosen


def c_text(text: str) -> bytes:
    if "\0" in text:
        raise ValueError(f"{text!r} holds a null character")
    return text.encode()


def running_settings(
    accuracy: str | None, backend: str, device: int | str | None, threads: int | None
) -> Settings:
    settings: Settings = {}
    if accuracy is not None:
        settings["accuracy"] = choice("accuracy", accuracy)
    if backend != "auto":
        settings["backend"] = choice("backend", backend)
    if device is not None:
        settings["device"] = c_text(str(device))
    if threads is not None:
        settings["threads"] = whole_number("threads", threads, least=1)
    return settings


def two_ends(name: str, value: Any) -> tuple[Any, Any]:
    if isinstance(value, str) or len(value) != 2:
        raise ValueError(f"{name} must be two numbers or arrays, (low, high)")
    low, high = value
    return low, high


def add_scalar_or_column(settings: Settings, scalar: str, column: str, value: Any) -> None:
    """A setting that is one number for the whole batch, or an array that broadcasts with it."""
    if type(value) in (float, int):
        settings[scalar] = float(value)
    elif library_of(value) is None and np.ndim(value := from_dlpack(value)) == 0:
        settings[scalar] = float(numbers(scalar, value) if hasattr(value, "ndim") else value)
    else:
        settings[column] = value


def add_detail(settings: Settings, full_output: bool, condition: bool) -> None:
    if not full_output:
        raise ValueError("condition numbers are returned only with full_output=True")
    settings["detail"] = EXTRA if condition else FULL


def add_question(
    settings: Settings,
    interval: Any,
    tol: float | None,
    pick: str | None,
    near: Any,
    add_number: Callable[[Settings, str, str, Any], None] = add_scalar_or_column,
) -> None:
    """Which roots are wanted, and how closely."""
    if interval is not None:
        low, high = two_ends("interval", interval)
        settings.update(has_interval=1, low=-math.inf, high=math.inf)
        add_number(settings, "low", "lows", low)
        add_number(settings, "high", "highs", high)
    if tol is not None:
        settings["tolerance"] = tolerance(tol)
    if pick is not None:
        settings["pick"] = choice("pick", pick, "near")
    if near is not None:
        if pick is not None:
            raise ValueError("pick and near each choose one root; give only one of them")
        settings["pick"] = CHOICES["pick"]["near"]
        add_number(settings, "near", "nears", near)
