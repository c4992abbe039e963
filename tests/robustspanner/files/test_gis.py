"""The files of a GIS, written and read back by GeoPandas."""

import json
import sqlite3
import sys
import warnings
import zipfile
from contextlib import closing, nullcontext
from fractions import Fraction
from pathlib import Path

import geopandas
import networkx as nx
import pandas as pd
import pyarrow.parquet as pq
import pyproj
import pytest
import shapely

from robustspanner import InputError, PlanarWarning
from robustspanner.files import Options, read_points

INPUTS = Path(__file__).parent / "inputs"
FOUR = [(10.5, 20), (40, 21), (41, 50.25), (12, 52)]
KINDS = ["shp", "zip", "gpkg", "fgb", "parquet", "geojson"]
LOCAL = "+proj=tmerc +lon_0=9.25 +x_0=1234 +ellps=GRS80 +units=m"

pytestmark = [
    pytest.mark.usefixtures("cli"),  # for its empty folder
    pytest.mark.filterwarnings("ignore:the points are read from the geometry"),
]


def wells(crs=25832, shapes=None):
    columns = {"name": list("abcé"), "depth": [1.5, 2, 3, 4], "x": [0, 1, 2, 3], "y": [7] * 4}
    return geopandas.GeoDataFrame(columns, geometry=shapes or shapely.points(FOUR), crs=crs)


def save(frame, kind, **options):
    if kind == "parquet":
        frame.to_parquet("p.parquet", **options)
    elif kind == "zip":
        frame.to_file("p.shp")
        with zipfile.ZipFile("p.zip", "a") as archive:
            for part in Path().glob("p.[scdp]??"):
                archive.write(part, f"survey/{options.get('layer', 'P')}{part.suffix.upper()}")
            archive.writestr(f"__MACOSX/survey/._{options.get('layer', 'P')}.SHP", "")
    else:  # an index would sort the features of FlatGeobuf
        frame.to_file(f"p.{kind}", **options, **{"SPATIAL_INDEX": "NO"} if kind == "fgb" else {})
    return f"p.{kind}"


def read(name, *values, **options):
    return read_points(str(name), Options(**options), values)


@pytest.mark.parametrize("kind", KINDS)
def test_points_ids_values_and_crs(kind):
    file = read(save(wells(), kind), "depth", id="name")
    assert file.points.exact == FOUR
    assert (file.ids, file.crs) == (list("abcé"), "EPSG:25832")
    assert file.values.tolist() == [[1.5], [2], [3], [4]]


@pytest.mark.parametrize("kind", KINDS)
def test_flags_choose_attributes_over_the_geometry(kind):
    file = read(save(wells(), kind), x="x", y="y")
    assert (file.points.exact, file.crs) == ([(k, 7) for k in range(4)], None)


@pytest.mark.parametrize(
    ("kind", "options"),
    [*((kind, {}) for kind in KINDS), ("parquet", {"geometry_encoding": "geoarrow"})],
)
def test_each_part_of_a_multipoint_has_its_features_values(kind, options):
    shapes = [shapely.MultiPoint([(x, y, 9), (-x, y, 9)]) for x, y in FOUR]
    file = read(save(wells(shapes=shapes), kind, **options), "depth")
    assert file.points.exact == [(sign * x, y) for x, y in FOUR for sign in (1, -1)]
    assert file.values.ravel().tolist() == [1.5, 1.5, 2, 2, 3, 3, 4, 4]
    assert file.where(3).endswith(" 1")


@pytest.mark.parametrize(
    "options", [{}, {"byte_order": 0}, {"include_srid": True}, {"flavor": "iso"}]
)
def test_every_dialect_of_wkb(options):
    shapes = shapely.set_srid(shapely.points([(*point, 9) for point in FOUR]), 25832)
    pd.DataFrame({"geom": shapely.to_wkb(shapes, **options)}).to_parquet("p.parquet")
    assert read("p.parquet").points.exact == FOUR


@pytest.mark.parametrize("kind", ["gpkg", "parquet", "geojson"])
@pytest.mark.parametrize("odd", [None, shapely.Point(), shapely.LineString(FOUR)])
def test_a_feature_that_is_no_point_is_named(kind, odd):
    name = save(wells(shapes=[*shapely.points(FOUR[:3]), odd]), kind)
    with pytest.raises(InputError, match=r"(feature|row) 3: "):
        read(name)


