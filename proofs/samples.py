"""Seeded point sets that reach the rare branches of the two proofs."""

from collections.abc import Iterator
from random import Random

from proofs.builds import Rows
from robustspanner.testing import DEGENERATE, RANDOM, generate

# One side of the origin in the counterexample of `docs/theory/degree.md`: a run of two flankers.
_FLANKERS = [(3, 20), (4, 11), (4, 9), (8, 12), (11, 14), (14, 17)]
_OPPOSITE = [(-1, -20), (-2, -17), (-4, -15), (-9, -13), (-12, -13), (-18, -19), (-14, -14)]


def crowded(random: Random) -> Rows:
    """The counterexample, shaken and perhaps mirrored. Chance alone never needs the trim."""
    scale, mirror = random.choice([4, 16, 64]), random.choice([1, -1])
    return [
        (mirror * scale * x + random.randint(-1, 1), scale * y + random.randint(-1, 1))
        for x, y in [(0, 0), *_FLANKERS, *_OPPOSITE]
    ]


def long_fan(random: Random) -> Rows:
    """An apex, and a chain across one of its cones that recedes at a changing rate."""
    x, slope, bend = 100, random.randint(-2, 6), random.randint(-1, 3)
    points = [(0, 0)]
    for y in range(0, 70, random.choice([7, 10, 14])):
        points.append((x, y))
        x, slope = x + slope + random.randint(-1, 1), slope + bend
    return points


def samples(rounds: int) -> Iterator[tuple[str, Rows]]:
    """Each round has one set from every family, and four of each kind above."""
    for seed in range(rounds):
        random = Random(seed)
        for family in (*DEGENERATE, *RANDOM):
            yield f"{family} {seed}", list(generate(family, random.randint(8, 30), seed))
        for kind in (crowded, long_fan) * 4:
            yield f"{kind.__name__} {seed}", kind(random)


def large_samples() -> Iterator[tuple[str, Rows]]:
    """Large enough to hold configurations that small sets lack."""
    for family in "uniform", "grid", "one-ulp":
        yield f"large {family}", list(generate(family, 4000, 0))
