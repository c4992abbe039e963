from fractions import Fraction

import numpy as np
import pytest

from predicates import arrays, incircle, indexed, orientation
from predicates.rationals import gather
from tests.inputs import FAMILIES, family


@pytest.mark.parametrize("name", FAMILIES)
def test_arrays_and_floats_agree_with_the_definitions(name, monkeypatch):
    monkeypatch.setattr(arrays, "_BLOCK", 64)
    points = family(name, 12)
    exact, table = gather(*points), np.array(points, object)
    table = table.astype(float) if all(isinstance(v, float) for v in table.flat) else table
    picks = np.random.default_rng(0).integers(12, size=(200, 4))
    for ours, defined, arity in (
        (orientation, indexed.orientation, 3),
        (incircle, indexed.incircle, 4),
    ):
        expected = [defined(exact, *pick[:arity]) for pick in picks]
        assert ours(*table[picks.T[:arity]]).tolist() == expected
        assert [ours(*map(tuple, table[pick[:arity]].tolist())) for pick in picks] == expected


def test_shapes_are_broadcast_and_nothing_is_rounded():
    wide = np.array([[[2**60 + k, 2**60] for k in (-1, 0, 1)]] * 2)
    assert orientation((0, 0), (0.5, 0.5), wide).tolist() == [[1, 0, -1]] * 2
    assert orientation((0, 0), (1, Fraction(1, 3)), np.array([[3.0, 1.0]])).tolist() == [0]
    assert orientation((0, 0), (1, 1), np.empty((0, 2))).shape == (0,)


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[0, 0], [np.nan, 1]]), "row 1: nan"),
        (np.zeros((2, 3)), "shape"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), "masked"),
    ],
)
def test_bad_arrays(array, message):
    with pytest.raises(ValueError, match=message):
        orientation((0, 0), (1, 1), array)
