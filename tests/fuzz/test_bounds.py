"""The search climbs, and a planted fault is caught, shrunk and kept."""

import math

import numpy as np
import pytest

from fuzz import bounds
from robustspanner import plane_graph, stretch
from robustspanner.files import Options, read_points
from robustspanner.other_graphs import GRAPHS
from robustspanner.other_graphs.fans import Fans
from tests.inputs import CASES, case


def run(folder, name, steps, *more):
    flags = ["--graph", name, "--climbs", 1, "--steps", steps, "--out", folder, *more]
    return bounds.main(list(map(str, flags)))


def saved(path):
    return read_points(str(path), Options()).points.exact


def factor(points, name):
    return stretch(points, plane_graph(points, name).edges).factor


def test_a_short_climb_nears_a_tight_bound(tmp_path):
    assert run(tmp_path, "half-theta6", 1000) == 0
    assert 1.99 < factor(saved(tmp_path / "half-theta6-worst-0.csv"), "half-theta6") <= 2


@pytest.mark.parametrize(("name", "known"), [("degree6", 5.99), ("degree4", 17.9)])
def test_the_bounds_hold_near_the_worst_sets_known(name, known, tmp_path):
    points = case(f"other_{name}_stretch")
    assert math.exp(bounds.log_stretch(name, points)) == pytest.approx(factor(points, name))
    assert run(tmp_path, name, 200, "--start", CASES / f"other_{name}_stretch.csv") == 0
    assert known < factor(saved(tmp_path / f"{name}-worst-0.csv"), name) <= GRAPHS[name].stretch


def test_pits_left_alone_break_the_degree(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(Fans, "pits", lambda *_, **__: np.empty((3, 0), np.uint32))
    assert run(tmp_path, "degree4", 2000, "--climbs", 4) == 1
    assert "has degree 5" in capsys.readouterr().out
    points = saved(tmp_path / "degree4-breaks-degree.csv")
    assert plane_graph(points, "degree4").degrees.max() == 5 and len(points) < 10


def test_a_stretch_above_the_bound_is_kept(tmp_path, monkeypatch):
    monkeypatch.setitem(GRAPHS, "degree6", GRAPHS["degree6"]._replace(stretch=4))
    assert run(tmp_path, "degree6", 2000) == 1
    assert factor(saved(tmp_path / "degree6-breaks-stretch.csv"), "degree6") > 4


def test_a_start_that_doubles_could_not_score_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        run(tmp_path, "degree4", 1, "--start", CASES / "thirds.csv")
    assert "integer points" in capsys.readouterr().err
