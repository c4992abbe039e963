"""The forms that walls and regions come in, what is refused, and what the graphs then offer."""

import pickle
from fractions import Fraction

import geopandas
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import LinearRing, LineString, MultiLineString, MultiPolygon, Polygon

import robustspanner
from robustspanner import Delaunay, InputError, Spanner, cluster, protocol, verify
from robustspanner.points import as_coordinates
from robustspanner.walls import Linework, chains, intersections

SQUARE = [(0, 0), (6, 0), (6, 6), (0, 6)]
HOLE = [(2, 2), (4, 2), (3, 4)]
LAKE = Polygon(SQUARE, [HOLE])


def area(mesh):
    return shapely.area(shapely.polygons(mesh.points[mesh.simplices])).sum()


@pytest.mark.parametrize(
    "region",
    [
        LAKE,
        [LAKE],
        MultiPolygon([LAKE]),
        shapely.GeometryCollection([MultiPolygon([LAKE]), Polygon()]),
        shapely.force_3d(LAKE, 7),
        geopandas.GeoSeries([LAKE]),
        geopandas.GeoDataFrame({"name": ["lake"]}, geometry=[LAKE]),
        [SQUARE, HOLE],
        [HOLE, [], SQUARE],
        (np.array(SQUARE), np.array(HOLE, np.float32)),
        [LinearRing(SQUARE), LinearRing(HOLE)],
        [shapely.points(SQUARE), shapely.points(HOLE)],
        [pd.DataFrame(ring, columns=["x", "y"]) for ring in (SQUARE, HOLE)],
    ],
)
def test_each_form_of_a_region(region):
    mesh = Delaunay([], region=region)
    assert (area(mesh), len(mesh.simplices), len(mesh.walls)) == (34, 7, 7)


@pytest.mark.parametrize(
    "ring", [SQUARE, np.array(SQUARE), iter(SQUARE), pd.DataFrame(SQUARE, columns=["x", "y"])]
)
def test_one_ring_is_a_region(ring):
    assert area(Delaunay([], region=ring)) == 36


@pytest.mark.parametrize(
    "walls",
    [
        [(0, 2)],
        {(2, 0)},
        zip([0], [2], strict=True),
        np.array([[0, 2]], np.uint8),
        np.array([[0.0, 2.0]]),
        pd.DataFrame({"source": [0], "target": [2]}),
        LineString(SQUARE[::2]),
        [LineString(SQUARE[::2]), LineString()],
        MultiLineString([SQUARE[::2]]),
        geopandas.GeoSeries([LineString(SQUARE[::2])]),
    ],
)
def test_each_form_of_walls(walls):
    mesh = Delaunay(SQUARE, walls=walls)
    assert mesh.walls.tolist() == [[0, 2]] and [1, 3] not in mesh.edges.tolist()


def test_new_rows_are_the_lines_corners_then_the_regions_then_the_crossings():
    frame = pd.DataFrame([(1, 1)], ["well"], ["x", "y"])
    lines = [LineString([(7, 1), (-1, 2)])]
    mesh = Delaunay(frame, "error", walls=lines, region=SQUARE, crossings="split")
    crossings = [(0, Fraction(15, 8)), (6, Fraction(9, 8))]
    assert list(map(tuple, mesh.added.tolist())) == [(7, 1), (-1, 2), *SQUARE, *crossings]
    assert mesh.labels.tolist() == ["well"] + [None] * 8
    assert mesh.degrees[1:3].tolist() == [0, 0]


def test_only_the_inputs_own_rows_are_duplicates():
    assert Delaunay(SQUARE, "error", region=SQUARE).representative.tolist() == [0, 1, 2, 3] * 2
    with pytest.raises(InputError, match="rows 0 and 4"):
        Delaunay(SQUARE * 2, "error", region=SQUARE)


def test_walls_on_a_line_are_part_of_its_path():
    line = [(3, 3), (0, 0), (2, 2), (1, 1), (0, 0)]
    spanner = Spanner(line, walls=[(4, 2), (1, 4)])
    assert spanner.walls.tolist() == [[1, 3], [2, 3]]
    assert spanner.path(0, 4) == [0, 2, 3, 1]
    assert not len(Spanner(line, region=line).edges)


@pytest.mark.parametrize(
    ("holes", "expected"),
    [([], 36), ([(3, 3)], 34), ([(1, 1)], 2), ([(3, 3), (1, 1)], 0), ([(9, 9), (-1, 0)], 36)],
)
def test_by_triangles_rule_a_hole_is_all_that_its_point_reaches(holes, expected, either_way):
    corners = as_coordinates(SQUARE + HOLE)
    segments = chains(corners, np.array([4, 3]), closed=True)[0]
    region = Linework(corners, segments, np.arange(7), "segment", holes=as_coordinates(holes))
    mesh = Delaunay([(8, 3)], region=region)
    assert area(mesh) == area(pickle.loads(pickle.dumps(mesh))) == expected
    leaking = region._replace(segments=segments[1:], owner=np.arange(6))
    assert area(Delaunay([(8, 3)], region=leaking)) == (0 if (3, 3) in holes else 2)


