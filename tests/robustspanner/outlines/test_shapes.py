"""Alpha shapes, outlines, reach and weights, against their definitions."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest
import shapely

from fuzz.shapes import judge_shapes, wrong_outline, wrong_parts, wrong_queries
from predicates import distances
from predicates.rationals import gather
from robustspanner import Delaunay, InputError
from robustspanner.queries import reach, search
from robustspanner.runtime import sweep
from tests.inputs import EXPECTED, FAMILIES, case, family

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]


@pytest.mark.parametrize("name", FAMILIES)
def test_each_family(name):
    for seed, count in enumerate([0, 1, 2, 3, 9, 25]):
        assert judge_shapes(family(name, count, seed), seed) is None


@pytest.mark.parametrize("name", EXPECTED)
def test_each_hard_case(name):
    assert judge_shapes(case(name), 0) is None


def test_both_engines(either_way):
    assert judge_shapes(family("rings", 20), 0) is None


def test_shapes_that_pinch_are_valid_and_cover_their_triangles():
    random, holes, pinches = Random(0), 0, 0
    for _ in range(60):
        points = random.sample(list(product(range(9), repeat=2)), random.randint(45, 75))
        part = Delaunay(points).alpha_shape(0.75)
        shape = part.to_polygons()
        assert wrong_outline(part) is None
        assert shape.equals(shapely.union_all(shapely.polygons(part.points[part.simplices])))
        holes += shapely.get_num_interior_rings(shape.geoms).sum()
        pinches += len(part.outline) - len(set(part.outline[:, 0].tolist()))
    assert min(holes, pinches) > 50


def test_queries_among_walls_and_in_regions():
    random = Random(1)
    for trial in range(80):
        points = [(random.randrange(9), random.randrange(9)) for _ in range(14)]
        walls = [random.sample(range(14), 2) for _ in range(4)]
        region = [[(-1, 3), (9, 2), *random.sample(points, 3), (4, 9)]] if trial % 2 else None
        whole = Delaunay(points, walls=walls, region=region, crossings="split")
        assert wrong_parts(whole, gather(*points, *whole.added.tolist()), random) is None


def test_queries_among_many_long_walls():
    """Walks are long here, and cycle, so they start anew from a sample of the sites."""
    random = Random(2)
    points = [(x, y) for y in range(0, 600, 20) for x in (0, 1000)]
    points += [(random.randrange(1000), random.randrange(600)) for _ in range(200)]
    whole = Delaunay(points, walls=[(k, k + 3) for k in range(0, 56, 2)])
    for _ in range(6):
        assert wrong_queries(whole, gather(*points), [], random) is None
    queries = np.random.default_rng(0).random((500, 2)) * (1000, 580)
    assert (whole.nearest(queries) == Delaunay(points).nearest(queries)).all()


def test_no_value_crosses_a_wall():
    points, values = [(0, 0), (8, 0), (4, 1), (4, -1)], [0, 0, 1, np.nan]
    assert Delaunay(points, walls=[(0, 1)]).interpolate(values, (4, 0.5)) == 0.5
    assert np.isnan(Delaunay(points).interpolate(values, (4, 0.5)))


def test_a_crossing_has_the_mean_of_its_walls_and_a_corner_has_nothing():
    crossed = Delaunay(SQUARE, walls=[(0, 2), (1, 3)], crossings="split")
    assert crossed.interpolate([0, 10, 4, 30], (1, 1)) == 11
    fenced = Delaunay([(1, 1)], region=[SQUARE])
    assert np.array_equal(fenced.interpolate([5], [(1, 1), (1, 0.5)]), [5, np.nan], equal_nan=True)


def test_a_radius_that_ties_on_a_whole_grid():
    grid = Delaunay(np.indices((120, 120)).reshape(2, -1).T * (3, 4))
    assert len(grid.alpha_shape(2.5).simplices) == len(grid.simplices)
    assert not len(grid.alpha_shape(math.nextafter(2.5, 0)).simplices)


@pytest.mark.parametrize("scale", [2.0**-1070, 1e-300, 2.0**990, 10**400, Fraction(1, 10**400)])
def test_any_scale(scale):
    points = [(x * scale, y * scale) for x, y in [(0, 0), (3, 0), (0, 4), (9, 9), (8, -1)]]
    for seed in range(4):
        assert judge_shapes(points, seed) is None


@pytest.mark.parametrize("infinity", [math.inf, Decimal("Infinity"), "inf", np.float32("inf")])
def test_of_equally_near_points_the_least_gives_the_value(infinity):
    ring = Delaunay([], region=[[(-9, -9), (9, -9), (9, 9), (-9, 9)], SQUARE])
    x, y = ring.points.T
    assert ring.interpolate(10 * x + y, (1, 1), infinity) == 1


def test_reach_is_closed_and_exact():
    square, values = Delaunay(SQUARE), [0, 2, 6, 0]
    assert square.interpolate(values, ["2.3", "2.4"], "0.5") == 6
    assert np.isnan(square.interpolate(values, ["2.3", "2.4"], "0.4999999999999999999999"))


def test_the_search_for_the_outline_is_the_same_in_small_pieces(monkeypatch):
    random = np.random.default_rng(0)
    part, queries = Delaunay(random.random((3000, 2))).alpha_shape(0.012), random.random((900, 2))
    places = part.interpolate(part.points, queries * 3 - 1, math.inf)
    distances = shapely.distance(part.to_polygons(), shapely.points(queries * 3 - 1))
    assert np.allclose(np.hypot(*(places - queries * 3 + 1).T), distances, 0, 1e-12)
    monkeypatch.setattr(reach, "_MOST_PAIRS", 50)
    assert (part.interpolate(part.points, queries * 3 - 1, math.inf) == places).all()


@pytest.mark.parametrize("name", FAMILIES)
def test_bisecting_the_hull_finds_what_the_tree_of_boxes_does(name, monkeypatch):
    for count, seed in ((4, 0), (5, 1), (9, 2), (200, 3)):
        points, random = gather(*family(name, count, seed)), Random(seed)
        queries = [
            (x + k * (x - u) + m * (y - v), y + k * (y - v) - m * (x - u))
            for k, m in product((0, 1, 10**20), (0, 1, -3, 10**20))
            for (x, y), (u, v) in (random.choices(points, k=2) for _ in range(8))
        ]
        expected = Delaunay(points).weights(queries, math.inf)
        with monkeypatch.context() as patch:
            patch.setattr(search, "Border", lambda *given, is_hull=False: reach.Border(*given))
            assert (Delaunay(points).weights(queries, math.inf) != expected).nnz == 0


def test_a_far_query_is_compared_with_few_edges_of_the_hull(monkeypatch):
    row, sizes, nearest = [(x, 0) for x in range(999)], [], distances.nearest_segment
    monkeypatch.setattr(
        distances, "nearest_segment", lambda *given: sizes.append(len(given[1])) or nearest(*given)
    )
    monkeypatch.setattr(reach, "sweep", lambda *given: sizes.append(given[1]) or sweep(*given))
    assert Delaunay([*row, (0, 1)]).interpolate(range(1000), (70.5, -1e30), math.inf) == 70.5
    assert 0 < max(sizes) <= 5


def test_weights_serve_many_fields():
    random = np.random.default_rng(1)
    whole, values, queries = Delaunay(random.random((50, 2))), random.random((50, 3)), [0.1, 0.5, 2]
    grid = tuple(np.meshgrid(queries, queries))
    direct = whole.interpolate(values, grid).reshape(9, 3)
    assert np.allclose(whole.weights(grid) @ values, np.nan_to_num(direct))


def test_what_doubles_cannot_hold_is_left_out_with_a_warning():
    far = 2**70
    points = [(0, 0), (2, 0), (0, 2), (far, far), (far + 2, far), (far, far + 2)]
    with pytest.warns(UserWarning, match="doubles cannot hold"):
        shape = Delaunay(points).within(3).to_polygons()
    assert shape.geom_type == "MultiPolygon"
    assert shape.equals(shapely.Polygon(points[:3]))


def test_parts_of_parts_are_pickled():
    part = Delaunay(family("uniform", 60)).alpha_shape(0.2).within(Fraction(1, 5))
    again = pickle.loads(pickle.dumps(part))
    assert again.simplices.tolist() == part.simplices.tolist() != []
    assert again.edges.tolist() == part.edges.tolist()


@pytest.mark.parametrize("limit", [-1, math.nan, -math.inf, "wide"])
def test_a_bad_limit_is_named(limit):
    with pytest.raises(InputError, match="radius"):
        Delaunay(SQUARE).alpha_shape(limit)
    with pytest.raises(InputError, match="reach"):
        Delaunay(SQUARE).weights((0, 0), limit)
