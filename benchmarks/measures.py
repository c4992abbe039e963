"""Centres, weights and lengths, on the inputs where doubles alone would get them wrong."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.inputs import uniform
from benchmarks.timing import Job, against, duration, medians, row, table
from robustspanner import Delaunay


def _inputs(count: int) -> Iterator[tuple[str, Any]]:
    along = uniform(count)[:, 0]
    yield "near a line", np.column_stack([along, 0.3 * along + 0.1])
    yield "near a circle", np.column_stack([np.cos(2 * np.pi * along), np.sin(2 * np.pi * along)])
    yield "× 10⁻³⁰⁰", uniform(count) * 1e-300
    yield "× 10³⁰⁰", uniform(count) * 1e300


def _jobs(points: Any) -> dict[str, Job]:
    """Each must give the same again. A query is the rounded middle of a triangle."""
    built = Delaunay(points)
    asked, values = (points[built.simplices[: len(points)]] / 3).sum(axis=1), uniform(len(points))

    def afresh(name: str) -> Any:
        vars(built).pop(name, None)
        return getattr(built, name)

    calls = {
        "circumcenters": partial(afresh, "circumcenters"),
        "interpolate": partial(built.interpolate, values[:, 0], asked),
        "lengths": partial(afresh, "lengths"),
    }
    same = partial(np.array_equal, equal_nan=True)
    return {name: Job(call, partial(same, call())) for name, call in calls.items()}


def measures(options: Namespace) -> None:
    count = options.size // 5
    table(f"Measures on {count:,} points", "Call", "Input", "Time", "× uniform", "Target")
    usual = _jobs(uniform(count))
    for name, points in _inputs(count):
        for call, job in _jobs(points).items():
            seconds = medians({"uniform": usual[call], name: job}, options.repeats)
            ratio = seconds[name] / seconds["uniform"]
            row(f"`{call}`", name, duration(seconds[name]), ratio, against(ratio, 10))
