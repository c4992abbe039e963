"""A shortcut for when many paths tie in floating point, as they do across a grid.

The edges that such paths use are *tight*. Few of them differ in length, so one root is taken for
each length. A kernel then sums the same integers that `shortest_path` would, in several words.
"""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance
from predicates.roots import root_floor
from predicates.signs import Points
from robustspanner.paths.lengths import Lengths, squared_distance
from robustspanner.paths.shortest import PRECISION, Adjacency
from robustspanner.runtime import Counts, Flags, Indices, call

_FEW = 100  # tight edges, which `shortest_path` soon goes through
_WORD = 62  # bits
_RIVALS = 8  # lengths that round as an edge's does, and are tried before it gets its own root


class Settled(NamedTuple):
    """The sites that a search has finished with, nearest to the goal first."""

    sites: Counts  # a list, with its length in place 0
    place: Indices  # of each site in that list


def shortest_of_many(
    points: Coordinates,
    graph: Adjacency,
    weights: Lengths,
    left: Lengths,
    settled: Settled,
    starts: Counts,
    doubt: float,
    strong: bool,
) -> list[int] | None:
    """None if few edges are tight, or if one is so short that it leads no nearer to the goal."""
    is_met, source, goal = np.zeros(settled.sites[0] + 1, np.bool_), starts[0], settled.sites[1]
    is_met[settled.place[starts]] = True
    pairs, rounded = np.empty((len(weights), 2), np.uint32), np.empty_like(weights)
    limit = (int(source), int(goal)) if strong else (0, 0)
    given = points, graph, weights, left, settled, doubt, limit
    count = call(_list_tight_edges, *given, is_met, pairs.ravel(), rounded)
    if count <= _FEW:
        return None
    kind, examples = _kinds(points, pairs[:count], rounded[:count])
    straight = mpq(squared_distance(points[source], points[goal]))
    lengths = [
        root_floor(squared_distance(points[p], points[q]) / straight, PRECISION)
        for p, q in examples.tolist()
    ]
    width = (max(lengths) * count).bit_length() // _WORD + 1
    words = [length >> _WORD * k & 2**_WORD - 1 for length in lengths for k in range(width)]
    totals, onward = np.zeros((len(is_met), width), np.int64), np.zeros(len(is_met), np.uint32)
    numbers = np.array(words, np.int64), width, totals.ravel()
    call(_sum_lengths, settled.place, pairs.ravel(), kind, *numbers, onward)
    path = [min(settled.place[starts].tolist(), key=lambda place: totals[place, ::-1].tolist())]
    while after := onward.item(path[-1]):
        path.append(after)
    sites: list[int] = settled.sites[path].tolist()
    return sites


def _list_tight_edges(
    points: Points,
    graph: Adjacency,
    weights: Lengths,
    left: Lengths,
    settled: Settled,
    doubt: float,
    limit: tuple[int, int],
    is_met: Flags,
    pairs: Indices,
    rounded: Lengths,
) -> int:
    """Those on the way from the starts, farthest first. None is longer than `limit`, if any."""
    count, (a, b) = 0, limit
    for place in range(settled.sites[0], 0, -1):
        p = settled.sites[place]
        if is_met[place] and left[p] > 0:
            for edge in range(graph.first[p], graph.first[p + 1]):
                q = graph.neighbours[edge]
                is_tight = left[q] + weights[edge] <= left[p] + doubt
                if is_tight and (a == b or compare_distance(points, p, q, a, b) <= 0):
                    if left[q] >= left[p]:
                        return 0
                    pairs[2 * count], pairs[2 * count + 1], rounded[count] = p, q, weights[edge]
                    is_met[settled.place[q]] = True
                    count += 1
    return count


def _kinds(points: Coordinates, pairs: Indices, rounded: Lengths) -> tuple[Counts, Indices]:
    """A number for each edge, shared only by those of exactly one length; and an edge for each."""
    values = np.unique(rounded)
    kind, latest = values.searchsorted(rounded), np.full(len(values), -1)
    examples, before = np.empty_like(pairs), np.empty(len(pairs), np.int64)
    count = call(_tell_apart, points, pairs.ravel(), kind, latest, before, examples.ravel())
    return kind, examples[:count]


def _tell_apart(
    points: Points, pairs: Indices, kind: Counts, latest: Counts, before: Counts, examples: Indices
) -> int:
    """`kind` comes as a number for each rounded length, and ends as one for each exact length.

    The exact kinds that round alike form a list, from the `latest` to the one `before` it.
    """
    count = 0
    for k in range(len(kind)):
        p, q, rounded = pairs[2 * k], pairs[2 * k + 1], kind[k]
        own, tried = latest[rounded], 0
        while own >= 0 and compare_distance(points, p, q, examples[2 * own], examples[2 * own + 1]):
            tried += 1
            own = before[own] if tried < _RIVALS else -1
        if own < 0:
            examples[2 * count], examples[2 * count + 1], own = p, q, count
            before[count], latest[rounded], count = latest[rounded], count, count + 1
        kind[k] = own
    return count


def _sum_lengths(
    place: Indices,
    pairs: Indices,
    kind: Counts,
    lengths: Counts,
    width: int,
    totals: Counts,
    onward: Indices,
) -> None:
    """Numbers are `width` words, least first. Place 0 is no site's, and holds the sum on trial."""
    for k in range(len(kind) - 1, -1, -1):
        p, q, carry, is_less = place[pairs[2 * k]], place[pairs[2 * k + 1]], 0, False
        for word in range(width):
            carry += lengths[kind[k] * width + word] + totals[q * width + word]
            totals[word], carry = carry & (1 << _WORD) - 1, carry >> _WORD
            if totals[word] != totals[p * width + word]:
                is_less = totals[word] < totals[p * width + word]
        if is_less or not onward[p]:
            onward[p] = q
            for word in range(width):
                totals[p * width + word] = totals[word]
