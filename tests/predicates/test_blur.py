"""A moved point is off by up to 12ε²M, which is within εU/8 only for a vector with U ≥ 96εM."""

import numpy as np
import pytest
from gmpy2 import mpq

from fuzz.stages import stage_answers
from predicates import signs
from predicates.compiled.linking import UNSURE
from predicates.grids import in_frame
from robustspanner.paths import RELATIVE_ERROR, lengths, measure, squared_distance

EPSILON = mpq(1, 2**53)
THRESHOLD = [(95 * EPSILON, True), (200 * EPSILON, False)]


def corner(gap, moved_first=True):
    """A point at M = 1, and two more at `gap` from it."""
    x, y = (mpq(1, 3), mpq(2, 3)) if moved_first else (mpq(1, 2), mpq(-1, 2))
    hair = gap / 3**40
    return in_frame([(x, y), (x + gap + hair, y), (x, y + gap + hair)], (0, 0), 1)


@pytest.mark.parametrize("moved_first", [False, True])
@pytest.mark.parametrize(("gap", "blurred"), THRESHOLD)
def test_a_blurred_length_is_measured_exactly(gap, blurred, moved_first, monkeypatch):
    exact = []
    monkeypatch.setattr(lengths, "squared_distance", lambda a, b: exact.append((a, b)) or 1)
    measure(corner(gap, moved_first), [0, 2], [1, 0])
    assert len(exact) == 2 * blurred


@pytest.mark.parametrize("moved_first", [False, True])
@pytest.mark.parametrize(("gap", "blurred"), THRESHOLD)
def test_the_filter_says_nothing_of_a_blurred_vector(gap, blurred, moved_first):
    answers = stage_answers(signs.cross, corner(gap, moved_first), [0, 1, 0, 2])
    assert answers.tolist() == [[UNSURE if blurred else 1, UNSURE, 1]]


def test_lengths_between_moved_points_keep_their_error_bound():
    for power in range(30, 120):
        points = corner(mpq(5, 7 * 2**power))
        for end, length in zip((1, 2), measure(points, 0, np.array([1, 2])), strict=True):
            ratio = mpq(length) ** 2 / squared_distance(points[0], points[end])
            assert abs(ratio - 1) <= 2 * RELATIVE_ERROR
