"""Small calls in a loop, where the fixed cost of each is what counts."""

from argparse import Namespace
from typing import Any

import numpy as np
import scipy.spatial

import predicates
from benchmarks.timing import Job, against, duration, medians, paired, ratios, row
from robustspanner import Spanner, verify


def small(options: Namespace) -> None:
    ratios("Small calls")
    random = np.random.default_rng(0)
    for count, target in ((1000, 0.5), (100, 0.8), (10, 2)):
        _builds(random.random((20_000 // (count + 30), count, 2)), target, 6 * options.repeats)
    for name, arity, target in (("orientation", 3, 1.5), ("incircle", 4, 3)):
        _predicate(name, random.random((arity, 100_000, 2)), target, options.repeats)


def _builds(sets: Any, target: float, repeats: int) -> None:
    edges = Spanner(sets[-1]).edges
    sound = verify(sets[-1], edges).ok
    ours = Job(
        lambda: [Spanner(points).edges for points in sets][-1],
        lambda last: sound and np.array_equal(last, edges),
        len(sets),
    )
    theirs = Job(
        lambda: [scipy.spatial.Delaunay(points).simplices for points in sets][-1],
        lambda last: len(last) > len(edges) / 3,
        len(sets),
    )
    paired(
        f"`Spanner`, {sets.shape[1]:,} points",
        ours,
        ("SciPy's `Delaunay`", theirs),
        target,
        repeats,
    )


def _predicate(name: str, arrays: Any, target: float, repeats: int) -> None:
    function = getattr(predicates, name)
    calls = [tuple(map(tuple, points)) for points in arrays.swapaxes(0, 1).tolist()]
    signs = function(*arrays.astype(object))
    jobs = {
        "floats": Job(lambda: [function(*call) for call in calls], lambda s: s == signs.tolist()),
        "arrays": Job(lambda: function(*arrays), lambda found: np.array_equal(found, signs)),
    }
    each = {kind: seconds / len(calls) for kind, seconds in medians(jobs, repeats).items()}
    row(
        f"`{name}` on floats",
        duration(each["floats"]),
        "a call",
        against(each["floats"] * 1e6, target),
    )
    row(f"`{name}` on arrays", duration(each["arrays"]), "a row", "")
