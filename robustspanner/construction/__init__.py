"""The paper: order, cones, greedy edges, wedges, and our trim. Start at `steps`.

In: a mesh. Out: a `Construction`, which marks the spanner's half-edges.
Imports `triangulation` and what is below it.
"""

from robustspanner.construction.cones import cone_numbers
from robustspanner.construction.marks import GREEDY, WEDGE
from robustspanner.construction.order import precedes
from robustspanner.construction.steps import Construction, construct, prepare
from robustspanner.construction.trim import MAX_DEGREE, kept, mark_crowded, mark_needed, mark_served
from robustspanner.construction.wedge import add_wedge_edges, adds_rim, inside_fan, rim

__all__ = [
    "GREEDY",
    "MAX_DEGREE",
    "WEDGE",
    "Construction",
    "add_wedge_edges",
    "adds_rim",
    "cone_numbers",
    "construct",
    "inside_fan",
    "kept",
    "mark_crowded",
    "mark_needed",
    "mark_served",
    "precedes",
    "prepare",
    "rim",
]
