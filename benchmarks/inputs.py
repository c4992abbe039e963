"""The inputs that are timed, each with its target as a multiple of uniform doubles."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from robustspanner.points.conversion import as_coordinates
from robustspanner.testing.families import generate


def uniform(count: int) -> Any:
    return generate("uniform", count, 0)


def hard_inputs(count: int) -> Iterator[tuple[str, float, Any]]:
    random, side = np.random.default_rng(0), math.isqrt(count)
    grid = random.permutation(np.indices((side, side)).reshape(2, -1).T)
    turn = np.array([[math.cos(0.3), math.sin(0.3)], [-math.sin(0.3), math.cos(0.3)]])
    steps = random.permutation(count)
    angles = steps * (2 * math.pi / count)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    yield "integer grid", 1.3, grid
    yield "grid, step 0.1", 2.5, grid * 0.1
    yield "that grid rotated", 2.5, grid * 0.1 @ turn
    yield "survey coordinates", 2.5, (uniform(count) * 1000 + (500_000, 6_000_000)).round(3)
    yield (
        "tight clusters",
        2.5,
        random.choice(uniform(side), count) + random.normal(0, 1e-9, (count, 2)),
    )
    yield "one line", 4, np.column_stack([steps, 2 * steps])
    yield "two lines", 4, np.column_stack([steps // 2, steps % 2 * 1000])
    yield "parabola", 4, np.column_stack([steps, steps * steps])
    yield "rounded circle", 4, circle
    yield "rounded circle, hub", 4, np.vstack([circle, [(0, 0)]])
    xs = np.linspace(-26.28, 26.28, count)[steps]
    yield "Gaussian curve, to 10⁻³⁰⁰", 8, np.column_stack([xs, np.exp(-xs * xs)])
    spoiled = uniform(count)
    spoiled[::10] = np.where(random.random((len(spoiled[::10]), 2)) < 0.5, 1e30, spoiled[::10])
    yield "a tenth with 1e30", 3, spoiled
    spoiled[:] = uniform(count)
    spoiled[::10, 1] = -3.4028235e38
    yield "a tenth with y = −3.4e38", 3, spoiled
    text = [(f"{x:.6f}", f"{y:.6f}") for x, y in (uniform(count) * 1000).tolist()]
    yield "decimals, one −3.4e38", 3, as_coordinates([*text, ("-3.4028235e38", "0")])
    text = [(f"{x:.16e}", f"{y:.16e}") for x, y in uniform(count).tolist()]
    yield "17-digit decimals", 3, as_coordinates(text)  # reading is not timed
    del text
    yield "int64, whole range", 3, random.integers(-(2**63), 2**63, (count, 2))
    yield "grid offset by 10³⁰", 3, as_coordinates(grid.astype(object) + 10**30)


def fractions(count: int) -> list[tuple[Fraction, ...]]:
    """Points of the unit square whose denominators are unrelated."""
    random = np.random.default_rng(0)
    below = random.integers(10**8, 10**9, (count, 2))
    return [
        tuple(map(Fraction, *pair))
        for pair in zip(random.integers(below).tolist(), below.tolist(), strict=True)
    ]
