import json
from pathlib import Path

import pytest

from robustspanner import plane_graph
from robustspanner.other_graphs import GRAPHS
from tests.inputs import CASES, case

SHORE = "name,x,y\na,0,0\nb,0,2\nc,0,4\nd,2,4\ne,3,4\nf,3,2\ng,3,0\n"
PATH = "path", "p.csv", "a", "g", "--id", "name"
PLOT = "plot", "p.csv", "-o", "r.svg", "--id", "name", "--path", "a", "g"


@pytest.fixture(autouse=True)
def shore(cli):
    Path("p.csv").write_text(SHORE)


@pytest.mark.parametrize("name", GRAPHS)
def test_path_gives_the_route_in_any_graph(cli, name):
    out = cli("path", CASES / "shuffled_grid.csv", 0, 7, "--local", "--graph", name, "--json")[1]
    assert json.loads(out)["path"] == plane_graph(case("shuffled_grid"), name).route(0, 7)


def test_a_route_within_a_range_is_printed_and_drawn(cli):
    flags = "--local", "--graph", "gabriel", "--max-length", "2"
    status, out, err = cli(*PATH, *flags)
    assert (status, out.split()) == (0, list("abcdefg"))
    assert err == "length 11.0, 3.66667 times the distance\n"
    assert cli(*PLOT, *flags)[0] == 0
    assert ">route<" in Path("r.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*PATH, "--local", "--max-length", "1"), "no path joins 'a' to 'g'"),
        ((*PLOT, "--local", "--max-length", "1"), "no path joins 'a' to 'g'"),
        ((*PATH, "--graph", "mst"), "need --local"),
        ((*PATH, "--max-length", "0"), "need --local"),
        ((*PLOT[:-3], "--local"), "--local needs --path"),
    ],
)
def test_refusals(cli, arguments, message):
    status, out, err = cli(*arguments)
    assert (status, out) == (2, "") and message in err
    assert not Path("r.svg").exists()
