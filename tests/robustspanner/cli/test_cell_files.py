"""The command `voronoi`, read back by other libraries."""

import json
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import shapely

from robustspanner import Delaunay
from robustspanner.files import POLYGON_KINDS
from robustspanner.files.output import contents

POINTS = {"007": (0, 0), 'é, "b"': (4, 0), "again": (0, 0), "far": (90, 90), "c": (1, 3)}
BOX = -1, -1, 5, "10/3"
WITHOUT_CRS = [".csv", ".tsv", ".jsonl", ".ndjson"]


def read_back(name):
    """The frame, with a geometry, and its CRS."""
    path = Path(name)
    if path.suffix in (".csv", ".tsv"):
        frame = pd.read_csv(path, sep=None, engine="python", dtype=str)
        return frame.assign(geometry=shapely.from_wkt(frame["geometry"])), None
    if path.suffix in (".json", ".jsonl", ".ndjson"):
        text = path.read_text("utf-8")
        whole = json.loads(text) if path.suffix == ".json" else {}
        held = whole.get(whole.get("format", "").removeprefix("robustspanner-"))
        frame = pd.DataFrame(held or list(map(json.loads, text.splitlines())))
        return frame.assign(geometry=frame["ring"].map(shapely.Polygon)), whole.get("crs")
    if path.suffix.startswith(".geojson") and path.suffix != ".geojson":
        features = list(map(json.loads, path.read_text("utf-8").splitlines()))
        crs = features[0].get("crs", {"properties": {"name": None}})["properties"]["name"]
        return geopandas.GeoDataFrame.from_features(features), crs
    frame = (geopandas.read_parquet if path.suffix == ".parquet" else geopandas.read_file)(path)
    return frame, frame.crs


@pytest.mark.parametrize("kind", POLYGON_KINDS)
def test_each_format_keeps_the_ids_the_crs_and_the_very_corners(cli, kind, monkeypatch):
    monkeypatch.setattr(contents, "CHUNK", 3)
    places = shapely.points(list(POINTS.values()))
    geopandas.GeoDataFrame({"name": list(POINTS)}, geometry=places, crs=25832).to_file("p.gpkg")
    status, _, err = cli("voronoi", "p.gpkg", "--id", "name", "--box", *BOX, "-o", f"c{kind}")
    assert status == 0 and err.startswith("4 sites, 1 merged rows, 3 cells in the box")
    (frame, crs), cells = read_back(f"c{kind}"), Delaunay(places).voronoi(BOX)
    rows = [0, 1, 3, 4]
    assert frame["id"].tolist() == [list(POINTS)[row] for row in rows]
    assert frame["area"].astype(float).tolist() == pytest.approx(cells.areas[rows], rel=1e-15)
    for found, polygon in zip(frame["geometry"], cells.to_shapely()[rows], strict=True):
        assert (found or shapely.Polygon()).normalize() == polygon.normalize()
    assert kind in WITHOUT_CRS or "25832" in str(crs)


@pytest.mark.parametrize("kind", POLYGON_KINDS)
def test_cells_without_ids_or_a_crs_are_named_by_row(cli, kind):
    Path("p.csv").write_text("x,y\n1,1\n1,1\n3,1\n")
    assert cli("voronoi", "p.csv", "-o", f"c{kind}")[0] == 0
    frame, crs = read_back(f"c{kind}")
    assert list(map(int, frame["id"])) == [0, 2] and (kind == ".geojson" or not crs)


def test_an_area_beyond_doubles_is_null_in_json(cli):
    Path("p.csv").write_text("x,y\n0,0\n1e200,0\n")
    cli("voronoi", "p.csv", "-o", "c.json")
    assert [cell["area"] for cell in json.loads(Path("c.json").read_text())["cells"]] == [None] * 2


def test_float_rounds_the_box_as_it_does_the_points(cli):
    Path("p.csv").write_text("x,y\n0,0\n0.2,0\n")
    for flags in ([], ["--float"]):
        assert "1 cells in the box" in cli("voronoi", "p.csv", "--box", 0.1, 0, 1, 1, *flags)[2]


def test_a_picture_names_the_sites(cli):
    Path("p.csv").write_text("name,x,y\nwell,0,0\ngate,4,0\n")
    assert cli("voronoi", "p.csv", "--id", "name", "-o", "c.svg")[0] == 0
    assert ">gate<" in Path("c.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--box", 0, 0, 0, 1], "the box has no area"),
        (["--box", 0, 0, "one", 1], "xmax: 'one' is not a number"),
        (["--duplicates", "error"], "is the same point as"),
        (["-o", "c.npy"], "must end in one of"),
    ],
)
def test_refusals(cli, flags, message):
    Path("p.csv").write_text("x,y\n1,1\n1,1\n")
    status, out, err = cli("voronoi", "p.csv", *flags)
    assert (status, out) == (2, "") and message in err
