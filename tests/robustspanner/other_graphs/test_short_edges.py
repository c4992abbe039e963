from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from robustspanner import Delaunay, InputError, Spanner
from tests.definitions import exactly, square
from tests.inputs import FAMILIES, family


def test_within_keeps_just_the_short_edges(either_way):
    for kind in FAMILIES:
        points = family(kind, 20)
        graph, exact = Delaunay(points), exactly(points)
        for length in (0, 1, 5, np.median(graph.lengths[np.isfinite(graph.lengths)].tolist() or 0)):
            limit = exactly([(length, 0)])[0][0] ** 2
            short = [[i, j] for i, j in graph.edges.tolist() if square(exact[i], exact[j]) <= limit]
            assert graph.within(length).edges.tolist() == short


@pytest.mark.parametrize(
    ("length", "count"),
    [
        ("0.3", 1),
        (Decimal("0.3"), 1),
        (0.3, 0),
        (Fraction(3 * 10**80 - 1, 10**81), 0),
        (10**999, 1),
    ],
)
def test_a_length_is_the_number_that_it_denotes(length, count):
    assert len(Spanner([(0, 0), ("0.18", "0.24")]).within(length).edges) == count


@pytest.mark.parametrize("length", [-1, float("nan"), float("inf"), "far", None])
def test_a_bad_length_is_refused(length):
    with pytest.raises(InputError, match=r"^length"):
        Spanner([(0, 0), (3, 4)]).within(length)
