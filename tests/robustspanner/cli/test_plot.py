from pathlib import Path

import pytest

from tests.inputs import CASES

NINE = CASES / "degree_9_as_printed.csv"


@pytest.mark.filterwarnings("ignore:malformed")
@pytest.mark.parametrize(
    "triangles", ["", "a,b,d", "a,b,c\na,c,d\n", "a,b,d\nb,c,d\nb,c,d", "a,e,c\nb,b,c\nb,c,x"]
)
def test_each_failure_of_triangles_gets_a_panel(cli, triangles):
    Path("p.csv").write_text("id,x,y\na,0,0\nb,4,-1\nc,8,0\nd,4,1\ne,12,0\n")
    Path("t.csv").write_text("v0,v1,v2\n" + triangles)
    files = "p.csv", "t.csv", "--triangles", "--id", "id"
    failed = [line for line in cli("verify", *files)[1].splitlines() if "FAILED" in line]
    assert cli("plot", *files, "--witness", "-o", "p.svg")[0] == 0
    picture = Path("p.svg").read_text()
    assert picture.count('id="axes_') == len(failed) > 0
    for name, _, message in (line.split(maxsplit=2) for line in failed):
        assert f"fails: {name}" in picture and message[:30] in picture


def test_verify_plot_and_stretch_take_a_graph(cli):
    cli("build", NINE, "--graph", "mst", "-o", "tree.csv")
    assert cli("verify", NINE, "tree.csv", "--graph", "mst")[0] == 0
    assert cli("verify", NINE, "tree.csv", "--graph", "gabriel")[0] == 1
    assert cli("stretch", NINE, "--graph", "mst") == cli("stretch", NINE, "tree.csv")
    assert cli("stretch", NINE, "--graph", "mst") != cli("stretch", NINE)
    for name, fails in [("mst", False), ("gabriel", True), ("delaunay", True)]:
        assert cli("plot", NINE, "tree.csv", "--graph", name, "--witness", "-o", "p.svg")[0] == 0
        assert ("font-size: 11px" in Path("p.svg").read_text()) == fails  # a panel's title


@pytest.mark.parametrize("name", ["degree7", "gabriel"])
def test_a_cut_graph_is_drawn_as_build_draws_it_and_verified_whole(cli, name):
    Path("p.csv").write_text("x,y\n0,0\n0.3,0.4\n0.3,0.9\n5,5\n")
    flags = "p.csv", "--graph", name, "--max-length"
    assert cli("build", *flags, "0.5", "-o", "built.svg")[0] == 0
    assert cli("plot", *flags, "0.5", "--witness", "-o", "cut.svg")[0] == 0
    assert cli("plot", *flags, "0.4999", "-o", "bare.svg")[0] == 0
    built, cut, bare = (Path(f"{stem}.svg").read_text() for stem in ("built", "cut", "bare"))
    assert built == cut != bare


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plot", NINE, "--triangles", "-o", "p.svg"], "needs a file"),
        (["plot", NINE, "--graph", "mst", "--cones", 0, "-o", "p.svg"], "degree7 only"),
        (["plot", NINE, "--max-length", 1, "--cones", 0, "-o", "p.svg"], "cuts our graph"),
        (["plot", NINE, "--max-length", "-1", "-o", "p.svg"], "--max-length"),
        (["stretch", NINE, "e.csv", "--graph", "mst"], "leave out EDGES"),
    ],
)
def test_flags_that_do_not_go_together(cli, arguments, message):
    status, _, err = cli(*arguments)
    assert status == 2 and message in err and not Path("p.svg").exists()
