"""Voronoi cells against their definition, which cuts the box by the bisector with every site."""

import math
import pickle
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import geopandas
import numpy as np
import pytest
import shapely

from fuzz.voronoi_cells import cell_by_definition, judge_cells, wrong_cells
from predicates.rationals import gather
from robustspanner import Delaunay, InputError
from robustspanner.drawing import new_axes
from robustspanner.dual import diagram, inner
from robustspanner.dual.rings import Rings, valid_rings
from robustspanner.testing.families import circle_points
from tests.inputs import EXPECTED, FAMILIES, case, family

GRID = np.indices((12, 12)).reshape(2, -1).T
TURNED = GRID @ np.array([[0.8, 0.6], [-0.6, 0.8]])
SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]


@pytest.mark.parametrize("name", FAMILIES)
def test_each_family(name):
    for seed, count in enumerate([0, 1, 2, 3, 7, 12, 20]):
        assert judge_cells(family(name, count, seed), seed) is None


@pytest.mark.parametrize("name", EXPECTED)
def test_each_hard_case(name):
    assert judge_cells(case(name), 0) is None


def test_both_engines(either_way):
    assert judge_cells(family("rings", 20), 0) is None


def test_boxes_along_bisectors_and_through_corners():
    random, bounds = Random(0), [(a, b) for a in range(-1, 6) for b in range(a + 1, 6)]
    for _ in range(150):
        points = random.sample(list(product((0, 2, 4), repeat=2)), random.randint(1, 9))
        (left, right), (bottom, top) = random.choices(bounds, k=2)
        assert wrong_cells(points, Delaunay(points).voronoi((left, bottom, right, top))) is None


def test_a_box_that_misses_a_corner_by_less_than_doubles_tell():
    for seed in range(15):
        points = family("uniform", 12, seed)
        delaunay, rows = Delaunay(points), gather(*points)
        middle = rows[delaunay.nearest((0.5, 0.5))]
        xs = [x for x, _ in cell_by_definition(middle, rows, (-9, -9, 9, 9))]
        for hair in (Fraction(-1, 2**70), Fraction(1, 2**70)):
            for box in ((min(xs) + hair, -9, 10, 9), (max(xs) + hair, -9, 10, 9)):
                assert wrong_cells(points, delaunay.voronoi(box)) is None


@pytest.mark.parametrize("power", [-1080, -1070, -530, -240, -100, 100, 236, 510, 1019, 1030])
def test_any_scale(power):
    scale = Fraction(2) ** power
    points = [(x * scale, y * scale) for x, y in family("grid", 14)]
    assert judge_cells(points, power) is None
    if -1074 < power < 1020:
        assert judge_cells([(float(x), float(y)) for x, y in points], power) is None


@pytest.mark.parametrize("power", [-1000, -400, 400, 1000])
def test_the_shortcut_serves_any_scale(power):
    points = family("uniform", 300)
    usual, cells = (Delaunay(np.ldexp(points, k)).voronoi() for k in (0, power))
    assert cells._diagram._clipped.keys() == usual._diagram._clipped.keys()
    with np.errstate(over="ignore"):
        assert cells.areas == pytest.approx(np.ldexp(usual.areas, 2 * power), rel=1e-14, abs=0)


@pytest.mark.parametrize("kind", [np.int8, np.float32, float, Decimal, Fraction, str])
def test_the_type_of_number_and_the_order_of_rows_change_nothing(kind):
    points = family("grid", 25, 1)
    one = Delaunay(points).voronoi((-1, 0, 4, 9))
    other = Delaunay([map(kind, p) for p in points[::-1]]).voronoi(map(kind, (-1, 0, 4, 9)))
    assert sorted(np.sort(24 - other.edges).tolist()) == one.edges.tolist()
    assert other.areas[::-1] == pytest.approx(one.areas, rel=1e-14)
    assert (
        shapely.normalize(other.to_shapely()[::-1]) == shapely.normalize(one.to_shapely())
    ).all()


@pytest.mark.parametrize(
    "points",
    [GRID, GRID * 0.1 + (5e5, 6e6), TURNED, TURNED * (1e4, 1), np.array(family("clusters", 300))],
    ids=["grid", "survey", "turned", "stretched", "clusters"],
)
def test_the_shortcut_changes_nothing_and_polygons_tile_the_box(points, monkeypatch):
    box = *np.quantile(points, 0.3, axis=0), *points.max(axis=0)
    quick = Delaunay(points).voronoi(box)
    assert 0 < len(quick._diagram._clipped) < len(points)
    nothing = inner.Verdicts(*np.zeros((2, len(points)), bool), np.zeros(len(points)))
    monkeypatch.setattr(diagram, "filter_cells", lambda *_: nothing)
    slow, polygons = Delaunay(points).voronoi(box), quick.to_shapely()
    assert np.array_equal(quick.edges, slow.edges)
    assert quick.areas == pytest.approx(slow.areas, rel=1e-10, abs=0)
    assert (shapely.normalize(polygons) == shapely.normalize(slow.to_shapely())).all()
    assert shapely.is_valid(polygons).all()
    assert shapely.coverage_union_all(polygons).equals(shapely.box(*box))


