from itertools import combinations
from random import Random

import pytest

from examples import reference
from robustspanner import Delaunay, Spanner
from robustspanner.protocol import Node, simulate
from robustspanner.protocol.neighbourhood import Neighbourhood
from robustspanner.protocol.scheduler import deliver
from tests.inputs import EXPECTED, FAMILIES, case, family


@pytest.mark.parametrize("name", FAMILIES)
def test_every_schedule_gives_the_spanner_in_linear_messages(name):
    for size in (0, 1, 2, 9, 25, 60):
        points = family(name, size, size)
        for seed in (None, *range(6)):
            run = simulate(points, seed=seed)
            assert run.edges.tolist() == Spanner(points).edges.tolist()
            assert run.messages <= 8 * len(Delaunay(points).edges)


@pytest.mark.parametrize("name", EXPECTED)
def test_small_cases_with_and_without_the_trim(name):
    for seed in range(3):
        assert simulate(case(name), seed=seed).edges.tolist() == EXPECTED[name]["edges"]
    assert simulate(case(name), trim=False, seed=0).edges.tolist() == EXPECTED[name]["untrimmed"]


def test_rounds_are_few_on_uniform_points_and_linear_on_a_chain():
    assert simulate(family("uniform", 1000)).rounds < 40
    for count in (50, 200):
        assert count - 2 <= simulate([(k * k, 0) for k in range(count)]).rounds <= count + 3


def test_seeded_schedules_reorder_and_repeat():
    def received(seed):
        log = []

        class Listener(Node):
            def receive(self, message):
                log.append(message)
                return super().receive(message)

        at = dict(enumerate(case("protocol_race")))
        nodes = [Listener(p, at[p], {q: at[q] for q in at if q != p}) for p in at]
        deliver(nodes, seed)
        assert [node.edges for node in nodes] == [{1}, {0, 2}, {1}]
        return tuple(log)

    logs = [received(seed) for seed in range(10)]
    assert len(set(logs)) == 10
    assert any(len(set(log)) < len(log) for log in logs)


def test_candidates_are_the_two_runs_and_every_tied_shortest():
    fan = [(100, 0), (101, 1), (99, 2), (60, 25), (90, 40), (56, 33), (95, 60), (80, 55)]
    near = Neighbourhood((0, 0), dict(enumerate(fan)))
    assert near.candidates(list(range(1, 9))) == {1, 2, 4, 6, 7, 8}


def algorithm_5_as_printed(points, random):
    """Every node runs the listing, and a random one takes each step."""
    lists = {
        p: sorted((q for q in points if q != p), key=lambda q, p=p: reference.square(p, q))
        for p in points
    }
    fans, taken = {p: reference.fans_around(p, lists[p]) for p in points}, set()

    def free(p, q):
        return not any(reference.edge(p, r) in taken for fan in fans[p] if q in fan for r in fan)

    def node(p):
        while lists[p]:
            q = lists[p].pop(0)  # the fault: it is removed before it is decided
            yield
            if free(p, q):
                while lists[q] and reference.square(q, lists[q][0]) < reference.square(p, q):
                    yield
                if free(q, p):
                    taken.add(reference.edge(p, q))

    running = [node(p) for p in points]
    while running:
        if next(chosen := random.choice(running), "done") == "done":
            running.remove(chosen)
    return taken


def test_the_printed_algorithm_5_has_a_race():
    points = [(0, 0), (2, 0), (2, 1)]
    hypotenuse = max(combinations(points, 2), key=reference.order)
    assert {hypotenuse in algorithm_5_as_printed(points, Random(s)) for s in range(200)} == {
        True,
        False,
    }
    assert all(simulate(points, seed=s).edges.tolist() == [[0, 1], [1, 2]] for s in range(200))
