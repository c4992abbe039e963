import math
import pickle
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.sparse import csgraph

from fuzz.oracle import reference_edges
from robustspanner import Delaunay, InputError, Spanner, verify
from tests.inputs import FAMILIES, case, family, lattice_sets


@given(lattice_sets(9, 12))
def test_paths_are_shortest_among_those_without_long_edges(points):
    spanner = Spanner(points)
    graph = spanner.to_networkx()

    def square(i, j):
        return sum((a - b) ** 2 for a, b in zip(points[i], points[j], strict=True))

    for i, j in combinations(graph, 2):
        allowed = graph.edge_subgraph(edge for edge in graph.edges if square(*edge) <= square(i, j))
        path = spanner.path(i, j)
        length = sum(allowed.edges[step]["weight"] for step in pairwise(path))
        assert (path[0], path[-1]) == (i, j)
        assert length == pytest.approx(nx.dijkstra_path_length(allowed, i, j))
        assert length < 14.10 * math.sqrt(square(i, j))


def test_paths_at_merged_rows_and_missing_ones():
    spanner = Spanner([(0, 0), (10**400, 0), (0, 0)])
    assert (spanner.path(2, 1), spanner.path(2, 0)) == ([0, 1], [0])
    for row in (-1, 3):
        with pytest.raises(InputError, match=f"no row {row}"):
            spanner.path(0, row)


def test_a_path_looks_only_at_its_neighbourhood():
    spanner = Spanner(family("uniform", 20_000))
    spanner.path(*spanner.edges[0])
    assert 2 <= spanner._spare_distances[0].visited < 30


@pytest.mark.parametrize(
    "points", [case("degree_9_as_printed"), case("wedge_fan"), *(family(f, 20) for f in FAMILIES)]
)
def test_explanations_agree_with_the_reference(points):
    spanner = Spanner(points)
    parts = {p: reference_edges(points, p) for p in ("delaunay", "greedy", "wedge", "edges")}
    for pair in map(list, combinations(sorted(set(spanner.representative.tolist())), 2)):
        found = spanner.explain(*pair)
        if pair in parts["greedy"]:
            assert found.status == "greedy"
        elif pair in parts["wedge"]:
            assert found.status == ("wedge" if pair in parts["edges"] else "trimmed")
        else:
            assert found.status == ("blocked" if pair in parts["delaunay"] else "not delaunay")
        assert bool(found.added_by) == (found.status in ("wedge", "trimmed"))
        assert bool(found.blocked_by) == (found.status in ("wedge", "trimmed", "blocked"))
        assert all(cause.apex in pair for cause in found.blocked_by)
        for apex, _, end in found.blocked_by + found.added_by:
            assert sorted([apex, end]) in parts["greedy"]


def test_a_hub_of_degree_100_000():
    angles = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    points = np.vstack([[(0, 0)], np.column_stack([np.cos(angles), np.sin(angles)])])
    assert Delaunay(points).degrees[0] == 100_000
    assert verify(points, Spanner(points).edges).ok


def test_conversions():
    spanner = Spanner([(0, 0), (3, 0), (3, 0), ("3", "4")])
    assert spanner.lengths.tolist() == [3, 4]
    assert spanner.degrees.tolist() == [1, 2, 0, 1]
    assert csgraph.dijkstra(spanner.to_scipy(), indices=3).tolist() == [7, 4, math.inf, 0]
    assert dict(spanner.to_networkx().nodes(data="pos")) == {0: (0, 0), 1: (3, 0), 3: (3, 4)}
    assert spanner.to_shapely().wkt == "MULTILINESTRING ((0 0, 3 0), (3 0, 3 4))"
    assert repr(spanner) == "<Spanner: 3 sites, 2 edges, maximum degree 2>"


@pytest.mark.parametrize(
    ("a", "b", "length"),
    [
        ((10**30, 0), (10**30 + 3, 4), 5),
        ((0, 0), (3e300, 4e300), 5e300),
        ((0, 0), (5e-324, 0), 5e-324),
        ((0, 0), (Fraction(3, 10**50), Fraction(4, 10**50)), 5e-50),
        ((0, 0), (10**400, 0), math.inf),
    ],
)
def test_lengths_come_from_the_exact_points(a, b, length):
    assert Spanner([a, b]).lengths[0] == pytest.approx(length, rel=1e-15, abs=0)


@pytest.mark.parametrize("name", ["uniform", "huge-offset", "big-rationals", "duplicates"])
def test_results_pickle_and_are_read_only(name):
    for made in (Spanner(family(name, 30)), Delaunay(family(name, 30))):
        copy = pickle.loads(pickle.dumps(made))
        for field in ("edges", "degrees", "representative", "lengths"):
            assert np.array_equal(getattr(copy, field), getattr(made, field))
            with pytest.raises(ValueError, match="read-only"):
                getattr(copy, field)[0] = 0
