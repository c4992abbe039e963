from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings

from predicates import incircle, orientation
from robustspanner import Delaunay, testing, verify_triangulation

SEARCH = settings(max_examples=500, phases=[Phase.generate, Phase.shrink])


@pytest.mark.parametrize(("doubles", "types"), [(True, {float}), (False, {int, Fraction})])
def test_ours_pass_on_sets_of_the_size_and_type_asked_for(doubles, types):
    @given(testing.point_sets(doubles=doubles, min_size=2, max_size=9))
    def check(points):
        assert 2 <= len(points) <= 9 and {type(v) for point in points for v in point} <= types
        assert verify_triangulation(points, Delaunay(points).simplices).ok

    check()


def test_a_tie_shrinks_to_four_points_in_small_integers():
    def tied(points):
        triangles = ([points[k] for k in corners] for corners in Delaunay(points).simplices)
        return any(d not in t and incircle(*t, d) == 0 for t in triangles for d in points)

    points = find(testing.point_sets(), tied, settings=SEARCH)
    assert len(points) == 4 and all(v in range(-40, 41) for point in points for v in point)


def test_rounding_shrinks_to_three_points():
    def misjudged(points):
        return any(
            ((b[0] - a[0]) * (c[1] - a[1]) == (b[1] - a[1]) * (c[0] - a[0]))
            != (orientation(a, b, c) == 0)
            for a, b, c in zip(points, points[1:], points[2:], strict=False)
        )

    assert len(find(testing.point_sets(doubles=True), misjudged, settings=SEARCH)) == 3
