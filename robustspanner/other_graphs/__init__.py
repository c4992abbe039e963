"""The plane graphs that can be asked for by name, a module each. Start at `kinds`.

In: the coordinates of sites. Out: edges, as pairs of sites. Imports `construction` and what is
below it.
"""

from robustspanner.other_graphs.forest import components, joins_components
from robustspanner.other_graphs.gabriel import in_disk
from robustspanner.other_graphs.half_theta6 import half_theta6_edges
from robustspanner.other_graphs.kinds import GRAPHS, graph_kind
from robustspanner.other_graphs.relative import in_lune
from robustspanner.other_graphs.short_edges import edges_within, exact_length