@pytest.mark.parametrize("kind", KINDS)
def test_columns_that_disagree_with_the_geometry_get_a_warning(kind):
    frame = wells().assign(x=[10.51, 40, 41, 12], y=[20, 21, 50.25, 52])
    for other in (frame, wells().rename(columns={"x": "lon", "y": "lat"})):
        name = save(other, kind)
        with warnings.catch_warnings(action="error"):
            assert read(name).points.exact == FOUR
        Path(f"p.{kind}").unlink()
    with pytest.warns(UserWarning, match="'x', 'y' disagree; to use them, pass --x x --y y"):
        assert read(save(frame.assign(y=[20, 21, 50.25, 53]), kind)).points.exact == FOUR


@pytest.mark.parametrize("options", [{}, {"byte_order": 0}, {"include_srid": True}])
def test_large_and_nested_geometries(options):
    many = [(k, k % 7, 9) for k in range(200)]
    nested = shapely.GeometryCollection([shapely.MultiPoint(FOUR[:3]), shapely.Point(FOUR[3])])
    shapes = shapely.to_wkb(shapely.set_srid([shapely.MultiPoint(many), nested], 1), **options)
    pd.DataFrame({"geom": shapes}).to_parquet("p.parquet")
    assert read("p.parquet").points.exact == [point[:2] for point in many] + FOUR
    deep = b"\x01\x07\0\0\0\x01\0\0\0" * 200_000 + shapes[1]
    for damaged in (deep, shapes[1][:-3], b""):
        pd.DataFrame({"geom": [shapes[0], damaged]}).to_parquet("p.parquet")
        with pytest.raises(InputError, match="row 1: the geometry is damaged"):
            read("p.parquet")


def test_a_shapefile_with_no_code_page():
    for encoding in ("utf-8", "cp1252"):
        save(wells(), "shp", encoding=encoding)
        Path("p.cpg").unlink()
        with pytest.warns(match="--encoding") if encoding != "utf-8" else nullcontext():
            assert read("p.shp", id="name").ids == list("abcé")


def test_polygons_with_columns_of_coordinates():
    name = save(wells(shapes=[shapely.box(0, 0, 1, 1)] * 4), "parquet")
    assert read(name).points.exact == [(k, 7) for k in range(4)]


@pytest.mark.parametrize("kind", ["shp", "gpkg", "parquet"])
def test_a_missing_id_is_named(kind):
    name = save(wells().assign(name=pd.array([1, 2, None, 4])), kind)
    with pytest.raises(InputError, match="2: 'name' is null"):
        read(name, id="name")


@pytest.mark.parametrize("kind", ["gpkg", "zip"])
def test_several_layers(cli, kind):
    save(wells(), kind, layer="wells")
    name = save(wells()[:2], kind, layer="springs")
    assert "several layers: 'wells', 'springs'; choose with --layer" in cli("build", name)[2]
    assert "no such layer" in cli("build", name, "--layer", "roads")[2]
    assert read(name, layer="Springs").points.exact == FOUR[:2]


def test_the_only_layer_of_points_is_taken_and_named():
    save(wells(shapes=[shapely.LineString(FOUR)] * 4), "gpkg", layer="roads")
    file = read(save(wells(), "gpkg", layer="wells"), id="fid")
    assert (file.notes, file.ids) == (("layer 'wells'",), list("1234"))


def test_edits_that_a_gis_still_holds_open_are_seen():
    with closing(sqlite3.connect(save(wells(), "gpkg"), isolation_level=None)) as database:
        database.execute("pragma journal_mode=wal")
        database.execute("delete from p where name = 'a'")
        assert read("p.gpkg").points.exact == FOUR[1:]


