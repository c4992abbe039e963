"""Walls and regions in every format, as other libraries write them."""

import gzip
import json
import struct
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import shapely
import shapely.geometry

from robustspanner import Delaunay, InputError
from robustspanner.cli.scene import NO_POINTS
from robustspanner.files import Options, read_walls
from robustspanner.files.gis.wkb import wkb_geometry

SHAPES = {
    "walls": [
        "LINESTRING Z (0 0 1, 2 0.5 2, 2 3 3)",
        "MULTILINESTRING Z ((5 0 4, 6 1 5), (7 0 6, 7 4 7))",
    ],
    "region": [
        "POLYGON Z ((0 0 1, 0 9 2, 9 9 3, 9 0 4, 0 0 1), (1 1 0, 2.5 1 0, 1 2 0, 1 1 0))",
        "MULTIPOLYGON Z (((10 0 1, 10 1 1, 11 0 1, 10 0 1)), ((12 0 2, 12 1 2, 13 0 2, 12 0 2)))",
    ],
}
WRITERS = {
    **dict.fromkeys(["a.gpkg", "a.shp", "a.shp.zip", "a.geojson"], lambda f, name: f.to_file(name)),
    "a.fgb": lambda f, name: f.to_file(name, SPATIAL_INDEX="NO"),
    "a.parquet": lambda f, name: f.to_parquet(name),
    "arrow.parquet": lambda f, name: f.to_parquet(name, geometry_encoding="geoarrow"),
    "text.parquet": lambda f, name: f.to_wkt().to_parquet(name),
    "a.csv": lambda f, name: f.to_csv(name),
    "semicolons.csv": lambda f, name: f.to_csv(name, sep=";", header=False),
    "a.tsv.gz": lambda f, name: f.to_csv(name, sep="\t", index=False),
    "a.wkt": lambda f, name: Path(name).write_text("\n".join(f.geometry.to_wkt())),
    "spread.wkt": lambda f, name: Path(name).write_text(
        shapely.GeometryCollection(list(f.geometry)).wkt.replace(",", ",\r\n").lower(), "utf-16"
    ),
    "a.geojsonl": lambda f, name: Path(name).write_text(
        "\n".join(map(json.dumps, ({**one, "crs": "EPSG:25832"} for one in f.iterfeatures())))
    ),
}
POLY = """# a square with a square hole
8 2 0 0
1 0 0\n2 3 0\n3 3 3\n4 0 3\n5 1 1\n6 2 1\n7 2 2\n8 1 2
8 1
1 1 2 7\n2 2 3 7\n3 3 4 7\n4 4 1 7\n5 5 6\n6 6 7\n7 7 8\n8 8 5
1
1 1.5 1.5
"""


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(role, text, name="w.txt"):
    Path(name).write_text(text)
    return read_walls(role, name, NO_POINTS, Options())


@pytest.mark.parametrize("role", SHAPES)
@pytest.mark.parametrize("name", WRITERS)
def test_each_format_gives_what_shapely_would(role, name):
    shapes = shapely.from_wkt(SHAPES[role])
    WRITERS[name](geopandas.GeoDataFrame({"name": ["#1", "b"]}, geometry=shapes, crs=25832), name)
    linework, corners = read_walls(role, name, NO_POINTS, Options())
    ours, theirs = Delaunay([], **{role: linework}), Delaunay([], **{role: shapes})
    assert ours.added.tolist() == theirs.added.tolist()
    assert ours.edges.tolist() == theirs.edges.tolist()
    assert ours.walls.tolist() == theirs.walls.tolist()
    assert (
        corners.values[:, 0].tolist()
        == shapely.get_coordinates(shapes, include_z=True)[:, 2].tolist()
    )
    has_crs = not name.endswith((".csv", ".gz", ".wkt", "text.parquet"))
    assert corners.crs == ("EPSG:25832" if has_crs else None)


@pytest.mark.parametrize("flavor", ["iso", "extended"])
@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize("axes", ["", "Z", "M", "ZM"])
def test_a_measure_is_no_height(flavor, order, axes):
    rest = " 7" * ("Z" in axes) + " 9" * ("M" in axes)
    text = f"LINESTRING {axes} (1 2{rest}, 3 4{rest})"
    line = shapely.set_srid(shapely.from_wkt(text), 4326)
    binary = shapely.to_wkb(line, byte_order=order, flavor=flavor, include_srid=flavor != "iso")
    height = [7] * ("Z" in axes)
    assert wkb_geometry(binary, "")["coordinates"] == [[1, 2, *height], [3, 4, *height]]
    assert str(read("walls", text).corners.values[1, 0]) == ("7.0" if height else "nan")


