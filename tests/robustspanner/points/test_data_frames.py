import pickle
from decimal import Decimal

import dask.dataframe as dd
import geopandas
import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely
import xarray as xr

from robustspanner import Delaunay, InputError, Spanner, plane_graph, verify
from robustspanner.points import as_coordinates

BIG = 2**60 + 1
FRAMES = [dict, pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]
COLUMNS = [tuple, np.array, pd.Series, pl.Series, pa.array, xr.DataArray]


class OnlyArray:
    def __array__(self, dtype=None, copy=None):
        return np.array([[0, 1], [3, 4]])


@pytest.mark.parametrize("make", FRAMES)
def test_a_frame_is_read_by_rows_and_by_name(make):
    assert Spanner(make({"x": [0, 3], "y": [0, 4]})).lengths.tolist() == [5]
    frame = make({"name": ["a", "b"], "y": [0.5, 1.0], "z": [7, 8], "x": [BIG, 0]})
    assert as_coordinates(frame).exact == [(BIG, 0.5), (0, 1)]
    assert len(Spanner(make({"x": np.zeros(0), "y": np.zeros(0)})).edges) == 0


@pytest.mark.parametrize("make", FRAMES)
def test_decimals_are_exact_and_a_null_names_its_row(make):
    frame = make({"x": [Decimal("0.1"), Decimal("0.3")], "y": ["1/3", "2"]})
    assert [(10 * x, 3 * y) for x, y in as_coordinates(frame).exact] == [(1, 1), (3, 6)]
    with pytest.raises(InputError, match="row 1"):
        Spanner(make({"x": [BIG, None], "y": [0, 1]}))


@pytest.mark.parametrize("make", COLUMNS)
def test_a_mapping_takes_any_columns(make):
    points = {"y": make([0.5, 2.0]), "x": make([BIG, 1])}
    assert as_coordinates(points).exact == [(BIG, 0.5), (1, 2)]


@pytest.mark.parametrize(
    "points",
    [
        OnlyArray(),
        np.array([[0, 1], [3, 4]]).view(np.matrix),
        xr.DataArray([[0, 1], [3, 4]]),
        xr.DataArray([[1, 0], [4, 3]], dims=("row", "axis"), coords={"axis": ["y", "x"]}),
        xr.Dataset({"z": ("row", [7, 8])}, {"x": ("row", [0, 3]), "y": ("row", [1, 4])}),
        pd.DataFrame([[0, 1], [3, 4]], columns=["a", "a"]),
        pd.DataFrame({"x": pd.Categorical([0, 3]), "y": pd.arrays.SparseArray([1, 4])}),
        pd.DataFrame({"x": [0, 3], "y": [1, 4]}).convert_dtypes(dtype_backend="pyarrow"),
        pl.DataFrame({"x": pl.Series([0, 3], dtype=pl.Int128), "y": [1, 4]}),
        pl.Series([[0, 1], [3, 4]]),
        pa.array([[0, 1], [3, 4]]),
        pa.Table.from_pandas(pd.DataFrame({"a": [0, 3], "b": [1, 4]}, index=[9, 2])),
        {"first": (0, 1), "second": (3, 4)}.values(),
    ],
    ids=lambda points: type(points).__name__,
)
def test_other_containers(points):
    assert as_coordinates(points).exact == [(0, 1), (3, 4)]


