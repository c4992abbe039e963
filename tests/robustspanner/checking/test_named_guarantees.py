"""`verify(graph=...)`: ours pass, others' ties pass, and each fault has a true witness."""

import math
import pickle
from itertools import combinations, pairwise, product
from random import Random

import networkx as nx
import pytest

from robustspanner import InputError, plane_graph, stretch, verify
from robustspanner.checking import spanning
from robustspanner.other_graphs import GRAPHS
from tests.definitions import by_definition, square
from tests.inputs import FAMILIES, case, family

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
SIDES = [(0, 1), (1, 2), (2, 3), (0, 3)]
OWN_CHECKS = {
    "delaunay": "planar connected delaunay complete",
    "half-theta6": "planar connected stretch",
    "degree7": "degree planar delaunay connected detour",
    "degree6": "degree planar connected stretch",
    "degree4": "degree planar connected stretch",
    "gabriel": "planar connected empty complete",
    "relative": "planar connected empty complete",
    "mst": "planar connected acyclic minimal",
}


def failed(points, edges, graph):
    return [check.name for check in verify(points, edges, graph=graph).failures]


def lattice(random, count=10):
    return random.sample(list(product(range(5), repeat=2)), count)


@pytest.mark.parametrize("name", GRAPHS)
def test_ours_pass(name):
    worst = [case("other_degree4_stretch"), case("other_degree6_stretch")]
    for points in [[], [(1, 1)], *worst, *(family(kind, 14) for kind in FAMILIES)]:
        report = verify(points, plane_graph(points, name).edges, graph=name)
        assert report.ok and report.canonical, (points, report)
    assert list(report.to_dict()["checks"]) == [
        "well_formed",
        *OWN_CHECKS[name].split(),
        "canonical",
    ]
    assert pickle.loads(pickle.dumps(report)) == report


def test_an_unknown_graph_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"no graph 'yao'.*gabriel"):
        verify(SQUARE, SIDES, graph="yao")


def test_each_degree_bound_is_its_own():
    star = [(0, 0), (9, 0), (3, 9), (-8, 6), (-8, -6), (3, -9)]
    spokes = [(0, k) for k in range(1, 6)]
    assert [failed(star, spokes, name) for name in ("degree4", "degree6")] == [["degree"], []]


def test_any_delaunay_triangulation_passes_and_nothing_less():
    assert failed(SQUARE, [*SIDES, (0, 2)], "delaunay") == []
    assert failed(SQUARE, SIDES, "delaunay") == ["complete"]
    assert failed([(0, 0), (4, -1), (8, 0), (4, 1)], [*SIDES, (0, 2)], "delaunay") == ["delaunay"]


@pytest.mark.parametrize("name", ["gabriel", "relative"])
def test_one_wrong_pair_is_named(name, either_way):
    points = lattice(Random(0))
    right = set(map(tuple, by_definition(name, points)))
    for pair in combinations(range(len(points)), 2):
        report = verify(points, sorted(right ^ {pair}), graph=name)
        if pair in right:
            assert report.empty and report.complete.witness == {"pair": list(pair)}
        else:
            assert report.complete and report.empty.witness["edge"] == list(pair)
            three = [points[row] for row in (*pair, report.empty.witness["site"])]
            assert [0, 1] not in by_definition(name, three)


def test_just_the_minimum_spanning_trees_pass():
    points, verdicts = [(0, 0), (2, 0), (2, 2), (0, 2), (5, 1)], set()
    least = sorted(square(points[i], points[j]) for i, j in by_definition("mst", points))
    for edges in combinations(combinations(range(5), 2), 4):
        report, graph = verify(points, edges, graph="mst"), nx.Graph(edges)
        lengths = {(i, j): square(points[i], points[j]) for i, j in edges}
        assert report.acyclic.ok == nx.is_forest(graph)
        assert report.ok == (report.acyclic.ok and sorted(lengths.values()) == least)
        if not report.minimal:
            i, j = report.minimal.witness["pair"]
            graph.add_nodes_from(range(5))
            graph.remove_edges_from(e for e in edges if lengths[e] > square(points[i], points[j]))
            assert not nx.has_path(graph, i, j)
        verdicts.add((report.ok, report.canonical.ok))
    assert verdicts == {(True, True), (True, False), (False, False)}


@pytest.mark.parametrize("all_pairs_up_to", [1, 500])
def test_the_stretch_check_agrees_with_stretch(all_pairs_up_to, either_way, monkeypatch):
    monkeypatch.setattr(spanning, "ALL_PAIRS_UP_TO", all_pairs_up_to)
    random, verdicts = Random(0), set()
    for seed, (name, source) in product(
        range(12), [("half-theta6", "delaunay"), ("degree6", "relative")]
    ):
        points = family("uniform", 25, seed)
        edges = plane_graph(points, source).edges.tolist()
        edges.remove(random.choice(edges))
        check, bound = verify(points, edges, graph=name).stretch, GRAPHS[name].stretch
        assert check.ok == (stretch(points, edges).factor <= bound)
        if path := check.witness.get("path"):
            at = [points[row] for row in path]
            ratio = sum(math.dist(*step) for step in pairwise(at)) / math.dist(at[0], at[-1])
            assert sorted([path[0], path[-1]]) == check.witness["pair"]
            assert bound < ratio == pytest.approx(check.witness["stretch"])
        verdicts.add((name, check.ok))
    assert len(verdicts) == 4


@pytest.mark.parametrize("scale", [10**60, 10**400])
@pytest.mark.parametrize(("excess", "ok"), [(-1, True), (0, True), (1, False)])
def test_a_stretch_at_the_bound_is_decided_exactly(scale, excess, ok):
    points = [(0, 0), (0, 3 * scale + excess), (4 * scale, 0)]
    assert verify(points, [(0, 1), (1, 2)], graph="half-theta6").ok == ok


@pytest.mark.parametrize("name", ["half-theta6", "degree6", "degree4"])
def test_a_large_spanner_is_cleared_by_its_arcs(name, monkeypatch):
    monkeypatch.delattr(spanning, "_all_pairs")
    points = family("uniform", 5_000)
    edges = plane_graph(points, name).edges
    with monkeypatch.context() as patch:
        patch.delattr(spanning, "_is_within")  # it is too slow to ask about every arc
        assert verify(points, edges, graph=name).ok
    assert failed(points, edges[edges[:, 0] != 0], name) == ["connected", "stretch"]
