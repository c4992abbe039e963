"""The plane spanner of degree 4 and stretch 20, after Kanj, Perković and Türkoğlu.

Colour 0 is blue, and 1 and 2 are white. `docs/theory/other-graphs.md` states steps C1 to C6.
"""

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_spans, orientation
from predicates.signs import Points
from robustspanner.other_graphs.fans import Fans, find_fans
from robustspanner.other_graphs.half_theta6 import NONE, Arcs, arc_ends, find_arcs
from robustspanner.runtime import Counts, Flags, Indices, sorted_pairs, sweep

_BLUE = 0


def degree4_edges(points: Coordinates) -> Indices:
    arcs = find_arcs(points)
    fans = find_fans(arcs)
    kept = _kept_anchors(points, arcs, fans.anchors())  # C1 and C2
    taken = fans.rim(_BLUE)  # C3
    _, before, after = fans.pits(_BLUE, spared=kept)  # C4
    taken[2, before] = taken[1, after] = False
    shortcuts = [np.column_stack([before, after])]
    for white, other in (1, 2), (2, 1):
        rim = fans.rim(white)[other]  # C5
        rim[rim] = ~kept[other, fans.anchor[other, rim]]
        joined = _white_shortcuts(points, arcs, fans, white)  # C6
        start = np.flatnonzero(joined != NONE).astype(np.uint32)
        end = joined[start]
        rim[end] = False
        taken[other] |= rim
        is_arc = end == arcs.head[_BLUE, start]
        taken[_BLUE, start[is_arc]] = True
        shortcuts.append(np.column_stack([start, end])[~is_arc])
    return np.concatenate([arc_ends(arcs.head, kept | taken), *shortcuts])


def _kept_anchors(points: Coordinates, arcs: Arcs, anchors: Flags) -> Flags:
    """Two white anchors compete only as p → q → r, one of each colour, so they form chains.

    Chains run downward. An anchor that beats the one below it can lose only to the one above, and
    the reverse. So a pass down and a pass up give what a sort of all the spans would.
    """
    count, head = len(points), arcs.head
    colour, p = np.nonzero(anchors[1:])
    colour += 1
    q = head[colour, p]
    contested = anchors[3 - colour, q]
    colour, p, q = colour[contested], p[contested], q[contested]
    chains = np.column_stack([colour, p, q, head[3 - colour, q]])
    upper_wins = np.empty(len(p), np.bool_)
    sweep(_compare_anchors, len(p), points, chains.ravel(), upper_wins)

    rising = sorted_pairs(arcs.rank[0, p], np.arange(len(p)))[1]
    rivals = np.column_stack([colour * count + p, (3 - colour) * count + q]).take(rising, axis=0)
    upper_wins = upper_wins[rising]
    contests = np.concatenate([rivals[upper_wins][::-1], rivals[~upper_wins][:, ::-1]])
    kept = anchors.copy()
    sweep(_settle_contests, len(contests), contests.ravel(), kept.ravel())
    return kept


def _compare_anchors(
    points: Points, chains: Counts, upper_wins: Flags, start: int, stop: int
) -> None:
    for k in range(start, stop):
        colour, p, q, r = chains[4 * k], chains[4 * k + 1], chains[4 * k + 2], chains[4 * k + 3]
        upper_wins[k] = compare_spans(points, p, q, r, colour == 1) < 0


def _settle_contests(contests: Counts, kept: Flags, start: int, stop: int) -> None:
    for k in range(start, stop):
        if kept[contests[2 * k]]:
            kept[contests[2 * k + 1]] = False


def _white_shortcuts(points: Coordinates, arcs: Arcs, fans: Fans, white: int) -> Indices:
    """For each site, the later member of its fan that C6 joins it to, or NONE."""
    count = len(points)
    down, up, toward = (fans.before, fans.after, 1) if white == 1 else (fans.after, fans.before, -1)
    anchors = np.flatnonzero(fans.anchors()[white] & (down[white] != NONE))
    hull, joined = np.full((2, count), NONE, np.uint32)
    arguments = points, anchors, down[white], up[white], arcs.head[_BLUE], toward, hull, joined
    sweep(_follow_hulls, len(anchors), *arguments)
    return joined


def _follow_hulls(
    points: Points,
    anchors: Counts,
    down: Indices,
    up: Indices,
    blue: Indices,
    toward: int,
    hull: Indices,
    joined: Indices,
    start: int,
    stop: int,
) -> None:
    """hull[p] is the member after p on the convex chain to the anchor, and the scan's stack."""
    for k in range(start, stop):
        anchor = p = anchors[k]
        while down[p] != NONE:
            p, q = down[p], p
            while q != anchor and orientation(points, p, q, hull[q]) == toward:
                q = hull[q]
            hull[p] = q
        while p != anchor:
            if blue[p] == up[p]:
                joined[p] = hull[p]
                p = hull[p]
            else:
                p = up[p]
