"""The quick stages clear everything that they should, and nothing more."""

import numpy as np
import pytest
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from robustspanner import Delaunay, Spanner, plane_graph, stretch, stretch_bound, verify
from robustspanner.checking import detours, spanning
from robustspanner.checking.placement import place_edges
from robustspanner.paths import RELATIVE_ERROR, Adjacency, measure
from robustspanner.points import as_coordinates
from robustspanner.triangulation import triangulate
from tests.inputs import family


def tree_with_long_edges(seed):
    points = np.random.default_rng(seed).random((30, 2))
    straight, edges = cdist(points, points), Delaunay(points).edges
    long = edges[straight[*edges.T] > np.median(straight[*edges.T])]
    edges = np.unique(np.concatenate([long, plane_graph(points, "mst").edges]), axis=0)
    return points, edges


def ratios(points, edges):
    """The stretch of each pair i < j."""
    straight = cdist(points, points)
    weights = np.zeros_like(straight)
    weights[*edges.T] = straight[*edges.T]
    return np.triu(csgraph.dijkstra(weights, directed=False) / (straight + np.eye(len(points))))


@pytest.mark.parametrize("seed", [14, 25, 29])  # where the paths through triangles are too long
def test_the_bound_takes_the_shortest_path_and_not_the_first_found(seed):
    points, edges = tree_with_long_edges(seed)
    detour = ratios(points, edges)[*Delaunay(points).edges.T].max()
    assert stretch_bound(points, edges).factor == pytest.approx(1.998 * detour)


def test_a_path_over_a_long_edge_does_not_clear_a_pair_of_its_strong_stretch():
    points = [(3, 9), (5, 8), (1, 1), (5, 7), (9, 0)]
    edges = [(0, 1), (1, 3), (1, 4), (2, 3), (2, 4)]
    found = stretch(points, edges, strong=True)
    assert (found.factor, found.pair) == (pytest.approx(1 + 0.8**0.5), (3, 4))
    assert stretch(points, edges).factor < found.factor


@pytest.mark.parametrize("bound", [1, 2, 3])
def test_only_the_pairs_above_the_bound_are_left_in_doubt(bound, either_way):
    points, edges = tree_with_long_edges(0)
    graph = Adjacency.from_edges(len(points), edges.astype(np.uint32))
    pairs = np.array(np.triu_indices(len(points), 1), np.uint32)
    doubts = spanning._in_doubt(as_coordinates(points), graph, *pairs, bound)
    assert list(doubts) == np.argwhere(ratios(points, edges) > bound - 1e-12).tolist()


def test_arcs_within_the_whole_bound_do_not_clear_the_other_pairs(monkeypatch):
    monkeypatch.setattr(spanning, "ALL_PAIRS_UP_TO", 1)
    points, edges = [(9, 7), (3, 0), (0, 7), (1, 5)], np.array([(0, 1), (1, 2), (2, 3)])
    assert ratios(points, edges)[*plane_graph(points, "half-theta6").edges.T].max() < 2
    assert verify(points, edges, graph="half-theta6").stretch.witness["pair"] == [0, 3]


@pytest.mark.parametrize("name", ["uniform", "grid", "clusters", "equal-lengths"])
def test_our_own_detours_need_no_search(name, monkeypatch):
    monkeypatch.delattr(detours, "shortest_path")
    points = family(name, 150)
    assert verify(points, Spanner(points).edges).ok


@pytest.mark.parametrize(
    ("apex", "detour"), [((16, 12), 1.4), ((7, 24), np.inf), ((24, 7), 1 + 2**0.5 / 5)]
)
def test_a_detours_bound_is_tight_and_survives_the_worst_rounding(apex, detour, monkeypatch):
    """The base is missing. A side may be as long as it is, but no longer."""

    def unkindly(points, start, end):
        return measure(points, start, end) * (
            1 + RELATIVE_ERROR * np.where(start + end == 1, 1, -1)
        )

    monkeypatch.setattr(detours, "measure", unkindly)
    points = as_coordinates([(0, 0), (25, 0), apex])
    present = place_edges(points, mesh := triangulate(points), np.uint32([(0, 2), (1, 2)])).present
    _, [upper] = detours._upper_bounds(points, mesh, present, None)
    assert detour <= upper <= detour + 1e-13
