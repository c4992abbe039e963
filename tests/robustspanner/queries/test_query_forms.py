"""However a query or an inserted row is written, it means the same place."""

import pickle
import sqlite3
from collections import namedtuple
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import geopandas as gpd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely
import xarray as xr
from scipy.interpolate import LinearNDInterpolator

from robustspanner import Delaunay, DynamicSpanner, InputError, read_points

pytestmark = pytest.mark.filterwarnings("error", "ignore::robustspanner.PlanarWarning")

SQUARE, VALUES = [(0, 0), (10, 0), (10, 10), (0, 10)], [0, 10, 110, 100]  # x + 10 y
XS, YS = map(list, zip(*SQUARE, strict=True))
PLAIN = Delaunay(SQUARE)


def structured(columns):
    return np.rec.fromarrays(list(columns.values()), names=list(columns)).view(np.ndarray)


def named_tuples(columns):
    return [namedtuple("Row", columns)(*row) for row in zip(*columns.values(), strict=True)]


def database_rows(columns):
    with sqlite3.connect(":memory:") as database:
        database.row_factory = sqlite3.Row
        select = "select " + ", ".join(f"? as {name}" for name in columns)
        rows = [database.execute(select, row).fetchone() for row in named_tuples(columns)]
    database.close()
    return rows


def data_array(columns):
    return xr.DataArray(pd.DataFrame(columns))


TABLES = [dict, pd.DataFrame, pl.DataFrame, pa.table, structured]
ROWS = {
    "dicts": lambda columns: pd.DataFrame(columns).to_dict("records"),
    "records": lambda columns: list(structured(columns)),
    "named tuples": named_tuples,
    "itertuples": lambda columns: list(pd.DataFrame(columns).itertuples()),
    "iterrows": lambda columns: [row for _, row in pd.DataFrame(columns).iterrows()],
    "database": database_rows,
    "xarray": lambda columns: list(data_array(columns)),
}
each_naming = pytest.mark.parametrize(
    ("x", "y"), [("x", "y"), ("easting", "northing"), ("lon", "lat"), ("time", "depth")]
)


def arrangements(columns):
    """Every order of the columns, with a third and without."""
    for table in columns, columns | {"weight": [5] * len(next(iter(columns.values())))}:
        yield from (dict(order) for order in permutations(table.items()))


@each_naming
@pytest.mark.parametrize("make", [*TABLES, data_array, *ROWS.values()])
def test_a_table_of_queries_is_read_by_the_points_names(x, y, make):
    built = pickle.loads(pickle.dumps(Delaunay({x: XS, y: YS})))
    for columns in arrangements({x: [1, 2, 9], y: [7, 8, 1]}):
        assert built.interpolate(VALUES, make(columns)) == pytest.approx([71, 82, 19])
        assert built.nearest(make(columns)).tolist() == [3, 3, 1]


@each_naming
@pytest.mark.parametrize("make", ROWS.values(), ids=ROWS)
def test_one_record_is_read_by_the_points_names(x, y, make):
    built, live = Delaunay({x: XS, y: YS}), DynamicSpanner({x: XS, y: YS})
    live = pickle.loads(pickle.dumps(live))
    for columns in arrangements({x: [1], y: [7]}):
        (record,) = make(columns)
        assert built.nearest(record).tolist() == live.nearest(record).tolist() == 3
        row = live.insert(record)
        assert live.nearest((1, 7)) == row
        live.remove(row)


@pytest.mark.parametrize("make", TABLES)
def test_a_table_of_one_row_is_inserted(make):
    live = DynamicSpanner(make({"a": XS, "b": YS}))
    assert live.insert(make({"b": [7], "a": [1]})) == live.nearest((1, 7)) == 4
    with pytest.raises(InputError, match="row 5: expected one point, found 2"):
        live.insert(make({"a": [1, 2], "b": [3, 4]}))


@pytest.mark.parametrize("names", [("y", "x"), ("northing", "easting"), ("lat", "lon"), "ba"])
@pytest.mark.parametrize("make", [structured, ROWS["records"], named_tuples, ROWS["dicts"]])
def test_a_row_of_the_points_is_at_its_own_site(names, make):
    points = make(dict(zip(names, ([0, 0, 9], [0, 9, 0]), strict=True)))
    built, live = Delaunay(points), DynamicSpanner(points)
    assert built.nearest(points).tolist() == [built.nearest(row) for row in points] == [0, 1, 2]
    live.insert(points[1])
    assert not len(live.changes.added)
    assert live.neighbors(3).tolist() == live.neighbors(1).tolist()


