import gzip
import io
import json
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from robustspanner import InputError, PlanarWarning
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options
from tests.inputs import DATA, needs_data

POINTS = [(Fraction(1, 10), 2), (Fraction(-2501, 2), Fraction(13, 4))]
PLAIN = "x,y\n0.1,2\n-1250.5,3.25\n"
TSPLIB = "NAME : t\nDIMENSION: 2\nNODE_COORD_SECTION\n 0007 1.0e-01 2\n8\t-1250.5 3.25 \nEOF\n"


@pytest.fixture
def read(tmp_path):
    def run(content, name="points.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_points(str(tmp_path / name), Options(**options))

    return run


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def parquet(**columns):
    pq.write_table(pa.table(columns), stream := io.BytesIO())
    return stream.getvalue()


def geojson(*geometries, **more):
    features = [
        {"type": "Feature", "id": k, "properties": {"name": f"p{k}"}, "geometry": geometry}
        for k, geometry in enumerate(geometries)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.strip(),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " ,  "),
        *(
            PLAIN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")
        ),
        gzip.compress(PLAIN.encode(), mtime=0),
        "0.1 2\n  -1250.5\t 3.25\n",
        "1/10,2\n\N{MINUS SIGN}2501/2,325e-2\n",
        "0,1;2\n-1250,5;3,25\n",
        "0,1 2\n-1250,5 3,25\n",
        "x;y\n0,1;2\n-1.250,5;3,25\n",
        "x;y\n0,1;2\n-1\u00a0250,5;3,25\n",
        '"x","y"\n"0,1","2"\n"-1250,5" ,"3,25"\n',
        'x,y\n0.1,2\n"-1,250.5",3.25\n',
        "sep=;\nx;y\n0.1;2\n-1250.5;3.25\n",
        "Survey of 2024,,\n,,\nY,note,X\n2,,0.1\n\n# checked\n3.25,b,-1250.5\n,,\n",
        "My survey\n0.1,2\n-1250.5,3.25\n",
        "Site 12, March 2024\nid Northing Easting\na 2 0.1\nb 3.25 -1250.5\n",
        "# y x\n2 0.1\n3.25 -1250.5\n",
        ",Easting (m),Northing (m),z\n0,0.1,2,9\n1,-1250.5,3.25,9\n",
        "across,up\n0.1,2\n-1250.5,3.25\n",
        "0.1,2,\n-1250.5,3.25,\n",
        'name,x,y\n"two\n# lines, 1, 2",0.1,2\n"say ""hi""",-1250.5,3.25\n',
        "name;x;y\nZürich;0,1;2\nb;-1250,5;3,25\n".encode("cp1252"),
        "[[0.1, 2], [-1250.5, 3.25]]",
        '[{"y": 2, "x": 0.1}, {"x": "-2501/2", "y": 3.25, "z": null}]',
        '{"type": "well", "y": 2, "x": 0.1}\r\n\r\n{"x": -1250.5, "y": 3.25}',
        '[{"at": "POINT (0.1 2)"}, {"at": "POINT (-1250.5 3.25)"}]',
        parquet(n=[1, 2], wkt=["POINT (0.1 2)", "POINT (-1250.5 3.25)"]),
        TSPLIB,
        TSPLIB.lower().replace("eof\n", ""),
        TSPLIB.replace(
            "NODE_COORD", "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n5\nDISPLAY_DATA"
        ),
        TSPLIB.replace("EOF", "DEMAND_SECTION\n7 0\n8 3\nDEPOT_SECTION\n1\n-1\nEOF"),
        parquet(z=[0, 0], y=[2, 3.25], x=[Decimal("0.1"), Decimal("-1250.5")]),
    ],
    ids=lambda content: ascii(content[:24]),
)
def test_the_same_points_however_they_are_saved(read, content):
    assert read(content).points.exact == POINTS


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        ("7 0.1 2\n8 -1250.5 3.25\n", "line 1: 3 unnamed columns.*--x", {"x": "2", "y": "3"}),
        ("a,b,c\n2,0.1,0\n3.25,-1250.5,0\n", "which columns.*--x", {"x": "B", "y": "a"}),
        ("x\ty\n0,100\t2\n-1250,500\t3,250\n", None, {}),
        ("9\n0.1 2\n-1250.5 3.25\n", "line 1: 9 points are announced.*--skip", {"skip": 1}),
        ("n,x,y\n#1,0.1,2\nb,-1250.5,3.25\n", "line 2: .*comment or a row", {"comment": ""}),
        ("n,x,y\na,0.1,2\n#1,5,5\nb,-1250.5,3.25\n", "line 3: .*--comment", {"comment": "#"}),
        ("0.1:2\n-1250.5:3.25\n", "only one column; --delimiter", {"delimiter": ":"}),
        (
            "n,x,y\né,0.1,2\nb,-1250.5,3.25\n".encode("cp1252"),
            None,
            {"id": "n", "encoding": "cp1252"},
        ),
    ],
)
def test_ambiguity_names_the_flag_that_settles_it(read, content, message, options):
    if message:
        with pytest.raises(InputError, match=message):
            read(content)
    assert read(content, **options).points.exact == POINTS