@pytest.mark.parametrize("part", ["shp", "shx", "dbf", "gpkg", "fgb", "zip"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_file_that_is_cut_short_is_refused(part, share):
    name = save(pd.concat([wells()] * 200), "shp" if part in ("shx", "dbf") else part)
    data = Path(f"p.{part}").read_bytes()
    Path(f"p.{part}").write_bytes(data[: int(share * len(data))])
    with pytest.raises(InputError):
        read(name)


def test_parts_of_a_shapefile():
    save(wells(), "shp")
    with pytest.raises(InputError, match=r"name its \.shp file"):
        read("p.dbf")
    table = bytearray(Path("p.dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")  # the first row is deleted
    Path("p.dbf").write_bytes(table)
    assert read("p.shp").points.exact == FOUR[1:]
    Path("p.dbf").unlink()
    assert read("p.shp").points.exact == FOUR
    Path("p.shx").unlink()
    with pytest.raises(InputError, match=r"needs its \.shx"):
        read("p.shp")


def test_a_file_that_refers_to_another_is_not_followed():
    source = Path(save(wells(), "gpkg")).resolve()
    layer = f'<OGRVRTLayer name="p"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    Path("v.gpkg").write_text(f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    with pytest.raises(InputError, match="not a GeoPackage"):
        read("v.gpkg")
    assert read(source.rename("wells!?.gpkg")).points.exact == FOUR


@pytest.mark.parametrize("kind", ["shp", "gpkg", "parquet", "geojson"])
@pytest.mark.parametrize("code", [4326, 4258, 4269, 4171])
def test_any_geographic_crs_warns(kind, code):
    with pytest.warns(PlanarWarning):
        read(save(wells(code), kind))


@pytest.mark.parametrize("source", ["gpkg", "parquet"])
@pytest.mark.parametrize("crs", [25832, 4326, LOCAL])
def test_the_crs_reaches_every_output(cli, source, crs):
    name = save(wells(crs), source)
    for kind in ("gpkg", "geojson", "parquet", "graphml", "json"):
        assert cli("build", name, "-o", f"e.{kind}")[0] == 0
    frames = [
        *map(geopandas.read_file, ("e.gpkg", "e.geojson")),
        geopandas.read_parquet("e.parquet"),
    ]
    found = [
        nx.read_graphml("e.graphml").graph["crs"],
        json.loads(Path("e.json").read_text())["crs"],
    ]
    for frame in frames:
        found.append(frame.crs)
        ends = zip(frame["source"], frame["target"], strict=True)
        assert list(frame.geometry) == [shapely.LineString([FOUR[i], FOUR[j]]) for i, j in ends]
    assert all(pyproj.CRS(crs).equals(other, ignore_axis_order=True) for other in found)


def test_triangles_as_a_geopackage(cli):
    cli("triangulate", INPUTS / "projected.geojson", "-o", "t.gpkg")
    frame = geopandas.read_file("t.gpkg", layer="triangles")
    assert (frame.crs.to_epsg(), frame.area.sum()) == (25832, 900.5)


@pytest.mark.filterwarnings("ignore::robustspanner.PlanarWarning")
def test_metres_are_not_labelled_as_degrees(cli):
    assert read(INPUTS / "lines.geojsonl").crs is None
    cli("build", INPUTS / "lines.geojsonl", "-o", "e.gpkg")
    assert read(save(wells(4326), "geojson")).crs == "OGC:CRS84"
    assert geopandas.read_file("e.gpkg").crs is None
    cli("build", INPUTS / "wkt.csv", "-o", "e.parquet")
    assert pq.read_schema("e.parquet").names == ["source", "target", "length"]


@pytest.mark.filterwarnings("ignore::robustspanner.PlanarWarning")
@pytest.mark.parametrize("start", ["", "\x1e"])
def test_geojson_lines(start):
    text = (INPUTS / "lines.geojsonl").read_text().replace("500040", "0.1")
    lines = [start + line for line in text.splitlines(keepends=True)]
    Path("p").write_text("".join(lines))
    assert read("p").points.exact[:2] == [(500010, 6000020), (Fraction(1, 10), 6000021)]
    for damaged in (lines[2][:-9] + "\n", lines[2].replace("Point", "Polygon")):
        Path("p").write_text("".join([*lines[:2], damaged, lines[3]]))
        with pytest.raises(InputError, match="line 3"):
            read("p")


def test_a_stored_pandas_index_is_never_a_coordinate():
    frame = pd.DataFrame({"a": [1, 2], "b": [3, 4]}, index=[7, 5])
    for stored in (frame, frame.rename_axis("x")):
        stored.to_parquet("p.parquet")
        assert read("p.parquet").points.exact == [(1, 3), (2, 4)]
        stored[["a"]].to_parquet("p.parquet")
        with pytest.raises(InputError, match="--x and --y"):
            read("p.parquet")


def test_a_folder_of_parts_has_no_unfinished_ones():
    Path("p.parquet/_temporary").mkdir(parents=True)
    for part in ("part-0", "_temporary/part-1"):
        wells().to_parquet(f"p.parquet/{part}.parquet")
    assert read("p.parquet").points.exact == FOUR
    wells(25833).to_parquet("p.parquet/part-1.parquet")
    with pytest.raises(InputError, match="differ in their CRS"):
        read("p.parquet")


def test_a_missing_extra_is_named(cli, monkeypatch):
    names = [save(wells(4258), kind) for kind in ("gpkg", "parquet")]
    for module in ("pyogrio", "pyproj", "shapely"):
        monkeypatch.setitem(sys.modules, module, None)
    assert "extra 'gis'" in cli("build", names[0])[2]
    assert "extra 'gis'" in cli("build", "unread.csv", "-o", "e.gpkg")[2]
    status, _, err = cli("build", names[1], "-o", "e.parquet")
    assert (status, "taken as planar" in err, "'EPSG:4258' is left out" in err) == (0, True, True)
