"""`robustspanner interpolate`."""

import io
from fractions import Fraction
from pathlib import Path

import geopandas
import numpy as np
import pytest

SURVEY = "E,N,z,t\n0,0,0,1\n4,0,8,1\n0,4,4,1\n"
COLUMNS = "--x", "E", "--y", "N"


@pytest.fixture
def interpolate(cli):
    def run(queries, *flags, points=SURVEY):
        Path("p.csv").write_text(points)
        Path("q.csv").write_text(queries)
        return cli("interpolate", "p.csv", "q.csv", "--value", "z", *flags)

    return run


def test_values_at_the_queries_in_their_order(interpolate):
    status, out, err = interpolate("x,y\n5,5\n1,1\n0.1,0\n", *COLUMNS, "--value", "t")
    assert (status, out) == (0, "x,y,z,t\n5,5,nan,nan\n1,1,3.0,1.0\n0.1,0,0.2,1.0\n")
    assert "3 queries, 1 outside" in err


@pytest.mark.parametrize("x", ["2.00000000000000000001", "7/3", str(2**70), str(2**53 + 1)])
def test_a_query_is_decided_and_written_exactly(interpolate, x):
    assert interpolate(f"x,y\n{x},2\n", *COLUMNS)[1] == f"x,y,z\n{x},2,nan\n"


@pytest.mark.parametrize("digits", [3, 14, 15, 16, 20])
def test_many_queries_keep_their_numerals(interpolate, digits):
    xs = [f"1.{(7 * k + 1) ** 9 % 10**digits:0{digits}}" for k in range(4000)]
    out = interpolate("x,y\n" + "".join(f"{x},0\n" for x in xs), *COLUMNS)[1]
    assert [Fraction(line.split(",")[0]) for line in out.split()[1:]] == list(map(Fraction, xs))


def test_ids_are_carried_over(interpolate):
    points = "name,x,y,z\na,0,0,0\nb,4,0,8\n"
    out = interpolate('name,x,y\n"c,d",1,0\n', "--id", "name", points=points)[1]
    assert out == 'id,x,y,z\n"c,d",1,0,2.0\n'


def test_queries_with_two_readings_are_refused(interpolate):
    given = {"points": "a survey\nx,y,z\n0,0,0\n4,0,8\n"}
    status, _, err = interpolate("1,0\n2,0\n", "--skip", 1, **given)
    assert (status, "--same-layout" in err) == (2, True)
    for flag, count in (("--same-layout", 1), ("--no-same-layout", 2)):
        assert f"{count} queries" in interpolate("1,0\n2,0\n", "--skip", 1, flag, **given)[2]


@pytest.mark.parametrize(
    ("points", "message"),
    [("x,y,z\n0,0,1\n1,1,high\n", "line 3"), ("x,y,w\n0,0,1\n", "no such column")],
)
def test_bad_values_are_named_and_leave_no_output(interpolate, points, message):
    status, _, err = interpolate("x,y\n0,0\n", "-o", "out.csv", points=points)
    assert (status, message in err, Path("out.csv").exists()) == (2, True, False)


def test_the_queries_are_not_overwritten(interpolate):
    assert "overwrite" in interpolate("x,y\n0,0\n", "-o", "q.csv")[2]


def test_no_queries(interpolate):
    assert interpolate("x,y\n", *COLUMNS)[:2] == (0, "x,y,z\n")


PLANE = "name,x,y,z\na,0,0,0\nb,10,0,10\nc,0,10,100\n"


@pytest.mark.parametrize(
    ("points", "flags"),
    [
        ("x,y,z\n0,0,0\n10,0,10\n0,10,100\n", ()),
        (PLANE.replace("b,", "a,"), ()),
        (PLANE.replace(",", ";"), ("--delimiter", ";")),
        (PLANE, ("--no-same-layout",)),
    ],
)
def test_ids_are_kept_whatever_the_points_are_like(interpolate, points, flags):
    out = interpolate("x,y,name\n1,7,=q\n", "--id", "name", *flags, points=points)[1]
    assert out == "id,x,y,z\n'=q,1,7,71.0\n"