@pytest.mark.parametrize(
    "binary", [b"", struct.pack("<B2I", 1, 2, 2**31), struct.pack("<B2I", 1, 7, 1) * 50_000]
)
def test_damaged_binary_is_refused(binary):
    with pytest.raises(InputError, match="feature 3: the geometry is damaged"):
        wkb_geometry(binary, "feature 3")


@pytest.mark.parametrize(
    ("role", "text", "message"),
    [
        ("walls", "LINESTRING (0 0, 1 1)\n\nLINESTRING (0 0, 1 1", "line 3: expected well-known"),
        ("walls", "LINESTRING (0 0 1 1, 2 2)", "line 1: expected well-known"),
        ("walls", "LINESTRING (0 0 1 1)", "line 1: a line has only one corner"),
        ("walls", "LINESTRING (0 0, 1 1) and more", "not 'and more'"),
        ("walls", "LINESTRING " + "(" * 9000, "line 1: expected well-known"),
        ("walls", "LINESTRING (0 0, 1 1)\nLINESTRING (0 0, 1 nan)", "line 2: .*nan"),
        ("walls", "CIRCULARSTRING (0 0, 1 1, 2 0)", "not a circularstring"),
        ("walls", "SRID=1;LINESTRING (0 0, 1 1)\nLINESTRING (0 0, 1 1)", "line 2: the CRS differs"),
        ("walls", 'a,"LINSTRING (0 0, 1 1)"\nb,"LINESTRING (0 0, 1 1)"', "line 1: expected well"),
        ("walls", 'id,wkt\na,"LINESTRING (0 0, 1 1)"\nb,', "line 3: expected well-known"),
        ("walls", 'a,"LINESTRING (0 0, 1 1)","POINT (0 0)"', "several columns"),
        (
            "walls",
            '{"type": "Point", "coordinates": [1, 2]}',
            "feature 0: expected a LineString or",
        ),
        ("walls", '[{"type": "Feature", "geometry": null}]', "feature 0: there is no geometry"),
        ("walls", "source,target\n\n0,1\n", "line 3: there is no point '0'"),
        ("region", "LINESTRING (0 0, 1 1)", "line 1: expected a Polygon, not a linestring"),
        (
            "region",
            '{"type": "Polygon", "coordinates": [[0, 0], [1, 1]]}',
            "not a list of positions",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_an_error_names_the_place(role, text, message):
    with pytest.raises(InputError, match=f"w.txt: .*{message}"):
        read(role, text)


def test_empty_geometries_are_nothing_and_bare_rings_are_a_polygon():
    found = read("walls", "LINESTRING EMPTY; MULTILINESTRING (EMPTY, (0 0, 1 1)) POLYGON EMPTY")
    assert found.linework.segments.tolist() == [[0, 1]]
    rings = read("region", "[[[0, 0], [4, 0], [0, 4]], [[1, 1]]]").linework
    assert len(Delaunay([], region=rings).simplices) == 3


def test_a_file_with_nothing_in_it_gets_a_warning():
    with pytest.warns(UserWarning, match="w.txt: this holds no region"):
        read("region", "")


def test_a_ring_may_be_longer_than_the_line_of_a_table():
    ring = shapely.Point(0, 0).buffer(1, quad_segs=8000)
    Path("r.wkt.gz").write_bytes(gzip.compress(ring.wkt.encode(), 1))
    assert len(ring.wkt) > 2**20
    assert len(read_walls("region", "r.wkt.gz", NO_POINTS, Options()).corners.points) == 32_001


def test_a_corner_that_is_written_like_a_point_is_that_point(cli):
    Path("p.csv").write_text("x,y\n0.1,0.1\n0.7,0.3\n0.4,0.3\n0.4,0.1\n")
    line = shapely.LineString([(0.1, 0.1), (0.7, 0.3)])
    Path("w.json").write_text(json.dumps(shapely.geometry.mapping(line) | {"crs": None}))
    geopandas.GeoSeries([line], crs=25832).to_file("w.gpkg")
    for flags in (["w.json"], ["w.json", "--float"], ["w.gpkg", "--float"]):
        _, out, err = cli("triangulate", "p.csv", "--walls", *flags)
        assert (out, err[:40]) == (
            "a,b,c\n3,1,0\n2,0,1\n",
            "4 sites, 0 merged rows, 0 added sites, 1",
        )
    err = cli("triangulate", "p.csv", "--walls", "w.gpkg")[2]
    assert "w.gpkg: feature 0: a corner differs from a point only by a rounding" in err


def test_crossing_walls_are_named_with_the_flag(cli):
    Path("p.csv").write_text("n,x,y\na,0,0\nb,2,2\nc,5,0\n")
    Path("w.csv").write_text("from,to\nb,c\na,b\n")
    Path("r.wkt").write_text("\nMULTIPOLYGON (((7 7, 8 7, 7 8)), ((1 0, 0 1, -5 -4)))")
    assert cli("build", "p.csv", "--id", "n", "--walls", "w.csv", "--region", "r.wkt")[2] == (
        "robustspanner: error: line 3 of w.csv, from point 'a' to point 'b', crosses a side of "
        "line 2 of r.wkt, from (1, 0) to (0, 1), at (1/2, 1/2); use --crossings split to make "
        "that point a site\n"
    )


def test_pairs_are_a_region_if_they_close(cli):
    Path("p.csv").write_text("x,y\n0,0\n4,0\n1,1\n0,4\n0,0\n")
    Path("r.csv").write_text("0 1\n1 2\n2 3\n3 4\n")
    assert cli("triangulate", "p.csv", "--region", "r.csv")[1] == "a,b,c\n2,0,1\n3,0,2\n"
    Path("r.csv").write_text("0 1\n1 2\n2 3\n")
    assert (
        "line 1: the pairs of a region must" in cli("triangulate", "p.csv", "--region", "r.csv")[2]
    )


def test_layers_are_chosen_by_their_shapes_and_must_share_a_crs(cli):
    layers = {"wells": shapely.Point(1, 1), "lake": shapely.box(0, 0, 4, 4)}
    layers["fence"] = shapely.LineString([(2, 1), (2, 3)])
    for layer, shape in layers.items():
        geopandas.GeoSeries([shape], crs=25832).to_file("all.gpkg", layer=layer)
    command = "triangulate", "all.gpkg", "--walls", "all.gpkg", "--region", "all.gpkg"
    assert "6 added sites, 5 walls" in cli(*command)[2]
    geopandas.GeoSeries([shapely.box(0, 0, 3, 3)], crs=25833).to_file("all.gpkg", layer="pond")
    assert "choose with --region-layer" in cli(*command)[2]
    assert "32N, and the region in" in cli(*command, "--region-layer", "pond")[2]
    cli("triangulate", "--region", "all.gpkg", "--layer", "pond", "-o", "t.fgb")
    assert geopandas.read_file("t.fgb").crs == 25833


@pytest.mark.parametrize("points", [["m.poly"], ["m.node"], []])
def test_a_poly_is_cut_as_triangle_cuts_it(cli, points):
    Path("m.poly").write_text(POLY)
    Path("m.node").write_text(POLY[: POLY.index("8 1\n")])
    status, out, err = cli("triangulate", *points, "--region", "m.poly")
    assert (status, err) == (0, "8 sites, 0 merged rows, 0 added sites, 8 walls, 8 triangles\n")
    assert all({"1", "2", "3", "4"} & set(line) for line in out.split()[1:])
    Path("bare.poly").write_text("0 2 0 0\n" + POLY[POLY.index("8 1\n") :])
    assert cli("triangulate", "m.node", "--region", "bare.poly")[1] == out
    assert "10 triangles" in cli("triangulate", *points, "--walls", "m.poly")[2]


def test_a_poly_beside_other_points_adds_its_vertices(cli):
    Path("m.poly").write_text(POLY.removesuffix("1\n1 1.5 1.5\n"))
    Path("p.csv").write_text("x,y\n1.5,1.5\n")
    assert "8 added sites" in cli("triangulate", "p.csv", "--region", "m.poly", "-o", "t.csv")[2]
    assert len(pd.read_csv("t.csv")) == 12


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("8 8 5", "8 8 9", "line 19: there is no point '9'"),
        ("8 8 5", "8 8 5.5", "line 19: '5.5' is not a node number"),
        ("8 1\n", "9 1\n", "line 11: 9 segments are announced, but 8 follow"),
        ("8 1\n", "7 1\n", "line 19: expected the counts: holes"),
        ("1 1.5 1.5", "", "line 20: 1 holes are announced, but 0 follow"),
        ("1 1.5 1.5", "1 1.5 1.5\n2 0.5 0.5", "line 22: there are more holes"),
        ("1 1.5 1.5", "1 1.5 a", "line 21: "),
    ],
)
def test_a_damaged_poly_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read("region", POLY.replace(old, new), "m.poly")
