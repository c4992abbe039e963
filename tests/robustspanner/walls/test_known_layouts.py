"""Triangulations and spanners among walls that another implementation worked out."""

import hashlib
import json
import pickle
import random
from fractions import Fraction

import pytest

from examples.reference import as_rows
from fuzz.walled import Scene
from robustspanner import Delaunay, Spanner
from robustspanner.runtime.execution import forced
from tests.inputs import CASES, DATA, ROOT, needs_data

WALLS = json.loads((CASES / "walls.json").read_text())
VECTORS = json.loads((ROOT / "conformance" / "walled_vectors.json").read_text())["vectors"]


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


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["name"])
def test_conformance_vectors(vector, either_way):
    mesh, spanner = built(Delaunay, vector), built(Spanner, vector)
    triangles = [min(t, t[1:] + t[:1], t[2:] + t[:2]) for t in mesh.simplices.tolist()]
    assert (sorted(triangles), mesh.edges.tolist()) == (vector["triangles"], vector["delaunay"])
    assert (spanner.edges.tolist(), spanner.walls.tolist()) == (vector["edges"], vector["on_walls"])
    assert [list(map(str, point)) for point in spanner.added] == vector["added"]
    region = vector["region"] and [vector["region"]]
    rows, found = Scene(vector["points"], vector["walls"], region).by_reference()
    for part in ("delaunay", "greedy", "wedge", "edges"):
        assert as_rows(rows, getattr(found.graphs, part)) == vector[part]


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
