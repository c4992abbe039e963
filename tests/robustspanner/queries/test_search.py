"""Location and nearest sites, against their definitions on fractions."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from gmpy2 import mpq
from hypothesis import given
from scipy import spatial

from predicates import orientation, signs
from predicates.grids import reframed
from predicates.rationals import rational
from robustspanner import Delaunay, DynamicSpanner, InputError
from robustspanner.points import as_coordinates, find_sites
from robustspanner.queries import hubs, location, search
from robustspanner.runtime.execution import call, forced
from robustspanner.triangulation import triangulate
from tests.inputs import FAMILIES, family, point_sets


def exact(points):
    return [(mpq(rational(x)), mpq(rational(y))) for x, y in points]


def area(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def first_triangle(points, triangles, q):
    for k, (a, b, c) in enumerate([points[row] for row in rows] for rows in triangles):
        if area(a, b, q) >= 0 and area(b, c, q) >= 0 and area(c, a, q) >= 0:
            return k
    return -1


def nearest_row(points, q):
    return min(((x - q[0]) ** 2 + (y - q[1]) ** 2, x, y, k) for k, (x, y) in enumerate(points))[3]


def awkward_queries(points, triangles, count):
    """Sites, points on lines through two, Voronoi vertices, and each a hair or a world away."""
    random, queries = np.random.default_rng(len(points)), []
    for k in range(count):
        a, b = (points[row] for row in random.integers(len(points), size=2))
        share = Fraction(int(random.choice([0, 3, 3, 2, -6, 12, 6 * 10**30])), 6)
        x, y = a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share
        if triangles and k % 3 == 0:
            a, b, c = (points[row] for row in triangles[random.integers(len(triangles))])
            lifts = [p[0] ** 2 + p[1] ** 2 for p in (a, b, c)]
            x, y = (
                sign * area(*((lift, p[axis]) for lift, p in zip(lifts, (a, b, c), strict=True)))
                for sign, axis in ((1 / (2 * area(a, b, c)), 1), (-1 / (2 * area(a, b, c)), 0))
            )
        hair = Fraction(int(random.choice([0, 0, 1, -1])), 10**50)
        queries.append((x + hair, y - hair * int(random.integers(-2, 3))))
    return queries


def check(given_points, queries=None, count=40):
    built, points = Delaunay(given_points), exact(given_points)
    triangles = built.simplices.tolist()
    queries = awkward_queries(points, triangles, count) if queries is None else queries
    assert built.find_simplex(queries).tolist() == [
        first_triangle(points, triangles, q) for q in exact(queries)
    ]
    assert built.nearest(queries).tolist() == [nearest_row(points, q) for q in exact(queries)]


@given(point_sets.filter(len))
def test_small_sets(points):
    with forced(compiled=False):
        check(points, count=15)


@pytest.mark.parametrize("name", FAMILIES)
def test_families(name):
    with forced(compiled=True):
        check(family(name, 150), count=90)


@pytest.mark.parametrize("name", FAMILIES)
def test_with_every_site_a_hub_and_walks_soon_lost(name, monkeypatch):
    monkeypatch.setattr(hubs, "HUB_DEGREE", 0)
    monkeypatch.setattr(search, "_BUDGET", 1)
    with forced(compiled=True):
        check(family(name, 100, seed=1), count=90)


def wheel(count):
    turns = [Fraction(k, count // 4) for k in range(count // 4)]
    arc = [((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)) for t in turns]
    return [(0, 0), *(p for x, y in arc for p in [(x, y), (-y, x), (-x, -y), (y, -x)])]


@pytest.mark.parametrize(
    "points",
    [
        wheel(80),
        [(x, y) for x, y in wheel(120) if y >= 0],
        [(x, y) for x, y in wheel(120) if x > 0 < y or x == y == 0],
        [(20, 50), (21, -70), *((x, 0) for x in range(60))],
    ],
    ids=["inside", "on a hull edge", "at a corner", "two"],
)
def test_hubs(points, either_way):
    check(points, count=120)


@pytest.mark.parametrize(
    ("start", "query", "is_inside"),
    [
        ((1100, 450), (3, 1), True),
        ((500, 500), (-1000, -400), False),
        ((500, 500), (2000, -1), False),
    ],
    ids=["across the spokes", "off the hull on the left", "on the right"],
)
def test_a_ray_looks_at_few_of_a_hubs_spokes(start, query, is_inside, monkeypatch):
    sites = find_sites([(500, 500), (1100, 450), *((x, 0) for x in range(1000))]).points
    index, points = hubs.indexed(triangulate(sites), len(sites)), sites.with_room(1)
    points.put(slice(len(sites), None), reframed(as_coordinates([query]), sites))
    spoke, signs_asked, cross = index.spoke[sites.exact.index(start)], [], signs.cross
    monkeypatch.setattr(signs, "cross", lambda *given: signs_asked.append(1) or cross(*given))
    with forced(compiled=False):
        edge = call(location._follow_ray, points, index, int(spoke), len(sites), 10**6)
    a, b, c = (sites[p] for p in index.mesh.corner[edge & ~3 :][:3])
    assert 0 < len(signs_asked) < 50
    assert (min(orientation(*side, query) for side in ((a, b), (b, c), (c, a))) >= 0) == is_inside


@pytest.mark.parametrize("kind", [float, Decimal, Fraction, str])
@pytest.mark.parametrize("count", [30, 1200])
def test_queries_of_another_type_than_the_points(kind, count):
    points = [(f"500000.{x}", f"4100000.{y}") for x in range(1, 5) for y in range(1, 4)]
    steps = np.random.default_rng(0).integers(0, 11, (count, 2)) * 5
    with forced(compiled=True):
        check(points, [(kind(f"500000.{x:02}"), kind(f"4100000.{y:02}")) for x, y in steps])


@pytest.mark.parametrize("scale", [2.0**-1070, 1, 2.0**1000])
@pytest.mark.parametrize("points", [[(0, 0), (4, 0), (0, 4), (1, 1)], [(0, 0), (2**90, 1), (3, 7)]])
def test_queries_far_finer_or_wider(points, scale, either_way):
    check(points, (np.random.default_rng(0).integers(-2, 6, (1100, 2)) * scale).tolist())


def test_agrees_with_scipy_in_general_position():
    points, queries = np.random.default_rng(0).random((2, 20_000, 2))
    ours, theirs = Delaunay(points), spatial.Delaunay(points)
    found, expected = ours.find_simplex(queries), theirs.find_simplex(queries)
    assert ((found < 0) == (expected < 0)).all()
    inside = found >= 0
    assert (np.sort(ours.simplices[found]) == np.sort(theirs.simplices[expected]))[inside].all()
    assert (ours.nearest(queries) == spatial.KDTree(points).query(queries)[1]).all()
    assert (ours.points == theirs.points).all()
    assert sorted(np.sort(ours.convex_hull).tolist()) == sorted(
        np.sort(theirs.convex_hull).tolist()
    )


@given(point_sets)
def test_the_hull_is_a_counterclockwise_loop(given_points):
    built, points = Delaunay(given_points), exact(given_points)
    hull = built.convex_hull
    assert hull.shape == ((built.neighbors < 0).sum(), 2)
    assert (hull[:, 1] == np.roll(hull[:, 0], -1)).all()
    assert all(area(points[a], points[b], p) >= 0 for a, b in hull for p in points)


def test_answers_have_the_shape_of_the_queries():
    built = Delaunay([(0, 0), (4, 0), (0, 4)])
    assert built.find_simplex((1, 1)).shape == built.nearest(np.ones(2)).shape == ()
    assert built.find_simplex(np.ones((3, 5, 2))).shape == (3, 5)
    assert built.find_simplex([]).shape == built.nearest(np.empty((0, 2))).shape == (0,)


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_one_point_with_names_is_read_by_them(kind):
    points, point = [(0, 0), (4, 0), (0, 4)], kind({"y": 0, "x": 3})
    assert Delaunay(points).nearest(point) == 1
    live = DynamicSpanner(points)
    assert live.insert(point) == live.nearest((3, 0)) == 3


def test_queries_in_another_crs_are_refused():
    points = gpd.GeoSeries.from_xy([0, 4, 0], [0, 0, 4], crs=27700)
    assert Delaunay(points).nearest(points).tolist() == [0, 1, 2]
    with pytest.raises(InputError, match=r"British National Grid.*Mercator"):
        Delaunay(points).nearest(points.to_crs(3857))


def test_no_sites():
    built = Delaunay([])
    assert built.find_simplex([(1, 1)]).tolist() == [-1]
    assert np.isnan(built.interpolate([], [(1, 1)])).all()
    with pytest.raises(InputError, match="no points"):
        built.nearest([(1, 1)])


def test_a_bad_query_is_named():
    with pytest.raises(InputError, match="row 1"):
        Delaunay([(0, 0), (4, 0), (0, 4)]).find_simplex([(1, 1), ("one", 1)])


def test_threads_and_pickles_share_no_state():
    points, *batches = np.random.default_rng(0).random((40, 300, 2))
    built = Delaunay(points)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(built.nearest, batches))
    assert np.array_equal(answers, pickle.loads(pickle.dumps(built)).nearest(np.array(batches)))
