import json
import shlex
import sys
from decimal import Decimal
from itertools import islice

import numpy as np
import pytest

from fuzz import (
    campaign,
    edits,
    other_graphs,
    readers,
    retyping,
    routes,
    shapes,
    voronoi_cells,
    wall_bounds,
    walled,
)
from fuzz.__main__ import main
from fuzz.faults import FAULTS
from fuzz.oracle import build_both_ways, judge
from robustspanner import plane_graph
from robustspanner.dual import diagram
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options
from robustspanner.other_graphs import GRAPHS
from robustspanner.points import conversion
from robustspanner.points.conversion import as_coordinates
from robustspanner.protocol import routing
from robustspanner.testing.findings import Finding
from robustspanner.walls import bays
from tests.inputs import ROOT


def stored_points(path):
    return read_points(str(path), Options()).points.exact


def test_a_short_campaign_reaches_every_branch(tmp_path, capsys):
    assert main(["--sets", "400", "--out", str(tmp_path)]) == 0, capsys.readouterr().out


def test_a_campaign_that_misses_a_branch_fails(tmp_path, capsys):
    assert main(["--sets", "3", "--out", str(tmp_path)]) == 1
    assert "never reached:" in capsys.readouterr().out


def test_every_subset_of_the_3_by_3_grid():
    subsets = [points for _, points in campaign.grid_subsets(3)]
    assert len({frozenset(points) for points in subsets}) == 512
    assert not any(judge(build_both_ways, points) for points in subsets)


