"""The fans of the half-Θ₆ graph, from which the spanners of degree 6 and 4 pick their edges.

A *fan* is the sites whose arcs of one colour go to one centre, counterclockwise about it. Its
*anchor* is the arc of least span. Consecutive members are joined by an arc of its *rim*, and a
*pit* is a member that two rim arcs point at. In colour k, with indices modulo 3::

                        centre
                     ↗    ↑    ↖           colour k
              before  →  pit  ←  after
         colour k + 2           colour k + 1
"""

from typing import NamedTuple

import numpy as np

from robustspanner.other_graphs.half_theta6 import NONE, Arcs
from robustspanner.points import Rows
from robustspanner.runtime import Flags, Indices, sorted_pairs


class Fans(NamedTuple):
    """Each array is (3, n). At [k, p] it is about the fan that p's arc of colour k puts p in."""

    before: Indices  # the previous member, or NONE
    after: Indices
    anchor: Indices  # the member whose arc is the anchor
    forward: Flags  # whether a rim arc leaves p for the next member
    backward: Flags  # or for the previous one

    def anchors(self) -> Flags:
        """Marks the arcs that are anchors."""
        anchors: Flags = self.anchor == np.arange(self.anchor.shape[1], dtype=np.uint32)
        return anchors

    def rim(self, k: int) -> Flags:
        """Marks the arcs in the rims of the fans of colour k."""
        rim = np.zeros_like(self.forward)
        rim[(k + 2) % 3], rim[(k + 1) % 3] = self.forward[k], self.backward[k]
        return rim

    def pits(self, k: int, spared: Flags) -> tuple[Rows, Indices, Indices]:
        """The pits of colour k whose rim arcs are not `spared`, and the members on each side."""
        inner = (self.before[k] != NONE) & (self.after[k] != NONE)
        pit = np.flatnonzero(inner & ~self.forward[k] & ~self.backward[k])
        before, after = self.before[k, pit], self.after[k, pit]
        free = ~spared[(k + 2) % 3, before] & ~spared[(k + 1) % 3, after]
        return pit[free], before[free], after[free]


def find_fans(arcs: Arcs) -> Fans:
    order, rank, head = arcs
    before, after, anchor = np.full((3, *head.shape), NONE, np.uint32)
    for k in range(3):
        # No member is in cone k of another, so height k + 2 rises counterclockwise.
        sites = order[(k + 2) % 3]
        centre = head[k].take(sites)
        centre, member = sorted_pairs(centre[centre != NONE], sites[centre != NONE])
        if not len(member):
            continue
        same = centre[1:] == centre[:-1]
        earlier, later = member[:-1][same], member[1:][same]
        after[k, earlier], before[k, later] = later, earlier
        first = np.flatnonzero(np.append(True, ~same))
        highest = order[k].take(np.maximum.reduceat(rank[k].take(member), first))
        anchor[k, member] = highest.repeat(np.diff(first, append=len(member)))
    forward = (after != NONE) & (after == head[[2, 0, 1]])
    backward = (before != NONE) & (before == head[[1, 2, 0]])
    return Fans(before, after, anchor, forward, backward)
