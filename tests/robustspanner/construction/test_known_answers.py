"""The engine and the reference against stored answers."""

import hashlib
import json
from fractions import Fraction

import pytest

from examples import reference
from fuzz.faults import FAULTS
from robustspanner import Delaunay, Spanner, verify
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options
from tests.inputs import DATA, EXPECTED, ROOT, case, needs_data

CONFORMANCE = json.loads((ROOT / "conformance" / "vectors.json").read_text())
PUBLIC = json.loads((DATA / "expected.json").read_text()) if DATA.is_dir() else {"absent": None}


def greedy_edges(spanner):
    return [edge for edge in spanner.edges.tolist() if spanner.explain(*edge).status == "greedy"]


@pytest.mark.parametrize("name", EXPECTED)
def test_small_cases(name, either_way):
    points, expected = case(name), EXPECTED[name]
    spanner, delaunay = Spanner(points), Delaunay(points)
    assert {
        "rows": len(spanner.degrees),
        "sites": len(set(spanner.representative)),
        "triangles": len(delaunay.simplices),
        "max_degree": spanner.degrees.max(),
        "delaunay": delaunay.edges.tolist(),
        "greedy": greedy_edges(spanner),
        "untrimmed": Spanner(points, trim=False).edges.tolist(),
        "edges": spanner.edges.tolist(),
    } == expected
    assert verify(points, spanner.edges).ok


@pytest.mark.parametrize("vector", CONFORMANCE["vectors"], ids=lambda vector: vector["name"])
def test_conformance_vectors(vector, either_way):
    points = vector["points"]
    triangles = [min(t, t[1:] + t[:1], t[2:] + t[:2]) for t in Delaunay(points).simplices.tolist()]
    assert sorted(triangles) == vector["triangles"]
    assert Spanner(points).edges.tolist() == vector["edges"]
    assert greedy_edges(Spanner(points)) == vector["greedy"]
    untrimmed = set(map(tuple, Spanner(points, trim=False).edges.tolist()))
    assert untrimmed == set(map(tuple, vector["greedy"] + vector["wedge"]))
    exact = [(Fraction(x), Fraction(y)) for x, y in points]
    for part in ("delaunay", "greedy", "wedge", "edges"):
        assert reference.as_rows(exact, getattr(reference.spanner(exact), part)) == vector[part]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_vectors_catch_each_planted_fault(fault):
    assert any(FAULTS[fault](v["points"]).tolist() != v["edges"] for v in CONFORMANCE["vectors"])


def summary(edges):
    text = "".join(f"{i},{j}\n" for i, j in edges.tolist())
    return {"count": len(edges), "digest": hashlib.sha256(text.encode()).hexdigest()[:16]}


@needs_data
@pytest.mark.filterwarnings("ignore::robustspanner.PlanarWarning")
@pytest.mark.parametrize("name", PUBLIC)
def test_public_data(name):
    points = read_points(str(DATA / name), Options(floats=name.endswith(".json"))).points
    spanner, delaunay = Spanner(points), Delaunay(points)
    assert {
        "rows": len(points),
        "sites": len(set(spanner.representative)),
        "triangles": len(delaunay.simplices),
        "max_degree": spanner.degrees.max(),
        "delaunay": summary(delaunay.edges),
        "edges": summary(spanner.edges),
    } == PUBLIC[name]
    assert verify(points, spanner.edges).ok