def test_the_seed_fixes_the_sets():
    first, again, other = (list(islice(campaign.drawn_sets(seed), 40)) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("path", sorted(campaign.CORPUS.iterdir()), ids=lambda path: path.name)
def test_the_corpus(path):
    if path.name.startswith("reader"):
        assert readers.judge_readers("".join(path.suffixes), path.read_bytes()) is None
    elif path.name.startswith("types"):
        assert retyping.judge_types(json.loads(path.read_bytes())) is None
    elif path.name.startswith("route"):
        assert not any(routes.judge_routes(stored_points(path), seed) for seed in range(40))
    elif path.name.startswith("shapes"):
        assert not any(shapes.judge_shapes(stored_points(path), seed) for seed in range(40))
    elif path.name.startswith("cells"):
        assert not any(voronoi_cells.judge_cells(stored_points(path), seed) for seed in range(40))
    elif path.name.startswith("walls"):
        assert walled.judge_parts(json.loads(path.read_bytes())) is None
    elif path.name.startswith("edits"):
        assert edits.judge_edits(stored_points(path)) is None
    else:
        assert judge(build_both_ways, stored_points(path)) is None
        for name in filter(path.name.startswith, other_graphs.OTHER_GRAPHS):
            assert other_graphs.judge_graph(name, stored_points(path)) is None


@pytest.mark.parametrize("fault", FAULTS)
def test_each_planted_fault_is_caught_and_shrunk(fault, tmp_path):
    assert main(["--fault", fault, "--sets", "200", "--out", str(tmp_path)]) == 1
    (path,) = tmp_path.iterdir()
    points = stored_points(path)
    kind = judge(FAULTS[fault], points).kind
    assert kind != "crash"
    for k in range(len(points)):
        finding = judge(FAULTS[fault], points[:k] + points[k + 1 :])
        assert finding is None or finding.kind != kind


def test_a_value_rounded_in_one_type_is_caught_shrunk_and_replayed(tmp_path, monkeypatch, capsys):
    def rounding(points):
        return as_coordinates([[float(v) if type(v) is Decimal else v for v in p] for p in points])

    with monkeypatch.context() as patch:
        patch.setattr(conversion, "as_coordinates", rounding)
        main(["--sets", "40", "--out", str(tmp_path)])
        (path,) = tmp_path.iterdir()
        rows = json.loads(path.read_bytes())
        assert "changed a value" in retyping.judge_types(rows).detail
    assert "10 sets in mixed number types" in capsys.readouterr().out
    assert len(rows) == 1 and "Decimal " in str(rows) and retyping.judge_types(rows) is None


def test_an_edit_that_forgets_a_change_is_caught_and_shrunk(tmp_path, monkeypatch):
    monkeypatch.setattr(edits.DynamicSpanner, "changes", ([np.empty((0, 2))] * 2))
    trial = campaign.Campaign(build_both_ways, tmp_path)
    trial.try_edits([(k, k * k) for k in range(9)])
    assert len(stored_points(trial.saved["edits"])) == 2


def test_a_wrong_area_of_a_cell_is_caught_and_shrunk(tmp_path, monkeypatch):
    monkeypatch.setattr(diagram, "area", lambda corners: float(len(corners)))
    trial = campaign.Campaign(build_both_ways, tmp_path)
    trial.try_cells([(k, k * k) for k in range(9)])
    assert "has the area" in trial.summary() and len(stored_points(trial.saved["cells"])) <= 2


def test_a_fault_among_walls_is_caught_shrunk_and_replayed(tmp_path, monkeypatch):
    points = [(0, 0), (10, 0), (12, 3), (-50, 7), (3, 90), (12, -3)]
    trial = campaign.Campaign(build_both_ways, tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(bays, "NEEDED", 0)  # so that no wall is kept
        trial.try_scene(walled.Scene(points, [(0, 1), (0, 5), (4, 3)]))
        parts = json.loads(trial.saved["walls"].read_bytes())
        assert "not the reference's" in walled.judge_parts(parts).detail
    assert len(parts) == 4 and walled.judge_parts(parts) is None


def test_annealing_among_walls_climbs_and_judges(tmp_path, capsys, monkeypatch):
    flags = ["--climbs", "1", "--steps", "60", "--out", str(tmp_path)]
    assert wall_bounds.main(flags) == 0
    assert 1.1 < float(capsys.readouterr().out.split()[-1]) < 5.829
    monkeypatch.setattr(campaign, "judge_parts", lambda _: Finding("walls", "planted"))
    assert wall_bounds.main(flags) == 1 and "planted" in capsys.readouterr().out


def test_a_packet_that_gives_up_is_caught_and_shrunk(tmp_path, monkeypatch):
    def greedy_only(*_):
        raise routing.Unreachable

    monkeypatch.setattr(routing, "_round_the_face", greedy_only)
    trial, bay = campaign.Campaign(build_both_ways, tmp_path), [(0, 0), (0, 2), (0, 4), (2, 4)]
    for _ in range(20):
        trial.try_routes([*bay, (3, 4), (3, 2), (3, 0)])
    assert "gave up" in trial.summary() and len(stored_points(trial.saved["route"])) <= 7


@pytest.mark.parametrize("name", other_graphs.OTHER_GRAPHS)
def test_a_fault_in_any_other_graph_is_caught_and_shrunk(name, tmp_path, monkeypatch):
    def faulty(points, asked):
        return plane_graph(points[: 3 if asked == name else None], asked)

    monkeypatch.setattr(other_graphs, "plane_graph", faulty)
    main(["--sets", str(2 * len(GRAPHS)), "--out", str(tmp_path)])
    paths = list(tmp_path.iterdir())
    assert paths and all(path.name.startswith(f"{name}-") for path in paths)
    assert min(len(stored_points(path)) for path in paths) == 4


def test_a_crash_in_a_reader_is_caught(monkeypatch):
    monkeypatch.setattr(readers, "read_points", lambda *arguments: as_coordinates([])[0])
    assert "IndexError" in readers.judge_readers(".csv", b"1,2").detail


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("", "", 0, "0 sets break a guarantee; 0 are valid"),
        ("max(a, b, c, d)", "min(a, b, c, d)", 0, "different: "),
        ("spanner(rows).edges", "list(spanner(rows).edges)[:1]", 1, "connected: "),
        ("spanner(rows).edges", "1 / 0", 1, "ZeroDivisionError"),
    ],
)
def test_against_another_implementation(old, new, status, message, tmp_path, capsys):
    script = tmp_path / "other.py"
    script.write_bytes(
        (ROOT / "examples" / "reference.py").read_bytes().replace(old.encode(), new.encode())
    )
    command = shlex.join([sys.executable, str(script), "{}"])
    assert main(["--against", command, "--sets", "2", "--out", str(tmp_path / "found")]) == status
    assert message in capsys.readouterr().out