def test_a_comma_that_could_mark_thousands(read):
    content = "x\ty\n1,250\t2\n"
    with pytest.raises(InputError, match=r"line 2: .*'1,250'.*--decimal"):
        read(content)
    assert read(content, decimal=",").points[0] == (1.25, 2)
    assert read(content, decimal=".").points[0] == (1250, 2)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("p.csv", "x,y\n\n1,2\n3,nan\n", "line 4: 'nan' is not finite"),
        ("p.csv", "inf,1\n1,2\n", "line 1: 'inf' is not finite"),
        ("p.csv", "x,y\n1,2\n3\n", "line 3: expected 2 fields"),
        ("p.csv", "x,y\n1,2\n3,4,5\n", "line 3: expected 2 fields"),
        ("p.csv", "x,y\n1,2\n3,four\n", "line 3: 'four' is not a number"),
        ("p.csv", "x,y\n1,2\n3,\n", "line 3: '' is not a number"),
        ("p.csv", "1O,2O\n3,4\n", "line 1: '1O' is not a number"),
        ("p.csv", "NA,NA\n3,4\n", "line 1: 'NA' is not a number"),
        ("p.csv", "a,b\n?,?\n3,4\n", "line 2: '\\?' is not a number"),
        ("p.csv", "x,y\n#N/A,4\n", "line 2: '#N/A' is not a number"),
        ("p.csv", "1,2\nx,y\n3,4\n", "line 2: .*--skip 1"),
        ("p.csv", "x;y\n1,5;2.5\n", "line 2: .*decimal mark"),
        ("p.csv", "x,X,y\n1,2,3\n", "several columns"),
        ("p.csv", 'x,y\n1,2\n"3,4\n5,6\n', "line 3: a quoted field"),
        ("p.csv", "x,y\n1e999999999,0\n", "line 2: .*exponent past the limit"),
        ("p.csv", "x,y\n1,2\0\n", "line 2: a NUL"),
        ("p.csv.gz", gzip.compress(PLAIN.encode(), mtime=0)[:-6], "cut short"),
        ("p.xlsx", b"PK\x03\x04", "Excel"),
        ("p.tsp", "NAME: t\nEDGE_WEIGHT_SECTION\n0 1\nEOF\n", "no coordinates"),
        ("p.tsp", TSPLIB.replace(": 2", ": 3"), "DIMENSION is 3, but 2"),
        ("p.tsp", TSPLIB.replace("3.25", "3.25 1"), "line 5: found 4 fields"),
        ("p.tsp", TSPLIB.replace("8\t", "x8 "), "line 5: 'x8' is not a node number"),
        ("p.tsp", TSPLIB.replace("8\t", "7 "), "line 5: the id '7' repeats line 4"),
        ("p.tsp", TSPLIB + "9 0 0\n", "line 7: there is more after EOF"),
        ("p.node", "3 2 0 0\n1 0 0\n", "3 vertices are announced"),
        ("p.json", "[[1, 2], [3]]", "row 1: expected a pair"),
        ("p.json", "[[1, 2], [NaN, 1]]", "row 1: 'NaN' is not finite"),
        ("p.json", "[[1, 2, 3]]", "3 unnamed columns"),
        ("p.json", '[{"x": 1, "y": 2, "x": 3}]', "repeats a key"),
        ("p.json", '{"format": "robustspanner-points", "version": 2, "points": []}', "newer"),
        ("p.json", "[" * 100_000, "nested deeper"),
        ("p.geojson", geojson({"type": "LineString"}), "feature 0: expected a Point"),
        ("p.geojson", geojson({"type": "Point", "coordinates": [1, None]}), "not a position"),
        ("p.geojson", geojson(None), "feature 0"),
        ("p.npy", npy(np.array([[Fraction(1), 2]])), "pickled"),
        ("p.npy", npy(np.zeros((9, 2))).replace(b"(9, 2), }     ", b"(999999, 2), }"), "size"),
        ("p.npy", npy(np.zeros(4)), r"shape \(n, 2\)"),
        ("p.parquet", parquet(x=[1, None], y=[1, 2]), "row 1: 'x' is null"),
        ("p.parquet", "x,y\n", "as Parquet"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_bad_files_name_the_cause_and_the_place(read, name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(content, name)


POLY = "# a wall\n2 2 1 0\n1 0.1 2 9\n2 -1250.5 3.25 8\n1 0\n1 1 2\n1\n1 5 5\n"


def test_the_vertices_of_a_poly_file(read):
    with pytest.warns(UserWarning, match="not its segments"):
        assert read(POLY, "p.poly").points.exact == POINTS
    for count in (1, 3):
        with pytest.raises(InputError, match=f"line 2: {count} vertices are announced, but 2"):
            read(POLY.replace("2 2 1", f"{count} 2 1").replace("\n1 0\n", "\n0\n"), "p.poly")
    with pytest.raises(InputError, match=r"in the \.node file"):
        read("0 2 0 0\n1 0\n1 1 2\n0\n", "p.poly")


def test_ids(read):
    assert read(TSPLIB).ids == ["7", "8"]
    assert read("# c\n2 2 1 1\n0 0.1 2 9 1\n1 -1250.5 3.25 9 0 # d\n", "p.node").ids == ["0", "1"]
    assert read("id,x,y\n007,0,0\n7,1,1\n", id="id").ids == ["007", "7"]
    assert read("a 0 0\nb 1 1\n", id="1").ids == ["a", "b"]
    with pytest.raises(InputError, match=r"line 2: .*--encoding"):
        read("id,x,y\né,0,0\n".encode("cp1252"), id="id")


def test_longitude_and_latitude_warn(read):
    places = [{"type": "Point", "coordinates": [float(x), float(y), 9]} for x, y in POINTS]
    for content in (
        "LAT,Lon\n2,0.1\n3.25,-1250.5\n",
        "EDGE_WEIGHT_TYPE: GEO\n" + TSPLIB,
        geojson(*places),
        json.dumps(json.loads(geojson(*places))["features"]),
    ):
        with pytest.warns(PlanarWarning):
            assert read(content).points.exact == POINTS
    assert read(geojson(*places, crs="EPSG:32633"), id="name").ids == ["p0", "p1"]


def test_a_row_of_totals_is_kept_with_a_warning(read):
    with pytest.warns(UserWarning, match="line 3 looks like a total"):
        assert len(read("n,x,y\na,1,2\nTotal,1,2\n").points) == 2


def test_float_rounds_as_numpy_does(read):
    assert read(PLAIN, floats=True).points.exact == [(0.1, 2), (-1250.5, 3.25)]
    assert read("1/3,1e-400\n", floats=True).points.exact == [(1 / 3, 0)]
    with pytest.raises(InputError, match="line 1: too large"):
        read("1e400,0\n", floats=True)


def test_binary_files_keep_big_integers(read):
    big = 2**63 - 1
    assert read(npy(np.array([[big, 1]])), "p.npy").points[0] == (big, 1)
    assert read(parquet(x=[big], y=[0.5]), "p.parquet").points[0] == (big, 0.5)


@pytest.mark.parametrize("content", ["", "\n\n", "x,y\n", "# nothing\n", "[]"])
def test_no_points(read, content):
    assert len(read(content).points) == 0


@pytest.mark.parametrize("header", ["", "x,y\r\n", "y,x\n", "a,b\n"])
@pytest.mark.parametrize("last", ["5,6", "1/3,6", "5,6\n\n"])
def test_large_tables_read_as_small_ones_do(read, header, last):
    rows = [f"{k}.25,-{k}e-3" for k in range(3500)]
    file = read(header + "\n".join([*rows, last]))
    expected = [tuple(map(Fraction, row.split(","))) for row in (*rows, last)]
    assert file.points.exact == [point[::-1] if header[:1] == "y" else point for point in expected]
    assert file.where(3500) == f"line {3501 + bool(header)}"


@pytest.mark.parametrize(
    ("start", "filler", "message"),
    [
        (b"1,2\n", b"9", "line 2: longer than the limit"),
        (b"", b"[", "nested deeper"),
        (b"[" + b" " * 2**21, b"[", "200 times its size"),
        (b"1,2\n", b"\n", "200 times its size"),
        (npy(np.zeros((9, 2))), b"\0", "longer than its announced size"),
        (npy(np.zeros((9, 2))).replace(b"9, 2), }         ", b"9999999999, 2), }"), b"\0", "limit"),
        (b"\x93NUMPY\x02\0\xff\xff\xff\x7f", b" ", "cannot read this .npy"),
    ],
    ids=range(7),
)
def test_an_endless_file_is_refused_in_little_memory(read, start, filler, message):
    content = gzip.compress(start) + gzip.compress(filler * 10_000_000) * 30
    tracemalloc.start()
    with pytest.raises(InputError, match=message):
        read(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30_000_000


@needs_data
def test_a_published_problem_without_coordinates():
    with pytest.raises(InputError, match="no coordinates"):
        read_points(str(DATA / "tsplib" / "gr17.tsp"), Options())


def test_an_array_with_damaged_text(tmp_path):
    np.save(
        path := tmp_path / "p.npy", np.array([("z", 1, 2)], [("id", "U1"), ("x", int), ("y", int)])
    )
    path.write_bytes(path.read_bytes().replace(b"z\0\0\0", b"z\0\0\x7f"))
    with pytest.raises(InputError, match="not valid Unicode"):
        read_points(str(path), Options(id="id"))
