"""The commands among walls: their flags, the rows that they add, and reading those back."""

import json
from fractions import Fraction
from pathlib import Path

import geopandas
import networkx as nx
import pandas as pd
import pytest
import shapely

from robustspanner import Delaunay, Spanner
from robustspanner.files import EDGE_KINDS, TRIANGLE_KINDS

POINTS = {"west": (1, 3), "added-1": (9, 3), "ashore": (20, 20)}
LAKE = "POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0), (4 1, 6 1, 6 4, 4 4, 4 1))"
NETS = "MULTILINESTRING ((1 0.5, 2 1.5), (1 1.5, 3 0.5))"  # which cross at (5/3, 7/6)
GIVEN = {"walls": shapely.from_wkt(NETS), "region": shapely.from_wkt(LAKE), "crossings": "split"}
FLAGS = "--id", "name", "--walls", "nets.wkt", "--region", "lake.wkt", "--crossings", "split"
NAMES = [*POINTS, "added-0", *(f"added-{k}" for k in range(2, 16))]
EXACT = ".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".ele"


@pytest.fixture(autouse=True)
def _files(cli):
    Path("p.csv").write_text(
        "name,x,y\n" + "".join(f"{n},{x},{y}\n" for n, (x, y) in POINTS.items())
    )
    Path("lake.wkt").write_text(LAKE)
    Path("nets.wkt").write_text(NETS)


def records(name):
    text = Path(name).read_text()
    if name.endswith("sv"):
        return pd.read_csv(name, sep=None, engine="python", dtype=str).to_dict("records")
    if name.endswith(".json"):
        return json.loads(text, parse_float=str)["edges"]
    return [json.loads(line, parse_float=str) for line in text.splitlines()]


@pytest.mark.parametrize(
    ("command", "kind"),
    [("build", k) for k in EDGE_KINDS if k != ".npy"]
    + [("triangulate", k) for k in TRIANGLE_KINDS if k not in (".npy", ".graphml")],
)
def test_each_format_is_exact_or_says_so_and_is_read_back(cli, command, kind):
    status, _, err = cli(command, "p.csv", *FLAGS, "-o", f"out{kind}")
    assert status == 0 and "3 sites, 0 merged rows, 13 added sites, 12 walls, 1 sites with" in err
    assert ("rounds 1 of the added points" in err) == (kind not in EXACT)
    triangles = ["--triangles"] * (command == "triangulate")
    status, out, _ = cli("verify", "p.csv", *FLAGS, f"out{kind}", *triangles)
    assert status == 0, out


@pytest.mark.parametrize("kind", EXACT[:-1])
def test_a_table_says_where_each_end_is_and_which_edges_are_walls(cli, kind):
    cli("build", "p.csv", *FLAGS, "-o", f"e{kind}")
    spanner, found = Spanner(list(POINTS.values()), **GIVEN), records(f"e{kind}")
    places = [*POINTS.values(), *map(tuple, spanner.added)]
    ends = [[NAMES.index(one["source"]), NAMES.index(one["target"])] for one in found]
    assert ends == spanner.edges.tolist()
    assert [
        e for e, one in zip(ends, found, strict=True) if int(one["wall"])
    ] == spanner.walls.tolist()
    for one in found:
        for end in ("source", "target"):
            place = Fraction(one[f"{end}_x"]), Fraction(one[f"{end}_y"])
            assert place == places[NAMES.index(one[end])]


def test_other_programs_find_the_walls(cli):
    for kind in (".gpkg", ".parquet", ".graphml"):
        cli("build", "p.csv", *FLAGS, "-o", f"e{kind}")
    for frame in (geopandas.read_file("e.gpkg"), geopandas.read_parquet("e.parquet")):
        length = GIVEN["walls"].length + GIVEN["region"].length
        assert frame[frame["wall"] == 1].geometry.length.sum() == pytest.approx(length)
    assert sum(wall for *_, wall in nx.read_graphml("e.graphml").edges.data("wall")) == 12


def test_a_format_with_no_room_for_added_points_is_refused(cli):
    status, _, err = cli("build", "p.csv", *FLAGS, "-o", "e.npy")
    assert status == 2 and "no room" in err and not Path("e.npy").exists()


def test_numbered_ids_go_on_from_the_greatest(cli):
    Path("n.csv").write_text("n,x,y\n70,1,3\n8,9,3\n")
    cli("build", "n.csv", "--id", "n", "--region", "lake.wkt", "-o", "e.csv")
    names = {int(one[end]) for one in records("e.csv") for end in ("source", "target")}
    assert names == {8, 70, 71, 72, 73, 74, 76, 77, 78, 79}


