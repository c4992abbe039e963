"""The paper: order, cones, greedy edges, wedges, and our trim. Start at `steps`.

In: a mesh. Out: a `Construction`, which marks the spanner's half-edges.
Imports `triangulation` and what is below it.
"""

from robustspanner.construction.cones import Stars, cone_numbers, find_cones
from robustspanner.construction.greedy import fits
from robustspanner.construction.marks import CROWDED, GREEDY, NEEDED, RIM, SERVED, WEDGE
from robustspanner.construction.order import edge_precedes, precedes, sorted_edges
from robustspanner.construction.steps import Construction, construct, with_cones
from robustspanner.construction.trim import MAX_DEGREE, is_crowded, is_spare, kept, rim_marks
from robustspanner.construction.wedge import find_wedges

__all__ = [
    "CROWDED",
    "GREEDY",
    "MAX_DEGREE",
    "NEEDED",
    "RIM",
    "SERVED",
    "WEDGE",
    "Construction",
    "Stars",
    "cone_numbers",
    "construct",
    "edge_precedes",
    "find_cones",
    "find_wedges",
    "fits",
    "is_crowded",
    "is_spare",
    "kept",
    "precedes",
    "rim_marks",
    "sorted_edges",
    "with_cones",
]
