import numpy as np
import pytest

from robustspanner import verify_triangulation
from robustspanner.testing import generate

libraries = pytest.importorskip("fuzz.libraries")  # Triangle has no wheel for every Python


@pytest.mark.parametrize("name", libraries.LIBRARIES)
def test_no_library_is_blamed_for_how_it_is_called(name):
    points = generate("uniform", 30, 0)
    points = np.concatenate([points[5:9], points])
    triangles = libraries._without_repeats(libraries.LIBRARIES[name], points)
    assert verify_triangulation(points, triangles).ok


@pytest.mark.parametrize("name", libraries.AMONG_WALLS)
def test_nor_among_walls(name):
    points = np.array([(0, 0), (4, -1), (8, 0), (4, 1), (2, 0), (5, 9)], np.float64)
    walls = np.array([(0, 2), (0, 3), (3, 2)])
    triangles = libraries.AMONG_WALLS[name](points, walls)
    assert verify_triangulation(points, triangles, walls=walls).ok


def test_shapely_is_given_only_polygons():
    points = np.array([(0, 0), (9, 0), (0, 9), (1, 1)], np.float64)
    for walls in ([(0, 1)], [(0, 3)]):
        with pytest.raises(libraries.NotPolygonsError):
            libraries._faces(points, np.array(walls))
    assert 0 < libraries.sets_of_polygons(20, seed=0) < 20


def test_the_table_counts_and_shrinks_each_failure(monkeypatch):
    ours = list(libraries.LIBRARIES.values())[-1]
    monkeypatch.setattr(libraries, "LIBRARIES", {"short": lambda p: ours(p)[1:], "whole": ours})
    _, _, short, *_, whole = libraries.table(sets=4, seed=0)
    assert short.startswith("| short | 4 | `complete` 3 | ") and short.count("(") == 3
    assert whole == "| whole | 0 | | |"
