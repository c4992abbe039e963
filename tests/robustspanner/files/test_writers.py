"""Points in every format, and the formats that are several files."""

import json
from fractions import Fraction
from pathlib import Path

import geopandas
import numpy as np
import openpyxl
import pytest

from robustspanner.files import POINT_KINDS, Options, read_points

pytestmark = pytest.mark.filterwarnings("ignore::robustspanner.errors.PlanarWarning")

KITE = "name,x,y\nw,0,0\ns,4,-1\ne,8,0\nn,4,1\n"
IN_UTM = "shape,n\n" + "".join(f'"SRID=25832;POINT ({p})",a\n' for p in ("0 0", "4 0", "4 3"))
NUMBERED = [".tsp", ".node", ".poly"]
WITH_CRS = [".geojson", ".geojsonl", ".gpkg", ".fgb", ".shp", ".zip", ".parquet"]


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("kind", POINT_KINDS)
def test_generated_points_are_read_back_exactly_or_refused(cli, kind):
    for family in ("grid", "one-ulp", "big-rationals", "uniform"):
        options = Options(floats=family == "uniform")
        cli("generate", family, "-n", 12, "-o", "right.csv")
        status, _, err = cli("generate", family, "-n", 12, "-o", f"p{kind}")
        if status:
            assert family == "big-rationals" and "would round" in err
        else:
            written = read_points(f"p{kind}", options).points.exact
            assert written == read_points("right.csv", options).points.exact


@pytest.mark.parametrize("kind", [kind for kind in POINT_KINDS if kind not in NUMBERED])
def test_answers_keep_their_ids_and_values(cli, kind):
    Path("p.csv").write_text("name,x,y,z\na,0,0,0\nb,3,0,1\nc,0,3,0\n")
    Path("q.csv").write_text('name,x,y\n007,1,0.5\n"é, ""b""",0.5,0\nnan,0,0\n', "utf-8")
    cli("interpolate", "p.csv", "q.csv", "--id", "name", "--value", "z", "-o", f"a{kind}")
    answers = read_points(f"a{kind}", Options(id="id"), ["z"])
    assert answers.ids == ["007", 'é, "b"', "nan"]
    assert answers.points.exact == [(1, 0.5), (0.5, 0), (0, 0)]
    assert answers.values[:, 0] == pytest.approx([1 / 3, 1 / 6, 0], abs=1e-15)


def test_numbered_formats_keep_what_they_can(cli):
    Path("p.node").write_text("2 2 1 0\n1 0 0 0\n2 4 0 8\n")
    Path("q.node").write_text("1 2 0 0\n17 1/2 0\n")
    cli("interpolate", "p.node", "q.node", "--value", "4", "-o", "a.node")
    assert Path("a.node").read_text() == "1 2 1 0\n17 0.5 0 1.0\n"
    Path("p.csv").write_text("name,x,y,z\na,0,0,0\nb,4,0,8\n")
    asked = "interpolate", "p.csv", "p.csv", "--id", "name", "--value", "z"
    cli(*asked, "-o", "a.poly")
    assert '\n2 4.0 0.0 8.0 # "b"\n' in Path("a.poly").read_text()
    assert "ids are left out" in cli(*asked, "-o", "a.tsp")[2]
    assert "\n2 4.0 0.0 8.0\nEOF" in Path("a.tsp").read_text()
    assert "holds one value" in cli(*asked, "--value", "x", "-o", "b.tsp")[2]


@pytest.mark.parametrize("kind", WITH_CRS)
def test_answers_keep_the_crs_and_any_column_name(cli, kind):
    rows = ('0 0)",0,1,1', '4 0)",8,1,1')
    Path("p.csv").write_text(
        "shape,fid,geometry,Y\n" + "".join(f'"SRID=25832;POINT ({r}\n' for r in rows)
    )
    Path("q.csv").write_text("x,y\n1,0\n9,9\n")
    values = "--value", "fid", "--value", "geometry", "--value", "Y"
    assert cli("interpolate", "p.csv", "q.csv", *values, "-o", f"a{kind}")[0] == 0
    assert read_points(f"a{kind}", Options()).crs == "EPSG:25832"
    frame = (geopandas.read_parquet if kind == ".parquet" else geopandas.read_file)(f"a{kind}")
    assert frame.geometry.x.tolist() == [1, 9]
    assert np.array_equal(frame["Y_"], [1, np.nan], equal_nan=True)


