"""Dijkstra's algorithm on rounded lengths. Which edges a path may use is still exact."""

import math
from typing import NamedTuple

import gmpy2
import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_distance
from predicates.signs import Points
from robustspanner.paths.lengths import RELATIVE_ERROR, Lengths, measure
from robustspanner.paths.shortest import Adjacency, shortest_path
from robustspanner.paths.ties import Settled, shortest_of_many
from robustspanner.runtime import Counts, Heap, Indices, call, new_heap, pop, push

_CLEARLY = 1 + 4 * RELATIVE_ERROR  # a rounded length that is this much greater is truly greater
_MOST_VISITS = 1 << 18  # in one call of the kernel


class Tree(NamedTuple):
    """For each site, the length of its path from one source, and the longest edge on that."""

    length: Lengths
    longest: Lengths
    reached: Counts  # a list of the sites that have a path, with its length in place 0
    settled: Settled


class Stage(NamedTuple):
    """Where a search stands, when it returns to Python so that Ctrl-C is noticed."""

    done: Counts  # twice the targets that are found, and one more if the next is begun
    limits: Lengths  # the longest edge taken, and the shortest refused


class Distances:
    """Searches one graph many times, one search at a time. Each costs only what it visits."""

    def __init__(self, points: Coordinates, graph: Adjacency) -> None:
        count = len(points)
        self._points, self._graph = points, graph
        owner = np.arange(count, dtype=np.uint32).repeat(np.diff(graph.first))
        self._weights = measure(points, owner, graph.neighbours)
        self._longest = self._weights.max(initial=0)
        self._heap = new_heap(len(owner) + count + 1, self._weights)  # any site may be a source
        length, longest = np.full((2, count), math.inf, self._weights.dtype)
        reached, settled = np.zeros((2, count + 1), np.int64)
        self.tree = Tree(length, longest, reached, Settled(settled, np.zeros(count, np.uint32)))
        self.visited = 0  # by all searches
        self._slack = (count + 2) * RELATIVE_ERROR  # over twice the error of any path's length

    def search(self, source: int | Counts, targets: Counts, strong: bool = False) -> Lengths:
        """If `strong`, no edge of a path may be longer than the distance between its ends.

        Several sources must be at one place.
        """
        sources = np.atleast_1d(source).astype(np.int64)
        order, straight = np.arange(len(targets)), self._weights[:0]
        if strong:
            straight = measure(self._points, sources[0], targets)
            order = straight.argsort()
        found = np.empty(len(targets), self._weights.dtype)
        given = self._points, self._graph, self._weights, self._heap, self.tree
        asked = targets[order], straight[order[: len(straight)]], found
        stage = Stage(np.zeros(1, np.int64), np.zeros(2, self._weights.dtype))
        with gmpy2.context():
            while stage.done[0] < 2 * len(targets):
                self.visited += call(_search, *given, *asked, sources, 1 + self._slack, stage)
        found[order] = found.copy()
        return found

    def path(self, sources: Counts, goals: Counts, strong: bool) -> list[int] | None:
        """That of `shortest_path`, which is left only the choices that rounding cannot make.

        The sources are at one place, and the first stands for them all. So it is with the goals.
        """
        first, neighbours, left = *self._graph, self.tree.length
        source, goal = int(sources[0]), int(goals[0])

        def steps_from(p: int) -> Indices:
            edges = slice(first[p], first[p + 1])
            ends = neighbours[edges]
            ends = ends.compress(left[ends] + self._weights[edges] <= left[p] + doubt)
            return ends if len(goals) == 1 else np.where(left[ends] == 0, goal, ends)

        def onward(p: int) -> Indices:
            return np.concatenate(list(map(steps_from, starts))) if p == source else steps_from(p)

        with gmpy2.context():
            if strong and self._longest * _CLEARLY < measure(self._points, [source], [goal])[0]:
                strong = False  # no edge is too long
            lengths = self.search(goals, sources, strong)
            if (doubt := lengths.min() * self._slack) == math.inf:
                return None
            starts, sites = sources[lengths <= lengths.min() + doubt], [source]
            while sites[-1] != goal and len(steps := onward(sites[-1])) == 1:
                sites.append(int(steps[0]))
            if sites[-1] == goal:
                return sites
            given = self._points, self._graph, self._weights, left, self.tree.settled
            if many := shortest_of_many(*given, starts, doubt, strong):
                return many
            found = shortest_path(self._points, onward, source, goal, strong=strong)
            return None if found is None else found.sites


def _search(
    points: Points,
    graph: Adjacency,
    weights: Lengths,
    heap: Heap,
    tree: Tree,
    targets: Counts,
    straight: Lengths,
    found: Lengths,
    sources: Counts,
    beyond: float,
    stage: Stage,
) -> int:
    """Each target carries on the search for the last, if it would have allowed the same edges."""
    strong, visited, (done, limits) = len(straight) > 0, 0, stage
    taken, refused = limits[0], limits[1]
    for k in range(done[0] // 2, len(targets)):
        is_new = k == 0 or (strong and not taken * _CLEARLY < straight[k] < refused / _CLEARLY)
        if is_new and done[0] != 2 * k + 1:
            _begin(heap, tree, sources)
            taken, refused = 0.0, math.inf
        while heap.items[0] and heap.keys[1] <= tree.length[targets[k]] * beyond:
            if visited == _MOST_VISITS:
                done[0], limits[0], limits[1] = 2 * k + 1, taken, refused
                return visited
            length, p = heap.keys[1], pop(heap)
            if length > tree.length[p]:
                continue
            visited += 1
            place = tree.settled.sites[0] = tree.settled.sites[0] + 1
            tree.settled.sites[place], tree.settled.place[p] = p, place
            for edge in range(graph.first[p], graph.first[p + 1]):
                q, weight = graph.neighbours[edge], weights[edge]
                if length + weight >= tree.length[q]:
                    continue
                if strong and compare_distance(points, p, q, sources[0], targets[k]) > 0:
                    refused = min(refused, weight)
                else:
                    taken = max(taken, weight)
                    _reach(heap, tree, q, length + weight, max(tree.longest[p], weight))
        found[k] = tree.length[targets[k]]
    done[0] = 2 * len(targets)
    return visited


def _begin(heap: Heap, tree: Tree, sources: Counts) -> None:
    for p in tree.reached[1 : tree.reached[0] + 1]:
        tree.length[p] = math.inf
    tree.reached[0] = tree.settled.sites[0] = heap.items[0] = 0
    for p in sources:
        _reach(heap, tree, p, 0.0, 0.0)


def _reach(heap: Heap, tree: Tree, p: int, length: float, longest: float) -> None:
    if tree.length[p] == math.inf:
        tree.reached[tree.reached[0] + 1] = p
        tree.reached[0] += 1
    tree.length[p], tree.longest[p] = length, longest
    push(heap, length, p)
