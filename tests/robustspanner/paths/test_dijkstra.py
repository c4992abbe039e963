"""The search on rounded lengths, against the exact one."""

import numpy as np
import pytest

from robustspanner import Spanner
from robustspanner.paths import Distances, measure, shortest_path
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


def test_a_short_route_visits_few_sites():
    _, graph, distances = searches(np.random.default_rng(0).random((4000, 2)))
    assert len(distances.path(np.array([2000]), graph.adjacent(2000)[:1].astype(int), True)) == 2
    assert distances.visited < 40
