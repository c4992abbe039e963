"""The search on rounded lengths, against the exact one."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest
from gmpy2 import mpq

from predicates.roots import root_floor
from robustspanner import Spanner, stretch, stretch_bound
from robustspanner.paths import (
    Distances,
    dijkstra,
    lengths,
    measure,
    shortest_path,
    squared_distance,
    ties,
)
from robustspanner.points import as_coordinates
from robustspanner.runtime.execution import forced
from tests.inputs import FAMILIES, family


def searches(points):
    spanner = Spanner(points)
    sites, graph = spanner._sites.points, spanner._graph
    return sites, graph, Distances(sites, graph)


@pytest.mark.parametrize("name", FAMILIES)
def test_pruning_loses_no_shortest_route(name, either_way):
    sites, graph, distances = searches(family(name, 50))
    for goal in range(1, len(sites), 4):
        assert (
            distances.path(np.array([0]), np.array([goal]), True)
            == shortest_path(sites, graph.adjacent, 0, goal).sites
        )


@pytest.mark.parametrize("spread", [1e-2, 1e-9, 1e-15])
def test_each_target_has_its_own_limit_on_edges(spread, either_way):
    random = np.random.default_rng(0)
    points = random.choice(random.random((6, 2)), 40) + random.normal(0, spread, (40, 2))
    sites, graph, distances = searches(points)
    for source in range(0, len(sites), 3):
        others = np.delete(np.arange(len(sites)), source)
        ratios = distances.search(source, others, strong=True) / measure(sites, source, others)
        exact = [shortest_path(sites, graph.adjacent, source, q).ratio for q in others.tolist()]
        assert ratios == pytest.approx(exact, rel=1e-13)


@pytest.mark.parametrize("strong", [False, True])
def test_a_search_that_pauses_ends_the_same(strong, monkeypatch):
    _, _, distances = searches(family("clusters", 60))
    with forced(compiled=False):
        expected = distances.search(0, np.arange(1, 60), strong), distances.visited
        monkeypatch.setattr(dijkstra, "_MOST_VISITS", 1)
        assert np.array_equal(distances.search(0, np.arange(1, 60), strong), expected[0])
    assert distances.visited == 2 * expected[1]


@pytest.mark.parametrize("power", [-1000, 1000])
def test_an_extreme_scale_changes_no_path_or_ratio_and_needs_no_objects(power, monkeypatch):
    def answers(points):
        spanner = Spanner(points)
        ratios = stretch(points, spanner.edges), stretch_bound(points, spanner.edges)
        return spanner.path(0, 1), ratios

    points = family("uniform", 200)
    expected = answers(points)
    monkeypatch.setattr(lengths, "squared_distance", None)
    assert answers(np.ldexp(points, power)) == expected


@pytest.mark.parametrize("step", [1, 10**500, mpq(1, 10**500)])
def test_a_huge_offset_is_no_extreme_scale(step):
    spanner = Spanner([(10**900 + x * step, y * step) for x, y in family("grid", 30)])
    spanner.path(0, 1)
    assert spanner._spare_distances[0].tree.length.dtype == np.float64


def test_a_short_route_visits_few_sites():
    _, graph, distances = searches(np.random.default_rng(0).random((4000, 2)))
    assert len(distances.path(np.array([2000]), graph.adjacent(2000)[:1].astype(int), True)) == 2
    assert distances.visited < 40


def length(sites, path):
    straight = mpq(squared_distance(sites[path[0]], sites[path[-1]]))
    squares = (squared_distance(sites[p], sites[q]) for p, q in pairwise(path))
    return sum(root_floor(square / straight, 128) for square in squares)


@pytest.mark.parametrize("step", [1, 0.1, 1e-310, 10**25])
def test_many_ties_are_settled_as_exactly_as_few(step, monkeypatch, either_way):
    """With the widest step, the sites are moved by far less than doubles can see."""
    random, used = Random(0), []
    points = [(x * step, y * step) for x in range(14) for y in range(14)]
    if step > 1:
        points = [(x + random.randrange(9), y + random.randrange(9)) for x, y in points]
    monkeypatch.setattr(ties, "_FEW", 0)
    monkeypatch.setattr(ties, "root_floor", lambda *given: used.append(1) or root_floor(*given))
    spanner = Spanner(points)
    sites, site = spanner._sites.points, spanner._sites.of_row
    for i, j in [(0, 195), (13, 182), (2, 190)]:
        path = site[spanner.path(i, j)].tolist()
        assert all(q in spanner._graph.adjacent(p) for p, q in pairwise(path))
        best = shortest_path(sites, spanner._graph.adjacent, int(site[i]), int(site[j]))
        assert (path[0], path[-1], length(sites, path)) == (site[i], site[j], best.lower)
    assert used


def test_edges_of_one_kind_have_one_length_however_many_round_alike(either_way):
    ends = np.random.default_rng(0).integers(1, 31, 300, np.uint32)
    line = as_coordinates([(0, 0), *((10**25 + k, 0) for k in range(30))])
    kind, examples = ties._kinds(line, np.column_stack([0 * ends, ends]), np.full(300, 1e25))
    assert np.array_equal(examples[kind, 1], ends) and 30 < len(examples) < 300


def test_the_order_of_a_grids_rows_changes_no_path():
    grid, paths = np.indices((33, 33)).reshape(2, -1).T, set()
    for seed in range(4):
        order = np.random.default_rng(seed).permutation(len(grid))
        paths.add(tuple(order[Spanner(grid[order]).path(*order.argsort()[[3, 1080]])]))
    assert len(paths) == 1


def test_many_ties_on_the_way_round_a_wall():
    spanner = Spanner(np.indices((20, 20)).reshape(2, -1).T, walls=[(202, 216)])
    path = spanner.path(9, 389)
    assert (path[0], path[-1], len(path)) == (9, 389, 19 + 2 * 7 + 1)
