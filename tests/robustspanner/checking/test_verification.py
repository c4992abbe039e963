import json
import math
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from examples.reference import cross, dot, square
from predicates import incircle, orientation
from robustspanner import Delaunay, InputError, Spanner, verify
from robustspanner.checking.certificate import CertificateError, certify
from robustspanner.construction import steps
from robustspanner.points.conversion import as_coordinates
from robustspanner.runtime.execution import forced
from robustspanner.triangulation.insertion import triangulate
from robustspanner.triangulation.mesh import GHOST
from tests.inputs import EXPECTED, FAMILIES, case, family, lattice_sets

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
SIDES = [(0, 1), (1, 2), (2, 3), (0, 3)]


def on_segment(a, b, p):
    return cross(a, b, p) == 0 and dot(p, a, b) < 0


def properly_cross(a, b, c, d):
    return cross(a, b, c) * cross(a, b, d) < 0 and cross(c, d, a) * cross(c, d, b) < 0


def has_empty_disk(points, a, b):
    left, right = ([p for p in points if side * cross(a, b, p) > 0] for side in (1, -1))
    clear = all(incircle(a, b, c, d) <= 0 for c in left for d in right)
    return clear and not any(on_segment(a, b, p) for p in points)


@pytest.mark.parametrize("compiled", [False, True])
@given(lattice_sets(3, 12), st.randoms())
def test_any_graph_against_brute_force(compiled, rows, random):
    points = list(dict.fromkeys(rows))
    ours, pairs = Spanner(points).edges.tolist(), list(combinations(range(len(points)), 2))
    share = random.choice([0, 0.5, 0.9, 1])
    edges = {tuple(edge) for edge in ours if random.random() < share}
    edges = sorted(edges.union(random.sample(pairs, min(len(pairs), random.randint(0, 4)))))
    with forced(compiled=compiled):
        report = verify(points, edges)
    segments = [(points[i], points[j]) for i, j in edges]
    touches = any(on_segment(*segment, p) for segment in segments for p in points)
    crosses = any(properly_cross(*e, *f) for e, f in combinations(segments, 2))
    assert report.planar.ok == (not touches and not crosses)
    assert report.delaunay.ok == all(has_empty_disk(points, *segment) for segment in segments)
    graph = nx.empty_graph(points)
    graph.add_weighted_edges_from((*segment, math.dist(*segment)) for segment in segments)
    assert report.connected.ok == (nx.number_connected_components(graph) <= 1)
    assert report.canonical.ok == (list(map(list, edges)) == ours)

    def within_bound(p, q):
        allowed = nx.restricted_view(graph, [], [e for e in segments if square(*e) > square(p, q)])
        tied = any(
            incircle(p, q, c, d) == 0 and cross(p, q, c) > 0 > cross(p, q, d)
            for c in points
            for d in points
        )
        length = nx.single_source_dijkstra_path_length(allowed, p).get(q, math.inf)
        return length <= (3 + 8**0.5 + 1e-12) * math.dist(p, q) * (math.pi / 2 if tied else 1)

    assert report.detour.ok == all(
        within_bound(points[i], points[j]) for i, j in Delaunay(points).edges
    )

    def named(check, *keys):
        return [points[row] for key in keys for row in np.ravel(check.witness[key])]

    if "other" in report.planar.witness:
        assert properly_cross(*named(report.planar, "edge", "other"))
    elif not report.planar:
        assert on_segment(*named(report.planar, "edge", "site"))
    if "opposite" in report.delaunay.witness:
        a, b, c, d = named(report.delaunay, "edge", "opposite", "site")
        assert incircle(a, b, c, d) == orientation(a, b, c) == -orientation(a, b, d) != 0
    elif not report.delaunay:
        assert on_segment(*named(report.delaunay, "edge", "site"))


@pytest.mark.parametrize("name", FAMILIES)
def test_other_tie_breaks_pass(name, either_way):
    """A mirror image has the same geometry, and another lexicographic order."""
    points = family(name, 80)
    assert verify(points, Spanner([(-y, -x) for x, y in points]).edges).ok


