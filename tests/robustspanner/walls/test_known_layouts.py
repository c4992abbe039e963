"""Triangulations and spanners among walls that another implementation worked out."""

import hashlib
import json
import pickle
import random
from fractions import Fraction

import pytest

from robustspanner import Delaunay, Spanner
from robustspanner.runtime.execution import forced
from tests.inputs import CASES, DATA, needs_data

WALLS = json.loads((CASES / "walls.json").read_text())


def built(kind, case):
    return kind(
        case["points"], walls=case.get("walls"), region=case.get("region"), crossings="split"
    )


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize("name", WALLS)
def test_cases(name, compiled):
    case = WALLS[name]
    with forced(compiled=compiled):
        triangulation, spanner = built(Delaunay, case), built(Spanner, case)
    corners = [corner for ring in case.get("region", []) for corner in ring]
    crossings = [list(map(Fraction, point)) for point in case["crossings"]]
    assert len(triangulation.simplices) == case["triangles"]
    for graph, expected in ((triangulation, case["delaunay"]), (spanner, case["spanner"])):
        for copy in (graph, pickle.loads(pickle.dumps(graph))):
            assert copy.edges.tolist() == expected
            assert copy.walls.tolist() == case["on_walls"]
            assert copy.added.tolist() == corners + crossings


@pytest.mark.parametrize("name", [name for name in WALLS if "walls" in WALLS[name]])
def test_the_order_and_direction_of_walls_do_not_matter(name):
    case, draw = dict(WALLS[name]), random.Random(0)
    for _ in range(3):
        case["walls"] = [
            draw.sample(wall, 2) for wall in draw.sample(case["walls"], len(case["walls"]))
        ]
        assert built(Spanner, case).edges.tolist() == case["spanner"]


@needs_data
def test_polygons_from_bug_reports():
    def digest(graph):
        text = "".join(f"{i},{j}\n" for i, j in graph.edges.tolist())
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    for name, expected in json.loads((DATA / "expected_regions.json").read_text()).items():
        case = {"points": [], "region": json.loads((DATA / name).read_text())}
        triangulation = built(Delaunay, case)
        assert expected == {
            "crossings": len(triangulation.added) - sum(map(len, case["region"])),
            "triangles": len(triangulation.simplices),
            "delaunay": digest(triangulation),
            "spanner": digest(built(Spanner, case)),
        }, name