@pytest.mark.parametrize(
    ("given", "first", "second", "place"),
    [
        (
            {"walls": [(0, 1), (2, 0), (1, 3)]},
            "wall 1, from row 2 to row 0",
            "wall 2, from row 1 to row 3",
            "(3, 3)",
        ),
        (
            {"walls": [LineString([(1, 0), (1, 1), (2, 4)]), LineString([(0, 2), (5, 2)])]},
            "a side of line 0, from (1, 1) to (2, 4)",
            "a side of line 1, from (0, 2) to (5, 2)",
            "(4/3, 2)",
        ),
        (
            {"walls": [(0, 2)], "region": [(1, 0), (0, 1), (0, 0)]},
            "wall 0, from row 0 to row 2",
            "a side of polygon 0, from (1, 0) to (0, 1)",
            "(1/2, 1/2)",
        ),
    ],
)
def test_a_crossing_names_both_walls_and_the_flag(given, first, second, place, either_way):
    with pytest.raises(InputError) as caught:
        Spanner(SQUARE, **given)
    assert str(caught.value) == str(pickle.loads(pickle.dumps(caught.value)))
    assert str(caught.value).startswith(f"{first}, crosses {second}, at {place}; ")
    assert 'crossings="split"' in str(caught.value)


def test_walls_may_cross_at_a_site():
    assert len(Delaunay([*SQUARE, (3, 3)], walls=[(0, 2), (1, 3)]).walls) == 4


def test_a_flood_of_crossings_is_refused_at_the_limit(monkeypatch):
    def lattice(n):
        ends = [p for k in range(n) for p in [(k, -1), (k, n), (-1, k), (n, k)]]
        return Delaunay(ends, walls=np.arange(4 * n).reshape(-1, 2), crossings="split")

    with pytest.raises(InputError, match="more than 1,000,000 pairs of walls cross"):
        lattice(3000)
    monkeypatch.setattr(intersections, "MOST_CROSSINGS", 100)
    assert len(lattice(10).added) == 100
    with pytest.raises(InputError, match="more than 100 pairs"):
        lattice(11)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"walls": [(0, 1), (0, 4)]}, "wall 1 names a row that does not exist"),
        ({"walls": [(0, -1)]}, "wall 0 names a row"),
        ({"walls": [(0, 10**30)]}, "wall 0 names a row"),
        ({"walls": np.array([(0, 2**64 - 1)], np.uint64)}, "wall 0 names a row"),
        ({"walls": [(0, 0.5)]}, "wall 0: .* is not a pair"),
        ({"walls": [(0, 1, 2)]}, "wall 0: .* is not a pair"),
        ({"walls": [((0, 0), (6, 6))]}, "wall 0: .* is not a pair"),
        ({"walls": "walls.csv"}, "not str"),
        ({"walls": 3}, "not int"),
        ({"walls": [shapely.Point(0, 0)]}, "wall 0: expected a line"),
        ({"walls": [LineString(HOLE), None]}, "wall 1: expected a line"),
        ({"walls": [LineString([(0, 0), (np.inf, 1)])]}, "line 0: a corner is not finite"),
        ({"region": [LAKE, LineString(HOLE)]}, "polygon 1: expected a polygon"),
        ({"region": [SQUARE, [(0, 0), (1, np.nan), (2, 1)]]}, "ring 1 of the region: row 1"),
        ({"region": [[SQUARE, HOLE]]}, "ring 0 of the region"),
        ({"region": LAKE.__geo_interface__}, "not dict"),
        ({"walls": [], "crossings": "round"}, '"error" or "split"'),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(InputError, match=message):
        Delaunay(SQUARE, **given)


def test_the_crs_is_taken_from_any_part_and_must_match():
    lake = geopandas.GeoSeries([LAKE], crs=27700)
    assert Delaunay([], region=lake).crs.to_epsg() == 27700
    with pytest.raises(InputError, match="region"):
        Delaunay(geopandas.GeoSeries(shapely.points(HOLE), crs=3857), region=lake)
    with pytest.raises(InputError, match="region"):
        Delaunay([], walls=geopandas.GeoSeries([LineString(HOLE)], crs=3857), region=lake)


@pytest.mark.parametrize(
    "function",
    [
        lambda **given: robustspanner.plane_graph(SQUARE, "gabriel", **given),
        lambda **given: robustspanner.DynamicSpanner(SQUARE, **given),
        lambda **given: protocol.simulate(SQUARE, **given),
        lambda **given: cluster.spanner_edges(SQUARE, **given),
    ],
)
@pytest.mark.parametrize("given", [{"walls": [(0, 2)]}, {"region": LAKE}])
def test_the_other_graphs_edits_the_protocol_and_dask_refuse_walls(function, given):
    with pytest.raises(InputError, match="takes no walls or region"):
        function(**given)


@pytest.mark.parametrize("kind", [Delaunay, Spanner])
def test_a_plot_shows_the_walls_and_a_crossed_one(kind):
    graph = kind([(1, 1)], region=LAKE)
    report = verify([(1, 1)], [*graph.edges, (0, 3)], region=LAKE)
    ax = graph.plot(plt.figure().gca(), witness=[report.walls])
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    plt.close(ax.figure)
    drawn = lines["walls"][~np.isnan(lines["walls"][:, 0])]
    assert sorted(map(tuple, drawn)) == sorted((SQUARE + HOLE) * 2)
    assert "fails: walls" in lines