def test_ids_are_never_dropped_in_silence(interpolate):
    assert (
        "repeats line 2" in interpolate("x,y,name\n1,7,q\n1,1,q\n", "--id", "name", points=PLANE)[2]
    )
    status, _, err = interpolate("x,y\n1,7\n", "--id", "nmae", points=PLANE)
    assert (status, "no such column" in err) == (2, True)


def test_ids_of_piped_queries(cli, monkeypatch):
    Path("p.csv").write_text(PLANE)
    for flag, printed in (
        ("--same-layout", "q,1,7,71.0"),
        ("--no-same-layout", "no ids from a pipe"),
    ):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"name,x,y\nq,1,7\n")))
        _, out, err = cli("interpolate", "p.csv", "-", "--value", "z", "--id", "name", flag)
        assert printed in out + err


def test_unnamed_queries_beside_y_first(interpolate):
    given = {"points": "northing,easting,z\n0,0,0\n0,10,10\n10,0,100\n"}
    _, out, err = interpolate("7,1\n", **given)
    assert (out, "--same-layout" in err) == ("x,y,z\n7,1,17.0\n", True)
    _, out, err = interpolate("7,1\n", "--same-layout", **given)
    assert (out, "warning" in err) == ("x,y,z\n1,7,71.0\n", False)


def test_a_missing_value(interpolate):
    asked, given = "x,y\n1,2\n5,0\n20,0\n", {"points": PLANE + "d,2,2,\n"}
    assert "--missing" in interpolate(asked, **given)[2]
    _, out, err = interpolate(asked, "--missing", "nan", **given)
    assert out == "x,y,z\n1,2,nan\n5,0,5.0\n20,0,nan\n"
    assert "1 outside, 1 beside a missing value" in err
    assert "\n1,2,21.0\n" in interpolate(asked, "--missing", "skip", **given)[1]


@pytest.mark.parametrize("kind", ["csv", "json", "gpkg", "fgb", "shp", "parquet", "xlsx"])
@pytest.mark.parametrize("x", ["1", "3/3", "1/3"])
def test_a_query_with_no_place_keeps_its_row(interpolate, cli, kind, x):
    asked = f"name,x,y\np,nan,1\nq,{x},7\nr,,\n"
    err = interpolate(asked, "--id", "name", "-o", f"a.{kind}", points=PLANE)[2]
    assert "2 outside (2 with no coordinates)" in err
    flags = "--value", "z", "--id", "id"
    _, p, q, r = cli("interpolate", "p.csv", f"a.{kind}", *flags)[1].split()
    assert (p, r) == ("p,nan,nan,nan", "r,nan,nan,nan")
    assert float(q.split(",")[-1]) == pytest.approx(70 + Fraction(x))


@pytest.mark.parametrize("x", ["1", "1/3"])
def test_in_geojson_it_has_no_geometry(interpolate, x):
    interpolate(f"x,y\ninf,1\n{x},7\n", "-o", "a.geojson", points=PLANE)
    blank, placed = geopandas.read_file("a.geojson").geometry
    assert (blank, placed.x) == (None, float(Fraction(x)))


def test_heights_and_a_vertical_crs(cli):
    shapes = geopandas.points_from_xy([0, 10, 0], [0, 0, 10], [0, 10, 100], crs=7415)
    geopandas.GeoSeries(shapes).to_file("p.gpkg")
    for code, status, printed in (28992, 0, "71.0"), (25832, 2, "the queries in ETRS89"):
        geopandas.GeoSeries(geopandas.points_from_xy([1], [7], crs=code)).to_file("q.fgb")
        found, out, err = cli("interpolate", "p.gpkg", "q.fgb", "--value", "z")
        assert (found, printed in out + err) == (status, True)


STATIONS = [
    (500000.1, 5000000.1),
    (500010.7, 5000000.3),
    (500010.9, 5000010.7),
    (500000.3, 5000010.9),
]


