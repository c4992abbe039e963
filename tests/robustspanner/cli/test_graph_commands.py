"""`build --graph` and `build --max-length`."""

from pathlib import Path

import pytest

from robustspanner import plane_graph, verify
from robustspanner.cli.outputs import PICTURES
from robustspanner.files import Options, read_edges, read_points
from robustspanner.other_graphs import GRAPHS
from tests.inputs import CASES, case

FILE, POINTS = CASES / "other_rare_steps.csv", case("other_rare_steps")


def pairs(text):
    return [[int(end) for end in line.split(",")[:2]] for line in text.splitlines()[1:]]


@pytest.mark.parametrize("name", GRAPHS)
def test_each_graph_is_built_cut_and_verified(cli, name):
    status, out, err = cli("build", FILE, "--graph", name, "--max-length", "5/2", "--verify")
    graph = plane_graph(POINTS, name)
    assert (status, pairs(out)) == (0, graph.within(2.5).edges.tolist())
    assert err.startswith("46 sites, 0 merged rows")
    assert verify(POINTS, graph.edges, graph=name).describe() in err


@pytest.mark.parametrize("kind", [".csv", ".json", ".geojson", ".graphml", ".parquet"])
@pytest.mark.parametrize("length", [0, 3])
def test_a_cut_graph_comes_back_from_each_format(cli, kind, length):
    assert (
        cli("build", FILE, "--graph", "degree4", "--max-length", length, "-o", f"e{kind}")[0] == 0
    )
    edges = read_edges(f"e{kind}", read_points(str(FILE), Options()), None).corners
    assert edges.tolist() == plane_graph(POINTS, "degree4").within(length).edges.tolist()


@pytest.mark.parametrize("length", [0, 3])
def test_graphml_keeps_the_sites_that_a_cut_leaves_alone(cli, length):
    cli("build", FILE, "--max-length", length, "-o", "e.graphml")
    assert Path("e.graphml").read_text().count("<node ") == 46


@pytest.mark.parametrize("kind", PICTURES)
def test_a_picture_of_another_graph(cli, kind):
    assert cli("build", FILE, "--graph", "mst", "--max-length", 3, "-o", f"e{kind}")[0] == 0
    assert Path(f"e{kind}").stat().st_size > 1000


@pytest.mark.parametrize("flags", [[], ["--float"]])
def test_a_length_is_read_as_the_coordinates_are(cli, flags):
    Path("p.csv").write_text("x,y\n0,0\n0.1,0\n")
    assert pairs(cli("build", "p.csv", "--max-length", "0.1", *flags)[1]) == [[0, 1]]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--graph mst --no-trim", "degree7 only"),
        ("--graph mst --engine dask", "degree7 only"),
        ("--max-length 1 --engine protocol", "needs --engine local"),
        ("--max-length -1", "--max-length must not be negative"),
        ("--max-length far", "--max-length: 'far' is not a number"),
    ],
)
def test_flags_that_cannot_be_met(cli, flags, message):
    status, out, err = cli("build", FILE, *flags.split())
    assert (status, out) == (2, "") and message in err