def test_the_first_inserted_row_names_the_columns():
    live = DynamicSpanner()
    live.insert({"a": 0, "b": 9})
    live.insert({"b": 0, "a": 9})
    assert live.nearest([(0, 9), (9, 0)]).tolist() == [0, 1]


def test_unnamed_queries_are_x_and_y():
    built = Delaunay({"northing": YS, "easting": XS})
    assert built.nearest((1, 7)) == built.nearest(np.array([[1, 7]]))[0] == 3


def test_a_record_is_read_as_its_table_is_beside_unnamed_points():
    queries = structured({"northing": [7], "easting": [1]})
    assert PLAIN.nearest(queries[0]) == PLAIN.nearest(queries)[0] == 3


def test_names_that_contradict_the_order_give_a_warning():
    with pytest.warns(UserWarning, match="'lat', 'lon' are taken in that order"):
        assert PLAIN.nearest(namedtuple("Place", "lat lon")(1, 7)) == 3
    with pytest.warns(UserWarning, match="the points had 'time', 'depth'"):
        Delaunay({"time": XS, "depth": YS}).nearest(pd.DataFrame({"depth": [7], "hour": [1]}))


def test_a_file_is_queried_by_name_and_exactly(tmp_path):
    (path := tmp_path / "queries.csv").write_text("b,a\n7,1\n0,10.00000000000000000001\n")
    built, queries = Delaunay({"a": XS, "b": YS}), read_points(path)
    np.testing.assert_allclose(built.interpolate(VALUES, queries), [71, np.nan])
    path.write_text("b,a\n7,1\n")
    live = DynamicSpanner({"a": XS, "b": YS})
    assert live.insert(read_points(path)) == live.nearest((1, 7))


@pytest.mark.parametrize(
    "queries",
    [
        (np.array([1.0, 2, 3]), np.array([7.0, 8, 11])),
        ([1, 2, 3], [7, 8, 9]),
        (np.array([1.0]), np.array([7.0])),
        (np.array([]), np.array([])),
        (np.array([1.0, 2]), 7),
        (1.5, np.arange(4)),
        (np.array(1.0), np.array(7.0)),
        (pd.Series([1.0, 2, 3]), pd.Series([7, 8, 9])),
        tuple(np.meshgrid([1.0, 2, 3], [6.0, 7])),
        tuple(np.meshgrid([1.0, 2], [6.0, 7])),
        tuple(np.meshgrid([1, 2, 3], [6, 7], sparse=True)),
        tuple(np.mgrid[-1:11:90j, 0:9:70j]),
        ([[1, 2, 3]], [[6], [7]]),
    ],
)
def test_xi_and_yi_are_as_in_scipy(queries):
    values = np.column_stack([VALUES, XS])
    expected = LinearNDInterpolator(SQUARE, values)(queries)
    np.testing.assert_allclose(PLAIN.interpolate(values, queries), expected, 0, 1e-12, strict=True)
    assert PLAIN.find_simplex(queries).shape == PLAIN.nearest(queries).shape == expected.shape[:-1]


def test_xi_and_yi_stay_exact():
    built = Delaunay([(2**60, 0), (2**60 + 1, 0), (2**60, 9)])
    assert built.nearest((np.array([2**60 + 1, 2**60, 0]), 0.5)).tolist() == [1, 0, 0]
    assert built.nearest(([2**60 + 1, 2**60, 0.5], Fraction(1, 3))).tolist() == [1, 0, 0]


def test_two_arrays_of_two_are_two_points_unless_they_are_named():
    with pytest.warns(UserWarning, match="taken as two points"):
        found = PLAIN.interpolate(VALUES, (np.array([1.0, 2]), np.array([7.0, 8])))
    assert found == pytest.approx([21, 87])
    assert PLAIN.interpolate(VALUES, ((1, 2), (7, 8))) == pytest.approx([21, 87])
    frame = pd.DataFrame({"x": [1, 2], "y": [7, 8]})
    for queries in (frame.x, frame.y), (frame.y, frame.x):
        assert PLAIN.interpolate(VALUES, queries) == pytest.approx([71, 82])


def test_xi_and_yi_that_do_not_broadcast():
    with pytest.raises(InputError, match="meshgrid"):
        PLAIN.nearest((np.arange(3), np.arange(4)))


