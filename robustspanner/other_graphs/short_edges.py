"""Which edges are no longer than a given length."""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.rationals import NumberLike, Rational, rational
from predicates.signs import compare_to_length
from robustspanner.errors import InputError, read_as
from robustspanner.paths import compare_lengths
from robustspanner.runtime import Flags, Indices


def exact_length(length: NumberLike, called: str = "length") -> Rational:
    exact = read_as(called, rational, length)
    if exact < 0:
        raise InputError(f"{called} must not be negative")
    return exact


def edges_within(points: Coordinates, edges: Indices, length: Rational) -> Flags:
    """Marks them, in expected linear time.

    The length may be any rational, so only gmpy2 can compare with it. As in quickselect, it is
    asked about one random edge, which settles all that are equal to that edge or beyond it.
    """
    random = np.random.default_rng(0)  # the marks do not depend on it
    within, unsettled = np.zeros(len(edges), np.bool_), np.arange(len(edges))
    while len(unsettled):
        pivot = edges[random.integers(len(edges))]
        side = compare_lengths(points, edges, np.broadcast_to(pivot, edges.shape))
        if compare_to_length(points, pivot[0], pivot[1], length) <= 0:
            within[unsettled[side <= 0]] = True
            rest = side > 0
        else:
            rest = side < 0
        edges, unsettled = edges.compress(rest, axis=0), unsettled[rest]
    return within
