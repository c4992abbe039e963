"""Further columns, read as doubles."""

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

from robustspanner import InputError
from robustspanner.files import Options, read_points

HIGH = [(0, 0, 1.5), (1, 1, 7)]


def test_by_name_and_by_number(tmp_path):
    (path := tmp_path / "p.csv").write_text("x;y;Z;t\n0;0;1,5;7\n1;1;1/4;8\n")
    assert read_points(str(path), Options(), ("z", "4")).values.tolist() == [[1.5, 7], [0.25, 8]]


def test_a_bad_value_names_its_line(tmp_path):
    (path := tmp_path / "p.csv").write_text("x,y,z\n0,0,1\n1,1,deep\n")
    with pytest.raises(InputError, match=r"line 3.*'deep' is not a number"):
        read_points(str(path), Options(), ("z",))


@pytest.mark.parametrize(
    ("kind", "content", "column"),
    [
        ("xyz", "0 0 1.5\n1 1 7\n", "3"),
        ("node", "2 2 1 0\n1 0 0 1.5\n2 1 1 7\n", "4"),
        ("poly", "2 2 1 0\n1 0 0 1.5\n2 1 1 7\n0 0\n0\n", "4"),
        ("csv", "z,wkt\n1.5,POINT (0 0)\n7,POINT (1 1)\n", "z"),
        ("jsonl", '{"x": 0, "y": 0, "z": 1.5}\n{"x": 1, "y": 1, "z": 7}\n', "z"),
    ],
)
def test_text_formats(tmp_path, kind, content, column):
    (path := tmp_path / f"p.{kind}").write_text(content)
    assert read_points(str(path), Options(), [column]).values.tolist() == [[1.5], [7]]


def test_binary_formats(tmp_path):
    frame = pd.DataFrame({"x": [0, 1], "y": [0, 1], "z": [1.5, 7]})
    frame.to_parquet(tmp_path / "p.parquet")
    np.save(tmp_path / "p.npy", frame.to_records(index=False))
    for path in tmp_path.iterdir():
        assert read_points(str(path), Options(), ["z"]).values.tolist() == [[1.5], [7]]


@pytest.mark.parametrize("gap", ["", "NA", "nan", "NULL", "#N/A", "-"])
def test_a_missing_value_stops_or_is_nan_or_is_left_out(tmp_path, gap):
    (path := tmp_path / "p.csv").write_text(f"n,x,y,z\na,0,0,{gap}\nb,1,1,7\n")
    with pytest.raises(InputError, match=r"line 2.*'z' is missing.*--missing"):
        read_points(str(path), Options(), ["z"])
    np.testing.assert_array_equal(
        read_points(str(path), Options(), ["z"], "nan").values, [[np.nan], [7]]
    )
    file = read_points(str(path), Options(id="n"), ["z"], "skip")
    assert (file.points.exact, file.ids, file.where(0)) == ([(1, 1)], ["b"], "line 3")


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "shp", "fgb", "parquet", "arrow", "csv"])
def test_z_is_the_height_unless_a_column_has_that_name(tmp_path, kind):
    frame = geopandas.GeoDataFrame({"t": [None, 2.0]}, geometry=shapely.points(HIGH), crs=25832)

    def values(frame, *names):
        path = tmp_path / f"p.{kind.replace('arrow', 'parquet')}"
        if kind in ("parquet", "arrow"):
            frame.to_parquet(path, geometry_encoding="WKB" if kind == "parquet" else "geoarrow")
        elif kind == "csv":
            frame.to_csv(path, index=False)
        else:
            frame.to_file(path, **({"SPATIAL_INDEX": "NO"} if kind == "fgb" else {}))
        return read_points(str(path), Options(), names, "nan").values

    np.testing.assert_array_equal(values(frame, "z", "t"), [[1.5, np.nan], [7, 2]])
    assert values(frame.assign(z=[3, 4]), "z").tolist() == [[3], [4]]