def test_equality_with_ours_has_no_part_in_ok(monkeypatch):
    report = verify(SQUARE, [*SIDES, (0, 2)])
    assert report.ok
    assert report.canonical.witness == {"edge": [0, 2], "extra": 1, "missing": 0}
    monkeypatch.setattr(steps, "take_greedy_edges", lambda *arguments: None)
    assert verify(SQUARE, SIDES).ok


def test_degree_witness():
    report = verify(case("degree_9_as_printed"), EXPECTED["degree_9_as_printed"]["untrimmed"])
    assert report.failures == [report.degree]
    assert report.degree.witness == {"vertex": 0, "degree": 9}
    assert json.loads(json.dumps(report.to_dict()))["checks"]["degree"]["witness"]["degree"] == 9


@pytest.mark.parametrize(
    ("edge", "message"),
    [
        ((0, 5), "(0, 5) names a point that does not exist"),
        ((-1, 0), "(-1, 0) names a point that does not exist"),
        ((0, 10**30), "does not exist"),
        ((2, 2), "(2, 2) is a loop"),
        ((0, 4), "(0, 4) is a loop"),
        ((1, 0), "(1, 0) repeats"),
        ((4, 1), "(4, 1) repeats"),
    ],
)
def test_bad_edges_are_named(edge, message):
    report = verify([*SQUARE, (0, 0)], [*SIDES, edge])
    assert report.failures == [report.well_formed]
    assert message in str(report.well_formed)


@pytest.mark.parametrize(
    "edges", [[(0, 1.5)], [(0, 1, 2)], [0, 1], [(0, np.nan)], [("a", 1)], None]
)
def test_what_is_not_a_list_of_pairs_is_refused(edges):
    with pytest.raises(InputError, match="edge"):
        verify(SQUARE, edges)


@pytest.mark.parametrize("scale", [1, 10**400])
@pytest.mark.parametrize(("excess", "ok"), [(-1, True), (0, True), (1, False)])
def test_a_detour_at_the_bound_is_decided_exactly(scale, excess, ok):
    """From (0, 0) to (10, 0) by 30 straight and 20 diagonal steps, with the top moved a hair."""
    unit = 10**60
    corners = [(0, 0), (-5, 5), (-5, 10), (0, 15), (5, 15), (10, 15), (15, 10), (15, 5), (10, 0)]
    points = [(x * unit, y * unit + (y >= 10) * (5 * unit + excess)) for x, y in corners]
    points[1:2] = [points[1], (-5 * unit, 10 * unit)]
    points[-2:-1] = [(15 * unit, 10 * unit), points[-2]]
    points = [(x * scale, y * scale) for x, y in points]
    report = verify(points, list(pairwise(range(len(points)))))
    assert report.detour.ok == ok
    if not ok:
        assert report.detour.witness["edge"] == [0, len(points) - 1]
        assert report.detour.witness["path"] in (list(range(11)), list(range(11))[::-1])


def test_a_wrong_triangulation_is_not_trusted(either_way):
    kite = [(0, 0), (4, -1), (8, 0), (4, 1)]
    mesh = triangulate(as_coordinates(kite))
    certify(as_coordinates(kite), mesh)
    wrong_points = {
        "a circle that is not empty": [(0, 0), (4, -9), (8, 0), (4, 9)],
        "clockwise triangles": [(x, -y) for x, y in kite],
        "a hull that is not convex": [(0, 0), (4, -1), (8, 9), (4, 1)],
        "a site left out": [*kite, (1, 0)],
    }
    for points in wrong_points.values():
        with pytest.raises(CertificateError):
            certify(as_coordinates(points), mesh)
    with pytest.raises(CertificateError):
        certify(as_coordinates(kite), triangulate(as_coordinates([])))
    mesh.twin[np.flatnonzero(mesh.corner != GHOST)[0]] = 1
    with pytest.raises(CertificateError):
        certify(as_coordinates(kite), mesh)


def test_one_crossing_among_many_edges():
    points = np.indices((120, 120)).reshape(2, -1).T
    report = verify(points, [*Spanner(points).edges, (7000, 7121), (7001, 7120)])
    assert report.failures == [report.planar]
    assert sorted(report.planar.witness.values()) == [[7000, 7121], [7001, 7120]]
