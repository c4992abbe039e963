import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from examples.reference import square
from robustspanner import Delaunay, InputError, Spanner, Stretch, stretch, stretch_bound
from robustspanner.checking import detours
from tests.inputs import family, lattice_sets


@pytest.mark.parametrize("strong", [False, True])
@given(lattice_sets(8, 10), st.randoms())
def test_any_graph_against_brute_force(strong, rows, random):
    points = list(dict.fromkeys(rows))
    pairs = list(combinations(range(len(points)), 2))
    edges = (
        Spanner(points).edges.tolist() if random.random() < 0.5 else pairs[:: random.randint(1, 3)]
    )

    def ratio(i, j):
        graph, limit = nx.empty_graph(len(points)), square(points[i], points[j])
        for a, b in edges:
            if not strong or square(points[a], points[b]) <= limit:
                graph.add_edge(a, b, weight=math.dist(points[a], points[b]))
        return nx.single_source_dijkstra_path_length(graph, i).get(j, math.inf) / math.sqrt(limit)

    found, bound = (
        stretch(points, edges, strong=strong),
        stretch_bound(points, edges, strong=strong),
    )
    assert found.factor == pytest.approx(max((ratio(*pair) for pair in pairs), default=1))
    assert not pairs or ratio(*found.pair) == pytest.approx(found.factor)
    detour = max((ratio(*edge) for edge in Delaunay(points).edges), default=1)
    assert bound.factor == pytest.approx(detour * (2.4184 if strong else 1.998))
    assert bound.factor >= found.factor


@pytest.mark.parametrize("name", ["uniform", "clusters", "grid", "circle", "rings"])
def test_pruning_loses_no_pair(name):
    points = np.array(family(name, 700), float)
    spanner = Spanner(points)
    ratios = csgraph.dijkstra(spanner.to_scipy()) / (cdist(points, points) + np.eye(len(points)))
    assert stretch(points, spanner.edges).factor == pytest.approx(ratios.max())


def test_strong_stretch_with_pruning():
    points = family("uniform", 70, 3)
    spanner = Spanner(points)
    graph = spanner.to_networkx()
    ratios = [
        nx.path_weight(graph, spanner.path(i, j), "weight") / math.dist(points[i], points[j])
        for i, j in combinations(graph, 2)
    ]
    assert stretch(points, spanner.edges, strong=True).factor == pytest.approx(max(ratios))


@pytest.mark.parametrize("scale", [10**400, 5e-324, 1e300])
def test_any_magnitude(scale, either_way):
    found = stretch([(0, 0), (3 * scale, 0), (3 * scale, 4 * scale)], [(0, 1), (1, 2)])
    assert (found.factor, found.pair) == (pytest.approx(1.4), (0, 2))


def test_the_bound_still_holds_when_the_effort_is_spent(monkeypatch):
    points = family("uniform", 300)
    edges = Spanner(points).edges
    tight = stretch_bound(points, edges).factor
    monkeypatch.setattr(detours, "_EFFORT", -1)
    assert tight <= stretch_bound(points, edges).factor * (1 + 1e-9) < 11.65


def test_edge_cases():
    assert stretch([], []) == stretch([(1, 1), (1, 1)], []) == Stretch(1.0, None)
    assert stretch([(0, 0), (1, 0)], []) == Stretch(math.inf, (0, 1))
    with pytest.raises(InputError, match=r"\(0, 2\) names a point"):
        stretch([(0, 0), (1, 0)], [(0, 2)])
