"""Holds local routing to its promise: a packet arrives if and only if a path exists."""

from itertools import pairwise, product
from random import Random

from scipy.sparse import coo_array, csgraph

from robustspanner import plane_graph
from robustspanner.graph import PlaneGraph
from robustspanner.other_graphs import GRAPHS
from robustspanner.protocol import Unreachable
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import Finding, raised

_PAIRS = 40


def wrong_route(graph: PlaneGraph, pairs: list[tuple[int, int]]) -> str | None:
    """What is wrong with the first route that is."""
    first, edges = graph.representative.tolist(), set(map(tuple, graph.edges.tolist()))
    joined = coo_array(([1] * len(edges), graph.edges.T), shape=(len(first),) * 2)
    component = csgraph.connected_components(joined, directed=False)[1][first]
    for i, j in pairs:
        try:
            rows = graph.route(i, j)
        except Unreachable:
            if component[i] == component[j]:
                return f"the packet from {i} to {j} gave up"
            continue
        steps = {tuple(sorted(step)) for step in pairwise(rows)}
        if (rows[0], rows[-1]) != (first[i], first[j]) or not steps <= edges:
            return f"{rows} is no walk from {i} to {j}"
    return None


def judge_routes(points: PointList, seed: int) -> Finding | None:
    """On one of the graphs, whole and then cut at about the length of one of its edges."""
    random = Random(seed)
    name, rows = random.choice(list(GRAPHS)), range(len(points))
    pairs = list(product(rows, rows))
    try:
        graph = plane_graph(points, name)
        lengths = [length for length in graph.lengths.tolist() if length < float("inf")]
        for each in (graph, graph.within(random.choice(lengths or [0]))) if pairs else ():
            if wrong := wrong_route(each, random.sample(pairs, min(len(pairs), _PAIRS))):
                return Finding("route", f"{each!r}: {wrong}")
    except Exception as error:
        return Finding("route", f"{name}: {raised(error).finding.detail}")
    return None