@pytest.mark.parametrize(
    ("arguments", "call"),
    [
        ([np.zeros((5, 3))], "points[:, :2]"),
        ([np.zeros((2, 5))], "points.T"),
        ([[(0, 0, 0)] * 3], "p[:2] for p in points"),
        ([[np.zeros(5), np.zeros(5)]], "zip(*points)"),
        ([np.zeros(5), np.zeros(5)], "column_stack([x, y])"),
        ([[0, 1], [0, 1]], "zip(x, y)"),
        ([pl.LazyFrame({"x": [0], "y": [0]})], "points.collect()"),
        ([dd.from_dict({"x": [0], "y": [0]}, npartitions=1)], "points.compute()"),
        ([{"a": (0, 0), "b": (3, 4)}], "list(points.values())"),
        ([{"x": [0, 1], "y": [0]}], "'x' has 2 rows, but 'y' has 1"),
        ([{"x": 1, "y": 2}], "one column"),
        ([{"x": {0: 5, 1: 6}, "y": {0: 7, 1: 8}}], "one column"),
        ([{"x": np.ma.array([0, 1], mask=[0, 1]), "y": [0, 1]}], "row 1: a coordinate is masked"),
        ([{"x": pd.Series([0, 1]), "y": pd.Series([0, 1], [1, 0])}], "different indexes"),
        ([xr.Dataset(coords={"x": [0, 1], "y": [0, 1]})], "points.stack"),
        ([pa.Table.from_pandas(pd.DataFrame({"a": [0, 3, 1]}, index=[9, 2, 4]))], "cannot tell"),
    ],
)
def test_a_near_miss_shows_the_call_to_make(arguments, call):
    with pytest.raises(InputError) as caught:
        Delaunay(*arguments)
    assert call in str(caught.value)


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(["a", "b", "c", "d"]),
        pd.Index([BIG, 7, 3, 1]),
        pd.date_range("2020-01-01", periods=4, unit="ns"),
        pd.MultiIndex.from_product([["a", "b"], [1, 2]]),
    ],
)
def test_the_index_names_the_ends(index):
    frame = pd.DataFrame({"x": [0, 0, 4, 4], "y": [0, 0, 0, 3]}, index=index)
    spanner = pickle.loads(pickle.dumps(Spanner(frame)))
    a, _, c, d = names = list(index)
    assert spanner.labels.tolist() == names
    assert spanner.to_pandas().to_numpy(object).tolist() == [[a, c, 4.0], [c, d, 3.0]]
    assert list(spanner.to_networkx(labels=True).edges) == [(a, c), (c, d)]
    assert list(spanner.to_networkx().edges) == [(0, 2), (2, 3)]
    assert spanner.to_pandas(labels=False)["source"].tolist() == [0, 2]
    assert verify(frame, spanner.edges).ok


def test_rows_stand_in_for_labels_that_there_are_not():
    spanner = Spanner([(0, 0), (3, 4)])
    assert spanner.labels is spanner.crs is None
    assert spanner.to_pandas().to_dict("list") == {"source": [0], "target": [1], "length": [5]}
    assert list(spanner.to_networkx(labels=True)) == [0, 1]
    assert len(Spanner([]).to_geopandas()) == 0


def test_repeated_labels_never_merge_two_nodes():
    spanner = Spanner(pd.DataFrame({"x": [0, 1, 2], "y": [0, 0, 0]}, index=["a", "b", "a"]))
    with pytest.raises(InputError, match="rows 0 and 2 have the one label 'a'"):
        spanner.to_networkx(labels=True)


def test_the_crs_reaches_every_graph():
    points = geopandas.GeoSeries(shapely.points([(0, 0), (3, 4)]), index=["p", "q"], crs=32633)
    for graph in (Spanner(points), Delaunay(points).within(9), plane_graph(points, "mst")):
        lines = pickle.loads(pickle.dumps(graph)).to_geopandas()
        assert lines.crs.to_epsg() == 32633
        assert (lines.source[0], lines.target[0]) == ("p", "q")
        assert lines.geometry[0].wkt == "LINESTRING (0 0, 3 4)"


@pytest.mark.parametrize("index", [["x", "y"], ["y", "x"], ["x"], ["u", "y"]])
@pytest.mark.parametrize("make", [pd.DataFrame, pa.Table.from_pandas])
def test_x_or_y_may_be_in_the_index(index, make):
    frame = pd.DataFrame({"x": [0, BIG, 4], "y": [0, 0.5, 3], "u": [5, 6, 9], "v": [1, 9, 2]})
    assert as_coordinates(make(frame.set_index(index))).exact == [(0, 0), (BIG, 0.5), (4, 3)]


def test_the_columns_come_before_the_index():
    frame = pd.DataFrame({"x": [0, 4], "y": [1, 3], "east": [5, 6], "north": [7, 8]})
    assert as_coordinates(frame.set_index(["x", "y"])).exact == [(5, 7), (6, 8)]


def test_a_multipoint_gives_a_row_for_each_of_its_points():
    shapes = [shapely.MultiPoint([(0, 0), (4, 0)]), shapely.Point(4, 3)]
    frame = geopandas.GeoDataFrame(geometry=shapes, index=["a", "b"])
    for points in shapes, frame, frame.geometry:
        assert as_coordinates(points).exact == [(0, 0), (4, 0), (4, 3)]
    assert Spanner(frame).labels.tolist() == ["a", "a", "b"]
    with pytest.raises(InputError, match="row 2: expected a point, not MULTIPOINT EMPTY"):
        Spanner([*shapes, shapely.MultiPoint()])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("make", FRAMES[1:4])
def test_a_narwhals_frame_gives_no_warning(make):
    frame = nw.from_native(make({"y": [0, 4], "x": [0, 3]}))
    assert as_coordinates(frame).exact == [(0, 0), (3, 4)]
    assert as_coordinates({"x": frame["x"], "y": frame["y"]}).exact == [(0, 0), (3, 4)]
