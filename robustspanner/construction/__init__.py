"""The paper: order, cones, greedy edges, wedges, and our trim. Start at `steps`.

In: a mesh. Out: a `Construction`, which marks the spanner's half-edges.
Imports `triangulation` and what is below it.
"""

from robustspanner.construction.cones import cone_numbers
from robustspanner.construction.marks import CROWDED, GREEDY, NEEDED, RIM, SERVED, WEDGE
from robustspanner.construction.order import precedes, sorted_edges
from robustspanner.construction.steps import Construction, construct, with_cones
from robustspanner.construction.trim import MAX_DEGREE, kept

__all__ = [
    "CROWDED",
    "GREEDY",
    "MAX_DEGREE",
    "NEEDED",
    "RIM",
    "SERVED",
    "WEDGE",
    "Construction",
    "cone_numbers",
    "construct",
    "kept",
    "precedes",
    "sorted_edges",
    "with_cones",
]