def test_a_missing_wall_is_found_and_drawn(cli):
    cli("build", "p.csv", *FLAGS, "-o", "e.csv")
    frame = pd.read_csv("e.csv")
    frame.drop(frame["wall"].idxmax()).to_csv("less.csv", index=False)
    status, out, _ = cli("verify", "p.csv", "less.csv", *FLAGS)
    assert status == 1 and "added-0" in out
    assert cli("plot", "p.csv", "less.csv", *FLAGS, "--witness", "-o", "w.svg")[0] == 0
    assert cli("build", "p.csv", *FLAGS, "--verify", "--graph", "delaunay")[0] == 0


def test_a_path_goes_round_the_island_and_says_where_its_corners_are(cli):
    status, out, err = cli("path", "p.csv", "west", *FLAGS, "added-1")
    rows = Spanner(list(POINTS.values()), **GIVEN).path(0, 1)
    assert status == 0 and out.split() == [NAMES[row] for row in rows]
    assert "added-13 is at (4, 4)" in err
    found = json.loads(cli("path", "p.csv", "west", "added-1", *FLAGS, "--json")[1])
    assert found["added"]["added-13"] == ["4", "4"]
    for command in (["path", "p.csv"], ["plot", "p.csv", "-o", "p.svg", "--path"]):
        status, _, err = cli(*command, "west", "ashore", *FLAGS)
        assert status == 2 and "no path joins 'west' to 'ashore' without crossing a wall" in err


def test_a_region_needs_no_points(cli):
    assert cli("triangulate", "--region", "lake.wkt", "-o", "t.csv")[0] == 0
    triangles = pd.read_csv("t.csv")[["a", "b", "c"]].to_numpy()
    assert triangles.tolist() == Delaunay([], region=GIVEN["region"]).simplices.tolist()
    assert cli("verify", "t.csv", "--triangles", "--region", "lake.wkt")[0] == 0
    assert cli("path", "--region", "lake.wkt", 0, 1)[1] == "0\n1\n"
    assert cli("plot", "--region", "lake.wkt", "-o", "p.svg")[0] == 0
    with pytest.raises(SystemExit, match="2"):
        cli("verify", "t.csv")


def test_corners_carry_their_heights_and_a_crossing_has_their_mean(cli):
    Path("z.wkt").write_text("LINESTRING Z (0 0 0, 4 4 8)\nLINESTRING Z (0 4 10, 4 0 10)\n")
    Path("q.csv").write_text("x,y\n2,2\n1,1\n9,9\n")
    flags = "--walls", "z.wkt", "--crossings", "split"
    status, out, err = cli("interpolate", "q.csv", "--value", "z", *flags)
    assert status == 0 and out.split()[1:] == ["2,2,7.0", "1,1,3.5", "9,9,nan"]
    assert "1 outside, 4 corners with a height" in err
    Path("v.csv").write_text("x,y,z,heat\n0,0,2,5\n")
    out = cli("interpolate", "v.csv", "q.csv", "--value", "z", "--value", "heat", *flags)[1]
    assert out.split()[1] == "2,2,7.5,nan"


def test_skipping_a_row_does_not_move_the_walls(cli):
    Path("v.csv").write_text("x,y,v\n9,9,\n-3,0,0\n3,0,0\n0,1,6\n0,-1,6\n")
    Path("w.csv").write_text("1,2\n")
    Path("z.wkt").write_text("LINESTRING Z (0 0 0, 4 0 8)")
    Path("q.csv").write_text("x,y\n0,0\n")
    command = "interpolate", "v.csv", "q.csv", "--value", "v", "--missing", "skip"
    assert cli(*command)[1].endswith(",6.0\n")
    assert cli(*command, "--walls", "w.csv")[1].endswith(",0.0\n")
    Path("v.csv").write_text("x,y,v\n1,1,5\n2,1,\n")
    out = cli("triangulate", "v.csv", *command[3:], "--walls", "z.wkt")[1]
    assert {*out.split()[1].split(",")[:3]} == {"0", "added-0", "added-1"}


@pytest.mark.parametrize(
    "command",
    [
        "build p.csv --graph mst",
        "build p.csv --engine protocol",
        "build p.csv --engine dask",
        "verify p.csv e.csv --graph gabriel",
        "plot p.csv --graph degree4 -o p.svg",
        "path p.csv 0 1 --local",
        "compare p.csv",
        "stretch p.csv",
        "voronoi p.csv",
    ],
)
def test_what_knows_no_walls_says_so(cli, command):
    status, out, err = cli(*command.split(), "--region", "lake.wkt")
    assert (status, out) == (2, "") and "takes no --walls or --region: " in err


def test_no_output_replaces_the_walls(cli):
    Path("w.csv").write_text("0,1\n")
    status, _, err = cli("triangulate", "p.csv", "--walls", "w.csv", "-o", "w.csv")
    assert status == 2 and "overwrite" in err
    Path("m.node").write_text("1 2 0 0\n1 1 3\n")
    status, _, err = cli("triangulate", "m.node", "--region", "lake.wkt", "-o", "m.ele")
    assert status == 2 and "would replace m.node" in err and not Path("m.ele").exists()
