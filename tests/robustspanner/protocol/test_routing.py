"""A packet arrives exactly when a path exists, by local decisions alone."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random

import numpy as np
import pytest

from fuzz.routes import wrong_route
from robustspanner import Delaunay, InputError, Spanner, plane_graph
from robustspanner.other_graphs import GRAPHS
from robustspanner.protocol import Packet, Unreachable, forward
from tests.definitions import square, turn
from tests.inputs import FAMILIES, family

GRID = list(product(range(5), repeat=2))


def all_pairs(count):
    return list(product(range(count), repeat=2))


def send(around, source, target, random=None):
    """Each point that the packet visits, with the header that it has there."""
    trail = [(source, Packet(source, target))]
    while (here := trail[-1][0]) != target:
        assert len(trail) < 4 * len(around) ** 3, "the packet loops"
        neighbours = random.sample(around[here], len(around[here])) if random else around[here]
        k, packet = forward(here, neighbours, trail[-1][1])
        trail.append((neighbours[k], packet))
    return trail


def clash(a, b, c, d):
    return turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0


def any_plane_graph(random):
    """On some points of a grid, with long edges, and far from Delaunay."""
    points, edges = random.sample(GRID, random.randint(4, 12)), []
    pairs = list(combinations(points, 2))
    for p, q in random.sample(pairs, random.randint(3, len(pairs))):
        between = (r for r in points if 0 < max(square(p, r), square(q, r)) < square(p, q))
        if all(turn(p, q, r) for r in between) and not any(clash(p, q, *e) for e in edges):
            edges.append((p, q))
    edges = random.sample(edges, random.randint(len(edges) // 2, len(edges)))
    return {p: [q for q in points if {(p, q), (q, p)} & set(edges)] for p in points}


def component(around, source):
    reached = [source]
    for p in reached:
        reached += [q for q in around[p] if q not in reached]
    return reached


@pytest.mark.parametrize("name", FAMILIES)
def test_all_pairs_on_every_graph_whole_and_cut(name):
    for seed, kind in enumerate(GRAPHS):
        graph = plane_graph(family(name, 9, seed), kind)
        for each in (graph, graph.within(min(np.median(graph.lengths), 1e308))):
            assert wrong_route(each, all_pairs(9)) is None


def test_all_pairs_on_any_plane_graph_where_lines_run_through_sites_and_along_edges():
    random, seen = Random(0), Counter()
    for _ in range(120):
        around = any_plane_graph(random)
        for source, target in permutations(around, 2):
            if target not in component(around, source):
                with pytest.raises(Unreachable):
                    send(around, source, target)
                seen["unreachable"] += 1
                continue
            for here, packet in send(around, source, target):
                if walk := packet.walk:
                    seen["changed face"] += walk.entry != walk.stuck
                    seen["on the line"] += here != walk.stuck and not turn(walk.stuck, target, here)
    assert min(seen[kind] for kind in ("unreachable", "changed face", "on the line")) > 20


def test_the_order_of_the_neighbours_changes_nothing():
    random = Random(1)
    for _ in range(40):
        around = any_plane_graph(random)
        source = next(iter(around))
        for target in component(around, source):
            assert send(around, source, target, random) == send(around, source, target)


def test_a_target_that_is_no_node_is_unreachable_even_on_an_edge():
    random = Random(2)
    for _ in range(15):
        around = any_plane_graph(random)
        for source, target in product(list(around)[:3], set(GRID) - set(around)):
            with pytest.raises(Unreachable):
                send(around, source, target)


def test_a_route_is_what_forward_gives():
    points = family("grid", 30, 3)
    graph = plane_graph(points, "mst")
    first, rows = graph.vertex_neighbor_vertices
    around = {p: [points[q] for q in rows[first[k] : first[k + 1]]] for k, p in enumerate(points)}
    for j, target in enumerate(points):
        visited = [here for here, _ in send(around, points[0], target)]
        assert [points[row] for row in graph.route(0, j)] == visited


def test_a_route_goes_round_a_bay():
    bay = [(0, 0), (0, 2), (0, 4), (2, 4), (3, 4), (3, 2), (3, 0), (0, 0)]
    graph = Delaunay(bay).within(2)
    assert graph.route(7, 6) == [0, 1, 2, 3, 4, 5, 6]
    assert graph.route(7, 0) == [0]
    with pytest.raises(ValueError, match="no path joins row 0 to row 6") as caught:
        graph.within(1).route(0, 6)
    assert type(pickle.loads(pickle.dumps(caught.value))) is Unreachable
    with pytest.raises(InputError, match="no row 8"):
        graph.route(0, 8)


def test_a_packet_is_a_value_of_exact_points():
    packet = Packet(np.array([0.5, 0]), ("1/3", 10**30))
    assert packet == Packet((Fraction(1, 2), 0), (Fraction(1, 3), "1e30"))
    _, onward = forward((0, 0), [(0, -1)], packet)
    assert (packet.walk, onward.walk.stuck) == (None, (0, 0))
    assert {pickle.loads(pickle.dumps(onward))} == {onward}


@pytest.mark.parametrize(
    ("here", "neighbours", "message"),
    [
        ((0, 0), [(1, 0), (np.nan, 1)], "neighbour 1: nan is not finite"),
        ((0, 0), [(1, 0), (0.0, "0")], "neighbour 1 is at the node's own place"),
        ((0, None), [(1, 0)], "here: None is not a rational number"),
        ((5, 5), [(1, 0)], "at its target already"),
    ],
)
def test_bad_input(here, neighbours, message):
    with pytest.raises(InputError, match=message):
        forward(here, neighbours, Packet((0, 0), (5, 5)))


@pytest.mark.parametrize("kind", [Delaunay, Spanner])
def test_a_picture_shows_the_route(kind):
    from robustspanner.drawing import new_axes

    graph = kind(GRID)
    lines = {line.get_label(): line for line in graph.plot(new_axes(), route=(0, 23)).lines}
    assert lines["route"].get_xydata().tolist() == [list(GRID[row]) for row in graph.route(0, 23)]
