from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from fuzz.numbers import WIDTHS, of_width, retyped
from fuzz.oracle import reference_edges
from robustspanner import Spanner
from robustspanner.points import as_coordinates, conversion


@pytest.mark.parametrize("bits", WIDTHS)
def test_the_same_values_in_any_types_give_the_same_edges(bits, either_way, monkeypatch):
    monkeypatch.setattr(conversion, "BULK_FROM", 0)  # so that text is read in bulk
    random = Random(bits)
    for _ in range(12):
        points = of_width(bits, random)
        expected = reference_edges(points)
        for mixed in (retyped(points, random) for _ in range(5)):
            assert as_coordinates(mixed).exact == points
            assert Spanner(mixed).edges.tolist() == expected


@pytest.mark.parametrize("kind", [int, Fraction, Decimal, str])
def test_one_large_number_among_small_ones(kind, either_way):
    spanner = Spanner([(0.0, 0.0), (1.0, 2.0), (kind(2**70), 3)])
    assert spanner.edges.tolist() == [[0, 1], [1, 2]]
