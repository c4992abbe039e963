import json
from pathlib import Path

import pytest

from robustspanner import plane_graph, stretch
from robustspanner.cli.commands import compare
from robustspanner.other_graphs import GRAPHS
from tests.inputs import CASES, case

FILE, POINTS = CASES / "other_rare_steps.csv", case("other_rare_steps")


def test_compare_tabulates_and_draws_every_graph(cli):
    status, out, _ = cli("compare", FILE, "-o", "all.svg")
    found = json.loads(cli("compare", FILE, "--json")[1])["graphs"]
    assert status == 0 and list(found) == list(GRAPHS)
    for line, (name, figures) in zip(out.splitlines()[1:], found.items(), strict=True):
        graph = plane_graph(POINTS, name)
        factor = stretch(POINTS, graph.edges).factor
        expected = [len(graph.edges), graph.degrees.max(), graph.lengths.sum(), factor]
        expected.append(figures["route"])
        assert list(figures.values()) == expected
        assert line.split()[0] == name and f">{name}<" in Path("all.svg").read_text()
        assert list(map(float, line.split()[1:])) == pytest.approx(expected, rel=1e-3)


def test_compare_gives_the_mean_route_over_the_distance(cli):
    Path("p.csv").write_text("x,y\n0,0\n4,0\n4,3\n0,0\n")
    found = json.loads(cli("compare", "p.csv", "--json")[1])["graphs"]
    assert found["delaunay"]["route"] == 1
    assert found["mst"]["route"] == pytest.approx((1 + 1 + 7 / 5) / 3)


def test_compare_routes_the_same_sample_in_any_order_of_rows(cli):
    Path("p.csv").write_text("".join(f"{x},{y}\n" for x, y in POINTS[::-1]))
    one, other = (json.loads(cli("compare", name, "--json")[1]) for name in (FILE, "p.csv"))
    for name in GRAPHS:
        assert one["graphs"][name]["route"] == other["graphs"][name]["route"] > 1


def test_compare_finds_the_stretch_of_many_sites_only_if_asked(cli, monkeypatch):
    monkeypatch.setattr(compare, "STRETCH_UP_TO", 45)
    _, out, err = cli("compare", FILE)
    assert out.endswith(" -\n") and "add --stretch" in err
    assert not cli("compare", FILE, "--stretch")[1].endswith(" -\n")


@pytest.mark.parametrize(("rows", "length"), [("1,2\n", 0), ("0,0\n1e400,0\n", None)])
def test_compare_at_the_extremes(cli, rows, length):
    Path("p.csv").write_text("x,y\n" + rows)
    found = json.loads(cli("compare", "p.csv", "--json")[1])["graphs"]
    assert {(figures["length"], figures["stretch"]) for figures in found.values()} == {(length, 1)}
