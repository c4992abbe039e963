"""The nearest point of the outline, for queries that are outside it.

A tree of bounding boxes, over the segments in curve order, rules most out by bounds on their
distances. Where the bounds leave more than one answer, or the reach in doubt, rationals decide.
"""

import numpy as np

from predicates import distances
from predicates.coordinates import Coordinates
from predicates.indexed import compare_angle_to_pi_2
from predicates.rationals import Rational
from predicates.signs import Points
from robustspanner.construction import precedes
from robustspanner.points import Rows
from robustspanner.queries.chains import cut_into_chains, likely_edges
from robustspanner.runtime import (
    Doubles,
    Flags,
    Indices,
    call,
    sorted_pairs,
    sweep,
    undirected_keys,
)
from robustspanner.triangulation import GHOST

_FAN_OUT = 4
_MOST_PAIRS = 1 << 15  # of a query and a box, at a time


class Border:
    """Segments between sites, at least one. A segment from a site to itself is that site."""

    def __init__(self, sites: Coordinates, segments: Indices, *, is_hull: bool = False) -> None:
        """The hull must be in order, and be asked only about queries that are outside it."""
        self._chains = cut_into_chains(sites, segments) if is_hull else None
        self._segments = segments if is_hull else np.column_stack(sorted_pairs(*segments.T))
        self._ends = [distances.approximate(sites, column) for column in self._segments.T]
        self._boxes = [(np.minimum(*self._ends), np.maximum(*self._ends))]  # from the leaves up
        while not is_hull and (count := self._boxes[-1][0].shape[1]) > 1:
            (low, high), firsts = self._boxes[-1], np.arange(0, count, _FAN_OUT)
            self._boxes.append(
                (np.minimum.reduceat(low, firsts, 1), np.maximum.reduceat(high, firsts, 1))
            )

    def faces(self, points: Coordinates, asked: Indices, reach: Rational | None) -> Indices:
        """(q, 2) the edge that each nearest point is inside, or its site and GHOST, if in reach."""
        faces, each = np.full((len(asked), 2), GHOST, np.uint32), np.arange(len(asked))
        places = distances.approximate(points, asked)
        bounds = np.full(len(asked), distances.of_length(points, reach)[1])
        if self._chains:
            likely = likely_edges(points, self._chains, asked)
            waiting = [(0, each.repeat(likely.shape[1]), likely.ravel().astype(np.intp))]
        else:
            waiting = [(len(self._boxes) - 1, each, np.zeros_like(each))]
        while waiting:
            level, query, box = waiting.pop()
            if not len(query):
                continue
            if len(query) > _MOST_PAIRS and query[0] != query[-1]:
                half = query.searchsorted((query[0] + query[-1]) // 2, "right")
                waiting += [(level, query[:half], box[:half]), (level, query[half:], box[half:])]
            elif level:
                waiting.append((level - 1, *self._near(level - 1, places, bounds, query, box)))
            else:
                below, above = distances.to_segments(
                    places[:, query], *(end[:, box] for end in self._ends)
                )
                np.fmin.at(bounds, query, above)
                near = ~(below > bounds[query])
                self._choose(points, asked, reach, query[near], box[near], above[near], faces)
        return faces

    def _near(
        self, level: int, places: Doubles, bounds: Doubles, query: Rows, parent: Rows
    ) -> tuple[Rows, Rows]:
        """The boxes of this level that may be within each query's bound, which they lower."""
        (low, high), box = self._boxes[level], (_FAN_OUT * parent[:, None] + np.arange(_FAN_OUT))
        exists = box.ravel() < low.shape[1]
        query, box = query.repeat(_FAN_OUT)[exists], box.ravel()[exists]
        q, one_site = places.take(query, 1), self._ends[0].take(box * _FAN_OUT**level, 1)
        np.fmin.at(bounds, query, distances.above_to_points(q, one_site))
        near = ~(distances.below_to_boxes(q, low.take(box, 1), high.take(box, 1)) > bounds[query])
        return query[near], box[near]

    def _choose(
        self,
        points: Coordinates,
        asked: Indices,
        reach: Rational | None,
        query: Rows,
        segment: Rows,
        above: Doubles,
        faces: Indices,
    ) -> None:
        ends = self._segments[segment]
        sweep(_narrow, len(ends), points, asked[query], ends.ravel())
        kept = np.ones(len(ends), np.bool_)
        call(_drop_farther_sites, points, asked[query], ends.ravel(), kept)
        query, ends, above = query[kept], ends[kept], above[kept]
        first = np.flatnonzero(np.diff(query, prepend=-1))
        stop, keys = np.append(first[1:], len(query)), undirected_keys(ends)
        is_sure = np.minimum.reduceat(keys, first) == np.maximum.reduceat(keys, first)
        is_sure &= above[first] <= distances.of_length(points, reach)[0]
        faces[query[first[is_sure]]] = ends[first[is_sure]]
        for begin, end in zip(first[~is_sure], stop[~is_sure], strict=True):
            rivals = [(points[a], points[b]) for a, b in ends[begin:end].tolist()]
            best = distances.nearest_segment(points[int(asked[query[begin]])], rivals, reach)
            if best is not None:
                faces[query[begin]] = ends[begin + best]
        at_site = query[faces[query, 0] == faces[query, 1]]
        faces[at_site, 1] = GHOST


def _narrow(points: Points, queries: Indices, ends: Indices, start: int, stop: int) -> None:
    """Where an end of a segment is its nearest point to the query, make that both its ends."""
    for k in range(start, stop):
        a, b = ends[2 * k], ends[2 * k + 1]
        if compare_angle_to_pi_2(points, a, b, queries[k]) >= 0:
            ends[2 * k + 1] = a
        elif compare_angle_to_pi_2(points, b, a, queries[k]) >= 0:
            ends[2 * k] = b


def _drop_farther_sites(points: Points, queries: Indices, ends: Indices, kept: Flags) -> None:
    """Of the sites that are left for a query, keep the nearest. That needs no rationals."""
    best = -1
    for k in range(len(kept)):
        if ends[2 * k] == ends[2 * k + 1]:
            if best < 0 or queries[best] != queries[k]:
                best = k
            elif precedes(points, queries[k], ends[2 * k], ends[2 * best]):
                kept[best], best = False, k
            else:
                kept[k] = False
