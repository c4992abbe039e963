"""A point is held as two doubles only if the lower is an integer of at most 2⁵¹."""

from fractions import Fraction

import pytest

from predicates.grids import from_rationals
from robustspanner.points.decimals import parse_columns

WIDTHS = range(103, 111)


def hardest(bits):
    """Integers of this width that lie nearly halfway between two doubles."""
    return [2**bits - 2 ** (bits - 54) - k for k in (1, 3)]


def check(points, xs):
    assert points.exact == [(Fraction(x), 0) for x in xs]
    held = points.low[~points.moved] if len(points.moved) else points.low
    assert abs(held).max(initial=0) <= 2**51


@pytest.mark.parametrize("bits", WIDTHS)
@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize("places", [0, 1], ids=["as read", "rescaled"])
def test_wide_decimals(bits, sign, places, either_way):
    xs = [f"{k}1e-{places}" for k in range(20)]
    xs += [f"{sign}{value // 10**places}" for value in hardest(bits)]
    points = parse_columns(xs, ["0"] * len(xs))
    check(points, xs)
    assert points.moved.any() == (bits > 105)


@pytest.mark.parametrize("bits", WIDTHS)
def test_wide_integers(bits):
    xs = [*range(20), *hardest(bits)]
    points = from_rationals(xs, [0] * len(xs))
    check(points, xs)
    assert points.moved.any() == (bits > 105)