@pytest.mark.parametrize(
    "queries",
    [
        *([(1, 7), (gap, 1), (2, 7)] for gap in (np.nan, -np.inf, None, pd.NA, Decimal("NaN"))),
        [("1", Fraction(7)), (1, "nan"), (2, 7)],
        np.array([(1, 7), (np.inf, np.nan), (2, 7)], np.float32),
        np.ma.masked_equal([(1, 7), (1, 5), (2, 7)], 5),
        (np.ma.masked_equal([1, 5, 2], 5), 7),
        *(make({"x": [1, None, 2], "y": [7.0, None, 7.0]}) for make in TABLES[:4]),
        pd.DataFrame({"x": [1, None, 2], "y": [7.0, None, 7.0]}, dtype="Float64"),
        pd.DataFrame({"x": [1, None, 2], "y": [7, 7, 7]}, dtype="int64[pyarrow]"),
        pd.DataFrame({"x": [1, None, 2], "y": [7, 7, 7]}, dtype="double[pyarrow]"),
        gpd.GeoSeries([shapely.Point(1, 7), None, shapely.Point(2, 7)]),
        [shapely.Point(1, 7, 3), shapely.Point(), shapely.Point(2, 7, 3)],
    ],
)
def test_a_query_that_is_nowhere_is_outside(queries):
    np.testing.assert_allclose(PLAIN.interpolate(VALUES, queries), [71, np.nan, 72])
    assert (PLAIN.find_simplex(queries) < 0).tolist() == [False, True, False]
    assert PLAIN.nearest(queries).tolist() == [3, -1, 3]
    assert DynamicSpanner(SQUARE).nearest(queries).tolist() == [3, -1, 3]


def test_nowhere_is_no_place_to_insert():
    live = DynamicSpanner(SQUARE)
    assert live.nearest((np.nan, 1)) == PLAIN.find_simplex((1, np.inf)) == -1
    for point in (np.nan, 1), {"x": 1, "y": None}, shapely.Point():
        with pytest.raises(InputError, match="row 4"):
            live.insert(point)


@pytest.mark.parametrize(
    "values",
    [
        [0, 10, None, 100],
        [0, 10, pd.NA, 100],
        np.ma.masked_equal(VALUES, 110),
        pd.Series([0, 10, None, 100], dtype="Int64"),
        pl.Series([0, 10, None, 100]),
        pa.array([0, 10, None, 100]),
    ],
)
def test_a_missing_value_is_nan(values):
    np.testing.assert_allclose(PLAIN.interpolate(values, [(1, 0), (9, 9)]), [1, np.nan])


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(7415, 28992), (28992, 7415), ("EPSG:25832+5783", "EPSG:25832+7837"), (4979, "OGC:CRS84")],
)
def test_heights_and_their_crs_are_no_part_of_the_plane(ours, theirs):
    points = gpd.GeoSeries.from_xy(XS, YS, VALUES, crs=ours)
    queries = gpd.GeoSeries.from_xy([1], [7], crs=theirs)
    assert Delaunay(points).interpolate(points.z, queries) == pytest.approx([71])
    live = DynamicSpanner(points)
    assert live.insert(queries) == live.nearest((1, 7))
    with pytest.raises(InputError, match="British National Grid"):
        live.insert(queries.set_crs(7405, allow_override=True))


def test_nested_lists_are_an_array_of_queries():
    built, exact = Delaunay([(0, 0), (2**60, 0), (0, 9)]), (2**60 + 1, 0.0)
    asked = [[(1, 1), exact, (None, 1)], [[2**60, 0], [-1, 0], ["1/3", 1]]]
    assert built.find_simplex(asked).tolist() == [[0, -1, -1], [0, -1, 0]]
    with pytest.raises(ValueError, match="row 0"):
        built.find_simplex([[(1, 1)], [(1, 1), (2, 2)]])


def test_none_among_queries_is_outside_but_is_no_point():
    assert Delaunay([(0, 0), (4, 0)]).nearest([(3, 1), None]).tolist() == [1, -1]
    for read in (Delaunay, DynamicSpanner().insert):
        with pytest.raises(TypeError, match="row"):
            read([None] if read is Delaunay else None)


def test_a_warning_names_the_callers_line():
    with pytest.warns(UserWarning, match="two points") as caught:
        Delaunay([(0, 0), (4, 0)]).nearest(([1, 2], [3, 4]))
    assert caught[0].filename == __file__
