"""The paper: order, cones, greedy edges, wedges, and our trim. Start at `steps`.

In: a mesh. Out: a `Construction`, which marks the spanner's half-edges. Whatever serves speed alone
is in `shortcuts`. Imports `triangulation` and what is below it.
"""

from robustspanner.construction.cones import cones_of, find_cones, first_edge
from robustspanner.construction.greedy import take_greedy_edges
from robustspanner.construction.listing import edges_by_kind, kept_edges, kept_keys
from robustspanner.construction.order import edge_precedes, in_order, precedes, sorted_edges
from robustspanner.construction.shortcuts import settle_leading_edges
from robustspanner.construction.state import (
    CROWDED,
    GREEDY,
    NEEDED,
    RIM,
    SERVED,
    WEDGE,
    Construction,
    Stars,
    cone_numbers,
    fits,
)
from robustspanner.construction.steps import construct
from robustspanner.construction.trim import (
    MAX_DEGREE,
    add_wedge_edges,
    is_crowded,
    is_spare,
    kept,
    rim_marks,
    trim_crowded_sites,
)
from robustspanner.construction.wedge import add_wedge, find_wedges
