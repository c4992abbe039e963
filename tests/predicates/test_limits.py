"""Where one form of number gives way to the next."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from predicates import floats, incircle, orientation
from predicates.filters import LARGEST_NORM, SMALLEST_NORM, in_range
from predicates.grids import concatenated, from_rationals
from predicates.rationals import gather, rational
from predicates.subnormals import from_bits
from robustspanner.points import as_coordinates


@pytest.mark.parametrize(
    ("scale", "filtered"), [(1.0, True), (2.0**-245, False), (2.0**245, False)]
)
def test_floats_are_filtered_just_if_every_vector_is_in_range(scale, filtered, monkeypatch):
    exact = []
    monkeypatch.setattr(floats, "gather", lambda *points: exact.append(points) or gather(*points))
    rest = scale * (1 if filtered else 2.0**10 if scale < 1 else 2.0**-10)
    for k in range(3):
        a, b, c = (scale if j == k else rest for j in range(3))
        assert incircle((a, 0.0), (0.0, b), (-c, -c), (0.0, 0.0)) == 1
    for a, b in ((scale, rest), (rest, scale)):
        assert orientation((0.0, 0.0), (a, 0.0), (0.0, b)) == 1
    assert len(exact) == (0 if filtered else 5)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_first_integer_that_is_no_double_is_not_rounded_beside_an_array(sign):
    odd, diagonal = (sign * (2**53 + 1), sign * 2**53), np.array([[1.0, 1.0]])
    for point in (odd, np.array(odd)):
        assert orientation((0, 0), diagonal, point).tolist() == [-sign]


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_subnormals_keep_their_sign_when_read_from_bits(kind):
    for value in np.finfo(kind).smallest_subnormal * np.array([-5, -1, 0, 1, 5], kind):
        assert from_bits(value) == rational(value)


def test_points_beyond_the_doubles_stay_on_their_side():
    xs = [10**400, -(10**400), *range(9)]
    order = from_rationals(xs, [0] * len(xs)).lexicographic_order()
    assert [xs[k] for k in order] == sorted(xs)


@pytest.mark.parametrize("far", [-(2**108) - 1, -(2**64) - 1, 2**64 + 1, 2**108 + 1])
def test_the_span_counts_on_either_side_of_either_axis(far):
    wide, narrow = [0, 1, 2, 3, far], [abs(far)] * 5
    for xs, ys in ((wide, narrow), (narrow, wide)):
        points = from_rationals(xs, ys)
        assert points.exact == list(zip(xs, ys, strict=True))
        assert points.moved.any() == (abs(far) > 2**105)


@pytest.mark.parametrize("step", [1, Fraction(1, 3)])
def test_the_origin_counts_in_exact_and_rounded_points(step):
    for x, y in product((-1, 0, 1), repeat=2):
        given = [(x, y), (x + step, y + 2 * step)]
        points = from_rationals(*zip(*given, strict=True))
        assert points.exact == given
        assert points.rounded().tolist() == np.array(given, float).tolist()


@pytest.mark.parametrize("bits", [3, 55, 58, 59, 60, 61, 90, 99, 100, 101, 102, 103])
@pytest.mark.parametrize("fraction", [0.125, 0.375, 1 + 2.0**-52])
def test_two_sets_keep_their_values_in_one_frame(bits, fraction):
    sets = [(Fraction(1, 3), 0), (2**bits - 1, -5)], [(fraction, -1.0), (2.0, 7.0)]
    for given in (sets, sets[::-1]):
        both = concatenated(list(map(as_coordinates, given)))
        assert both.exact == [*gather(*given[0]), *gather(*given[1])]
        if bits < 10 or (bits <= 90 and fraction < 1):
            assert both.whole


def test_one_norm_out_of_range_silences_the_compiled_filter():
    for norms in product((SMALLEST_NORM / 2, 1.0, LARGEST_NORM * 2), repeat=3):
        assert in_range(*norms) == (norms == (1, 1, 1))


def test_an_array_of_wide_integers_keeps_its_values():
    given = [(2**63 - 1, -(2**63)), (0, 2**53 + 1)]
    assert as_coordinates(np.array(given)).exact == given