def test_a_circle_meets_at_one_corner_and_a_hub_touches_all():
    ring = circle_points(2048)
    cells = Delaunay(ring).voronoi()
    assert len(cells.edges) == 2048
    assert (cells.to_arrays()[0] == 0).all(axis=1).sum() >= 2048
    wheel = Delaunay([(0, 0), *ring]).voronoi()
    assert len(wheel.edges) == 2 * 2048
    assert len(wheel.to_shapely()[0].exterior.coords) == 2048 + 1
    assert wheel.areas[0] == pytest.approx(math.pi * math.hypot(*ring[0]) ** 2 / 4, rel=1e-4)


def test_a_cell_that_only_touches_the_box_is_empty():
    cells = Delaunay([*SQUARE, (2, 2)]).voronoi((1, 0, 3, 3))
    assert (cells.edges.tolist(), cells.areas.tolist()) == ([[1, 2]], [0, 2, 4, 0, 0])
    assert shapely.is_empty(cells.to_shapely()).tolist() == [True, False, False, True, True]
    assert repr(cells) == "<Voronoi: 4 sites, 2 cells in the box>"


@pytest.mark.parametrize("points", [[(0, 0)], [(1e300, 0)], [(0, 0), (sys.float_info.max, 0)]])
def test_the_default_box_is_one_that_doubles_hold(points):
    assert not shapely.is_empty(Delaunay(points).voronoi().to_shapely()).any()


def test_a_cell_that_rounding_collapses_is_empty_with_a_warning():
    cells = Delaunay([(2**60 + k, 0) for k in range(3)]).voronoi((0, 0, 2**61, 1))
    with pytest.warns(UserWarning, match="1 of the cells.* row 1"):
        assert shapely.is_empty(cells.to_shapely()).tolist() == [False, True, False]
    assert (cells.areas[1], cells.edges.tolist()) == (1, [[0, 1], [1, 2]])


@pytest.mark.parametrize(
    ("ring", "valid"),
    [
        ([(0, 0), (9, 8), (20, 9), (9, 9)], [(0, 0), (9, 8), (20, 9), (9, 9)]),  # a dent
        ([(0, 0), (4, 3), (8, 4), (6, 3)], [(0, 0), (6, 3), (8, 4), (4, 3)]),  # clockwise
        ([(0, 0), (2, 2), (6, 3), (8, 8), (2, 1)], [(0, 0), (2, 1), (6, 3), (8, 8), (2, 2)]),
        ([(0, 0), (2, 0), (2, 1), (1, 0)], [(0, 0), (1, 0), (2, 0), (2, 1)]),  # a spike
        ([(0, 0), (1, 1), (2, 2)], []),
        ([(1, 1), (1, 1), (1, 1)], []),
    ],
)
def test_only_a_spoilt_ring_is_replaced(ring, valid):
    rings = Rings(np.array([*ring, *SQUARE], float), np.array([0, len(ring), len(ring) + 4]))
    corners, first = valid_rings(rings)
    found = list(map(tuple, corners.tolist()))
    assert found[first[1] :] == SQUARE and first[1] == len(valid)
    assert found[: first[1]] in [valid[k:] + valid[:k] for k in range(len(ring))]


def test_labels_and_the_crs_reach_a_frame_through_a_pickle():
    points = geopandas.GeoSeries(shapely.points([*SQUARE, (0, 0)]), list("abcde"), crs=27700)
    cells = pickle.loads(pickle.dumps(Delaunay(points).voronoi((0, 0, "10/3", 2))))
    frame = cells.to_geopandas()
    assert cells.box == (0, 0, Fraction(10, 3), 2)
    assert (list(frame.index), frame.crs.to_epsg()) == (list("abcde"), 27700)
    assert frame["area"].tolist() == [1, 7 / 3, 7 / 3, 1, 0] == pytest.approx(frame.area.tolist())
    assert len(Delaunay([]).voronoi().to_geopandas()) == 0


@pytest.mark.parametrize(
    ("box", "message"),
    [
        ((0, 0, 1), "not 3 values"),
        ("0011", "not str"),
        (5, "not int"),
        ((0, 0, 0, 1), "no area: its xmin"),
        ((0, 2, 1, 1), "no area: its ymin"),
        ((0, 0, math.inf, 1), "xmax: inf is not finite"),
        ((0, None, 1, 1), "ymin: None is not a rational"),
    ],
)
def test_a_bad_box(box, message):
    with pytest.raises(InputError, match=message):
        Delaunay(SQUARE).voronoi(box)


@pytest.mark.parametrize(
    ("shift", "scale"), [(0, 1), (2**70, 1), (0, 10**400), (1, Fraction(1, 10**400))]
)
def test_a_picture_shows_each_cell_with_its_site_at_any_scale(shift, scale):
    points = [(shift + x * scale, y * scale) for x, y in SQUARE]
    ax = Delaunay(points).voronoi().plot(new_axes(), labels="abcd")
    paths = ax.collections[0].get_paths()
    assert sorted(text.get_text() for text in ax.texts) == list("abcd")
    assert all(path.contains_point(text.xy) for path, text in zip(paths, ax.texts, strict=True))


def test_walls_are_refused():
    with pytest.raises(ValueError, match="know no walls"):
        Delaunay([(0, 0), (1, 0), (0, 1)], walls=[(0, 1)]).voronoi()
