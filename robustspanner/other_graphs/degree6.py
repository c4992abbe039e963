"""The plane spanner of degree 6 and stretch 6, after Bonichon, Gavoille, Hanusse and Perković.

`docs/theory/other-graphs.md` states steps B1 to B4.
"""

import numpy as np

from predicates.coordinates import Coordinates
from robustspanner.other_graphs.fans import find_fans
from robustspanner.other_graphs.half_theta6 import NONE, arc_ends, find_arcs
from robustspanner.runtime import Indices


def degree6_edges(points: Coordinates) -> Indices:
    arcs = find_arcs(points)
    fans = find_fans(arcs)
    anchors = fans.anchors()  # B1
    rims = fans.rim(0) | fans.rim(1) | fans.rim(2)  # B2
    shortcuts = []
    for k in range(3):
        pit, before, after = fans.pits(k, spared=anchors)
        along = arcs.rank[(k + 2) % 3]
        anchor_first = along[fans.anchor[k, pit]] < along[pit]
        sides = (before, (k + 2) % 3), (after, (k + 1) % 3)
        for chosen, (near, near_colour), (far, far_colour) in (
            (anchor_first, *sides),
            (~anchor_first, *sides[::-1]),
        ):
            near, far = near[chosen], far[chosen]
            shortcuts.append(np.column_stack([near, far]))  # B3
            rims[far_colour, far] = False
            for beside, points_at_near, colour in (  # B4
                (fans.before[near_colour, near], fans.forward[near_colour], near_colour + 2),
                (fans.after[near_colour, near], fans.backward[near_colour], near_colour + 1),
            ):
                beside = beside[beside != NONE]
                rims[colour % 3, beside[points_at_near[beside]]] = False
    return np.concatenate([arc_ends(arcs.head, anchors | rims), *shortcuts])
