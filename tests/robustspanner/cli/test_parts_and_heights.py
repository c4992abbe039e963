"""`--alpha`, `--within`, `--reach`, `--outline` and triangles with heights."""

import json
from pathlib import Path

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely

from robustspanner import read_points
from robustspanner.files import POLYGON_KINDS
from robustspanner.files.output import contents
from tests.robustspanner.cli.test_cell_files import read_back

# A block with a diamond missing from its middle, and a triangle apart from it.
POINTS = [(x, y) for x in range(5) for y in range(5) if (x, y) != (2, 2)] + [
    (9, 0),
    (10, 0),
    (9, 1),
]
HOLE = [(1, 2), (2, 1), (3, 2), (2, 3)]
LAND = shapely.box(0, 0, 4, 4) - shapely.Polygon(HOLE) | shapely.Polygon(POINTS[-3:])


@pytest.fixture(autouse=True)
def _files(cli, monkeypatch):
    monkeypatch.setattr(contents, "CHUNK", 7)
    Path("p.csv").write_text("x,y,z\n" + "".join(f"{x},{y},{10 * x + y}\n" for x, y in POINTS))


@pytest.mark.parametrize("kind", POLYGON_KINDS)
def test_an_outline_has_its_holes_and_its_pieces(cli, kind):
    status, _, err = cli("triangulate", "p.csv", "--alpha", "3/4", "--outline", "-o", f"o{kind}")
    assert status == 0 and err.endswith("29 triangles, 2 polygons\n")
    frame = read_back(f"o{kind}")[0]
    polygons = frame["geometry"]
    if "holes" in frame:
        polygons = list(map(shapely.Polygon, frame["ring"], frame["holes"]))
    assert shapely.MultiPolygon(list(polygons)).equals(LAND)
    assert sorted(frame["area"].astype(float)) == [0.5, 14]


@pytest.mark.parametrize("kind", [".csv", ".gpkg", ".geojson"])
def test_an_outline_can_be_a_region_or_be_empty(cli, kind):
    cli("triangulate", "p.csv", "--within", "1.5", "--outline", "-o", f"o{kind}")
    assert cli("triangulate", "p.csv", "--region", f"o{kind}")[2].endswith(" 29 triangles\n")
    status, _, err = cli("triangulate", "p.csv", "--within", "0", "--outline", "-o", f"o{kind}")
    assert status == 0 and err.endswith("27 sites with no edge, 0 triangles, 0 polygons\n")


@pytest.mark.parametrize("kind", POLYGON_KINDS)
def test_triangles_have_their_heights_and_are_read_back(cli, kind):
    assert cli("triangulate", "p.csv", "--value", "z", "-o", f"t{kind}")[0] == 0
    frame = read_back(f"t{kind}")[0]
    rings = shapely.get_coordinates(frame["geometry"], include_z=True).reshape(-1, 4, 3)
    for ring, rows in zip(
        rings.tolist(), frame[["a", "b", "c"]].astype(int).to_numpy(), strict=True
    ):
        assert {*map(tuple, ring)} == {(x, y, 10 * x + y) for x, y in np.array(POINTS)[rows]}
    assert cli("verify", "p.csv", f"t{kind}", "--triangles")[0] == 0


def test_meshes_have_heights_at_their_nodes(cli):
    heights = [10 * x + y for x, y in POINTS]
    for kind in (".ele", ".graphml"):
        cli("triangulate", "p.csv", "--value", "z", "-o", f"t{kind}")
    assert read_points("t.node")["4"].tolist() == heights
    assert [z for _, z in nx.read_graphml("t.graphml").nodes.data("z")] == heights
    assert cli("triangulate", "p.csv", "--value", "z", "-o", "t.npy")[0] == 2


def test_corners_and_crossings_have_heights_or_are_missed(cli):
    Path("z.wkt").write_text("LINESTRING Z (0 0 0, 4 4 8)\nLINESTRING Z (0 4 10, 4 0 10)\n")
    command = "triangulate", "--walls", "z.wkt", "--crossings", "split", "--value", "z", "-o"
    cli(*command, "t.gpkg")
    found = shapely.get_coordinates(geopandas.read_file("t.gpkg").geometry, include_z=True)
    assert {*map(tuple, found)} == {(0, 0, 0), (4, 4, 8), (0, 4, 10), (4, 0, 10), (2, 2, 7)}
    Path("r.wkt").write_text("\nPOLYGON ((0 0, 4 0, 9 9, 0 4))")
    status, _, err = cli(*command, "t.geojson", "--region", "r.wkt")
    assert status == 2 and "line 2 of the region: a corner has no height" in err
    cli(*command, "t.geojson", "--region", "r.wkt", "--missing", "nan")
    features = json.loads(Path("t.geojson").read_text())["features"]
    rings = [feature["geometry"]["coordinates"][0] for feature in features]
    assert [len(ring[0]) for ring in rings] == [2 if [9, 9] in ring else 3 for ring in rings]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", [22, 61, None]),
        ("--alpha 0.75", [None, None, None]),
        ("--within 2", [22, None, None]),
        ("--within 2 --alpha 0.75 --reach 1", [16.5, None, 0]),
        ("--alpha 0.75 --reach inf", [16.5, 41, 0]),
    ],
)
def test_interpolation_stops_at_the_outline_or_reaches_past_it(cli, flags, expected):
    Path("q.csv").write_text("x,y\n2,2\n6,1\n-1,0\n")
    assert (
        cli("interpolate", "p.csv", "q.csv", "--value", "z", *flags.split(), "-o", "a.csv")[0] == 0
    )
    assert pd.read_csv("a.csv")["z"].tolist() == pytest.approx(
        np.array(expected, float), nan_ok=True
    )


def test_a_bad_length_names_its_flag(cli):
    assert "--alpha must not be negative" in cli("triangulate", "p.csv", "--alpha", "-1")[2]
    assert "--reach: " in cli("interpolate", "p.csv", "p.csv", "--value", "z", "--reach", "far")[2]