@pytest.mark.parametrize("name", ["\x01=1", "\uff1d1", "\uff20a", "-\u0663", "+1e5", "'-a"])
def test_a_disguised_formula_is_escaped_and_read_back(cli, name):
    rows = [{"id": name, "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0}]
    Path("p.json").write_text(json.dumps(rows))
    cli("build", "p.json", "--id", "id", "-o", "e.csv")
    assert Path("e.csv").read_text("utf-8") == f"source,target,length\n'{name},b,1.0\n"
    assert cli("verify", "p.json", "e.csv", "--id", "id")[0] == 0


def test_no_formula_gets_into_a_table(cli):
    Path("p.csv").write_text("name,x,y,=z\n=2+2,-0.5,0,-1e-30\n")
    asked = "interpolate", "p.csv", "p.csv", "--id", "name", "--value", "=z"
    assert cli(*asked)[1] == "id,x,y,'=z\n'=2+2,-0.5,0,-1e-30\n"
    cli(*asked, "-o", "a.xlsx")
    head, row = openpyxl.load_workbook("a.xlsx").active.rows
    assert [cell.data_type for cell in head + row] == list("sssssnnn")
    assert [cell.value for cell in row] == ["=2+2", -0.5, 0, -1e-30]


@pytest.mark.parametrize("kind", ["shp", "fgb", "zip"])
def test_a_gis_reads_our_layers(cli, kind):
    Path("p.csv").write_text(IN_UTM)
    cli("build", "p.csv", "-o", f"e.{kind}")
    cli("triangulate", "p.csv", "-o", f"t.{kind}")
    edges, triangles = (geopandas.read_file(f"{name}.{kind}") for name in "et")
    assert edges["length"].tolist() == edges.geometry.length.tolist() == [4, 3]
    assert (edges.crs.to_epsg(), triangles.area.tolist()) == (25832, [6])


@pytest.mark.parametrize("length", ["3e-20", "123456789012.5", "3e30"])
def test_a_shapefile_spoils_no_length(cli, length):
    Path("p.csv").write_text(f"x,y\n0,0\n{length},0\n")
    assert "warning" not in cli("build", "p.csv", "-o", "e.shp")[2]
    assert float(geopandas.read_file("e.shp")["length"][0]) == pytest.approx(float(length), abs=0)


def test_a_shapefile_cuts_no_id(cli):
    Path("p.csv").write_text(f"id,x,y\n{'é' * 128},0,0\nb,1,0\n", "utf-8")
    assert "254 bytes" in cli("build", "p.csv", "--id", "id", "-o", "e.shp")[2]
    assert list(folder()) == ["p.csv"]


def test_outdated_sidecars_go(cli):
    Path("p.csv").write_text(IN_UTM)
    cli("build", "p.csv", "-o", "e.shp")
    assert Path("e.prj").exists()
    Path("e.qix").write_text("an index")
    Path("p.csv").write_text(KITE)
    cli("build", "p.csv", "-o", "e.shp")
    assert sorted(folder()) == ["e.cpg", "e.dbf", "e.shp", "e.shx", "p.csv"]


@pytest.mark.parametrize(("kind", "moves"), [("shp", 9), ("ele", 4)])
def test_an_interrupted_write_leaves_all_the_old_files(cli, monkeypatch, kind, moves):
    Path("p.csv").write_text(IN_UTM)
    cli("triangulate", "p.csv", "-o", f"t.{kind}")
    Path("p.csv").write_text(KITE)
    before, replace = folder(), Path.replace

    def interrupted(start, end):
        replace(start, end)
        if start.name.startswith(("t.", "new.")) and not next(countdown):
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    for move in range(moves):
        countdown = iter(range(move, -1, -1))
        assert cli("triangulate", "p.csv", "-o", f"t.{kind}")[0] == 130
        assert folder() == before


@pytest.mark.parametrize(("output", "other"), [("t.ele", "t.node"), ("t.shp", "t.prj")])
def test_a_strangers_file_is_not_taken_for_a_sidecar(cli, output, other):
    Path("p.csv").write_text(KITE)
    Path(other).write_text("mine")
    before = folder()
    assert f"would replace {other}" in cli("triangulate", "p.csv", "-o", output)[2]
    assert "gzipped" in cli("triangulate", "p.csv", "-o", output + ".gz")[2]
    assert folder() == before


def test_elements_come_with_their_nodes(cli):
    Path("p.csv").write_text(KITE + "again,0,0\nthird,1/3,0\n")
    cli("triangulate", "p.csv", "--id", "name", "-o", "t.ele")
    assert Path("t.node").read_text().startswith('6 2 0 0\n1 0 0 # "w"\n')
    assert read_points("t.node", Options()).points[5] == (Fraction(1, 3), 0)
    assert "the same triangles" in cli("verify", "t.node", "t.ele", "--triangles")[1]


@pytest.mark.parametrize("first", [0, 1, 5])
def test_the_input_serves_as_the_nodes(cli, first):
    nodes = f"3 2 1 0\n{first} 0 0 9\n{first + 1} 4 0 9\n{first + 2} 0 3 9\n"
    Path("m.node").write_text(nodes)
    assert cli("triangulate", "m.node", "-o", "m.ele")[0] == 0
    assert Path("m.node").read_text() == nodes
    assert "the same triangles" in cli("verify", "m.node", "m.ele", "--triangles")[1]


@pytest.mark.parametrize("output", ["e.shp", "e.fgb", "t.shp", "t.fgb", "t.ele"])
def test_a_full_disk_leaves_the_old_files(cli, output):
    resource = pytest.importorskip("resource")
    command = "build" if output.startswith("e") else "triangulate"
    cli("generate", "uniform", "-n", 100, "-o", "p.csv")
    cli(command, "p.csv", "-o", output)
    before, limits = folder(), resource.getrlimit(resource.RLIMIT_FSIZE)
    size = max(len(data) for name, data in before.items() if name != "p.csv")
    for room in (0, size // 2, size - 30, size - 2):
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
        try:
            status = cli(command, "p.csv", "-o", output)[0]
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert (status, folder()) == (2, before)
