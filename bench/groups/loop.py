"""One polynomial at many points, against a loop written for the processor's own vectors."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from unittest.mock import patch

import numpy as np

from groups import MILLION
from harness.checks import Agreement, horner_tolerance
from harness.native import Array, BenchError, Context, Module
from harness.session import Session, counted
from harness.table import Row
from harness.timing import Side, race

DEGREES = 4, 16, 32, 64, 128, 256
TARGETS = {"cpu": 1, "opencl": 0.9}
TILES = 480  # a multiple of the loop's tile at every width
CACHE_LINE = 64


def _aligned(count: int) -> Array:
    """The loop's stores would otherwise straddle cache lines, which ours avoid by themselves."""
    room = np.empty(count + CACHE_LINE // 8)
    return room[-room.ctypes.data % CACHE_LINE // 8 :][:count]


def _at_width(
    session: Session, task: str, loop: Module, contexts: Mapping[str, Context]
) -> Iterator[Row]:
    random = session.random()
    x, values = (_aligned(-(-session.size(16e6) // TILES) * TILES) for _ in range(2))
    x[:] = random.uniform(-1, 1, len(x))
    peer = f"C loop on {loop.integer('vector_bits')}-bit vectors"
    for degree in DEGREES:
        c = random.standard_normal(degree + 1)
        agreement = Agreement(horner_tolerance(degree, np.abs(c).sum()))
        runs: dict[str, Callable[[], object]] = {
            name: partial(context.evaluate, c, x, values) for name, context in contexts.items()
        }
        runs[peer] = partial(loop.call, "vector_evaluate", c, degree, x, values, len(x))
        check = partial(agreement.check_and_spoil, values)
        sides = [Side(name, len(x) / MILLION, run, check) for name, run in runs.items()]
        rates = race(sides, session.rounds(9))
        job = f"{task}, degree {degree}, {counted(len(x))} points"
        ours = {name: rates[name] for name in contexts}
        yield Row(job, "M points/s", ours, peer, dict.fromkeys(ours, rates[peer]))
        # A row has one target, and those of the backends differ.
        for name, rate in ours.items():
            theirs = {name: rates[peer]}
            yield Row(f"{job}, on {name}", "M points/s", {name: rate}, peer, theirs, TARGETS[name])


def _avx2_context(session: Session) -> Context | None:
    """None if the build has no such kernels."""
    with patch.dict(os.environ, HORNER_ISA="avx2"):
        try:
            return session.new_context("cpu")
        except BenchError:
            return None


def rows(session: Session) -> Iterator[Row]:
    yield from _at_width(session, "evaluate", session.peers, session.contexts)
    is_wider = session.peers.integer("vector_bits") > 256 and "cpu" in session.contexts
    if is_wider and (context := _avx2_context(session)) is not None:
        loop = Module(session.build / "bench" / "bench_loop_avx2.so")
        yield from _at_width(session, "evaluate with AVX2 alone", loop, {"cpu": context})
