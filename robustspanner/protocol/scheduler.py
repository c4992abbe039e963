"""Runs a node for every site in one process, and delivers their messages."""

import heapq
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from robustspanner.errors import without_walls
from robustspanner.paths import Adjacency
from robustspanner.points import Duplicates, PointsLike, Rows, find_sites
from robustspanner.protocol.node import Message, Node
from robustspanner.runtime import read_only, tracked
from robustspanner.triangulation import delaunay_edges, triangulate

_REPEATED = 0.2  # the share of deliveries that a seeded schedule makes again
_USUAL_MESSAGES = 18  # for each node; it only scales the progress bar


@dataclass(frozen=True, eq=False)
class Run:
    """`edges` as in `Spanner`; the `messages` sent; and the longest chain of them, in `rounds`."""

    edges: Rows
    messages: int
    rounds: int


@without_walls
def simulate(
    points: PointsLike,
    duplicates: Duplicates = "merge",
    trim: bool = True,
    *,
    seed: int | None = None,
) -> Run:
    """Build the spanner by the protocol. The edges equal `Spanner`'s under every schedule.

    Without a `seed` all messages take one round. With one they are delayed at random, some
    for very long, so that they overtake each other; and some arrive more than once.

    >>> simulate([(0, 0), (2, 0), (2, 1)], seed=1).edges.tolist()
    [[0, 1], [1, 2]]
    """
    sites = find_sites(points, duplicates)
    at = sites.points.exact
    graph = Adjacency.from_edges(len(at), delaunay_edges(sites.points, triangulate(sites.points)))
    nodes = [
        Node(p, at[p], {q: at[q] for q in graph.adjacent(p).tolist()}, trim)
        for p in tracked(range(len(at)), len(at), "starting nodes")
    ]
    messages, rounds = deliver(nodes, seed)
    pairs = []
    for p, node in enumerate(nodes):
        assert node.edges is not None, "the first undecided edge is always first at both ends"
        pairs += [(p, q) for q in graph.adjacent(p).tolist() if p < q and q in node.edges]
    return Run(read_only(sites.as_rows(np.array(pairs, np.intp).reshape(-1, 2))), messages, rounds)


def deliver(nodes: Sequence[Node], seed: int | None) -> tuple[int, int]:
    """Run until no message is left. Return how many were sent, and the longest chain."""
    random, by_name = Random(seed), {node.name: node for node in nodes}
    in_flight: list[tuple[float, int, int, Message]] = []
    serial = itertools.count()
    sent = rounds = 0

    def post(message: Message, now: float, depth: int) -> None:
        delay = 1 if seed is None else random.paretovariate(0.5)
        heapq.heappush(in_flight, (now + delay, next(serial), depth, message))

    for node in nodes:
        for message in node.start():
            post(message, 0, 1)
            sent += 1
    for _ in tracked(iter(in_flight.__len__, 0), _USUAL_MESSAGES * len(nodes), "delivering"):
        now, _, depth, message = heapq.heappop(in_flight)
        rounds = max(rounds, depth)
        if seed is not None and random.random() < _REPEATED:
            post(message, now, depth)
        for reply in by_name[message.receiver].receive(message):
            post(reply, now, depth + 1)
            sent += 1
    return sent, rounds
