"""`Spanner.path` among walls, where the answer is known."""

import pytest

from robustspanner import InputError, Spanner


def test_a_site_may_have_more_bays_than_the_graph_has_edges(either_way):
    star = [(0, 0), (9, 0), (0, 9), (-9, 0), (0, -9)]
    spanner = Spanner(star, walls=[(0, k) for k in range(1, 5)], region=[star[:2]])
    assert not len(spanner.edges)
    with pytest.raises(InputError, match="no path joins row 1 to row 0"):
        spanner.path(1, 0)


def test_a_path_rounds_the_end_of_a_wall_and_comes_back():
    points = [(0, -1), (0, 1), (0, 0), (-3, 0), (1, 0), (5, 4)]
    spanner = Spanner(points, walls=[(0, 1)])
    assert len(spanner.edges) == len(points) - 1
    assert spanner.path(3, 5) in ([3, 2, end, 2, 4, 5] for end in (0, 1))
    assert spanner.path(3, 2) == [3, 2]


def test_a_path_goes_round_a_hole_and_not_through_a_shared_border():
    shore, island = [(0, 0), (9, 0), (9, 9), (0, 9)], [(4, 1), (5, 1), (5, 7), (4, 7)]
    lake = Spanner([(3, 2), (6, 2)], region=[shore, island])
    assert lake.path(0, 1) == [0, 6, 7, 1]
    halves = Spanner([(3, 2), (6, 2), (4, 0), (4, 9)], walls=[(2, 3)], region=[shore])
    with pytest.raises(InputError, match="without crossing a wall or leaving the region"):
        halves.path(0, 1)


def test_a_wall_fills_no_cone():
    """Were it an ordinary edge, the last site would get none."""
    spanner = Spanner([(0, 0), (1000, 0), (10, 1), (10, -2)], walls=[(0, 1)])
    assert spanner.path(2, 3) == [2, 0, 3]