@pytest.mark.parametrize("count", [1, 2, 4])
@pytest.mark.parametrize("files", [("p.csv", "p.npy"), ("p.npy", "p.csv")])
def test_text_beside_doubles_is_told_of_the_cure(cli, count, files):
    np.save("p.npy", np.array(STATIONS[:count], [("x", float), ("y", float)]))
    Path("p.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in STATIONS[:count]))
    _, out, err = cli("interpolate", *files, "--value", "x")
    if missed := out.count("nan"):
        assert f"{missed} outside ({missed} only by a rounding: pass --float" in err
    assert missed or (count, files[0]) == (4, "p.npy")
    assert "0 outside\n" in cli("interpolate", *files, "--value", "x", "--float")[2]


def test_a_rounding_that_float_causes(interpolate):
    asked, given = "x,y\n0.1,0.9\n0.6,0.6\n", {"points": "x,y,z\n0,0,0\n1,0,1\n0,1,2\n"}
    assert "1 outside\n" in interpolate(asked, **given)[2]
    assert "2 outside (1 only by a rounding: give both" in interpolate(asked, "--float", **given)[2]


def test_exact_text_is_not_told_to_be_exact_text(interpolate):
    asked, given = "x,y\n0.1,0.90000000000000000001\n", {"points": "x,y,z\n0,0,0\n1,0,1\n0,1,2\n"}
    assert "1 outside\n" in interpolate(asked, **given)[2]


def test_single_precision_is_named(cli):
    np.save("q.npy", np.array([(0.7, 0.7), (0.9, 0.7), (0.7, 0.9), (0.9, 0.9)], np.float32))
    Path("p.csv").write_text("x,y\n0.7,0.7\n0.9,0.7\n0.7,0.9\n")
    err = cli("interpolate", "p.csv", "q.npy", "--value", "x")[2]
    assert "4 outside (3 only by a rounding: one file has single precision" in err


def test_stations_asked_for_in_a_geopackage(cli):
    Path("p.csv").write_text("x,y,z\n" + "".join(f"{x},{y},2\n" for x, y in STATIONS))
    geopandas.GeoSeries(geopandas.points_from_xy(*np.transpose(STATIONS), crs=32633)).to_file(
        "q.gpkg"
    )
    asked = "interpolate", "p.csv", "q.gpkg", "--value", "z"
    assert "4 outside (4 only by a rounding: pass --float" in cli(*asked)[2]
    assert cli(*asked, "--float")[1].count(",2.0\n") == 4


def test_doubles_on_a_slanting_side(cli):
    Path("p.csv").write_text("x,y,z\n0,0,0\n1,0,10\n0,1,20\n")
    np.save("q.npy", [(i / 10, (10 - i) / 10) for i in range(11)])
    err = cli("interpolate", "p.csv", "q.npy", "--value", "z")[2]
    assert "4 outside (4 only by a rounding: give both files as exact text" in err
    Path("q.csv").write_text("".join(f"{i / 10},{(10 - i) / 10}\n" for i in range(11)))
    rows = cli("interpolate", "p.csv", "q.csv", "--value", "z")[1].split()[1:]
    assert [float(row.split(",")[2]) for row in rows] == pytest.approx(list(range(20, 9, -1)))


@pytest.mark.parametrize("kind", ["geojson", "shp", "fgb", "parquet"])
def test_heights_inside_the_geometry(cli, kind):
    shapes = geopandas.points_from_xy([200, 210, 200], [200, 200, 210], [0, 10, 100], crs=28992)
    frame = geopandas.GeoDataFrame(geometry=shapes)
    (frame.to_parquet if kind == "parquet" else frame.to_file)(f"p.{kind}")
    Path("q.csv").write_text("x,y\n201,207\n")
    assert cli("interpolate", f"p.{kind}", "q.csv", "--value", "z")[1] == "x,y,z\n201,207,71.0\n"
