"""The plane graphs that can be asked for by name, a module each. Start at `table`.

In: the coordinates of sites. Out: edges, as pairs of sites. Imports `construction` and what is
below it.
"""

from robustspanner.catalogue.cutting import compare_lengths, edges_within, exact_length
from robustspanner.catalogue.forest import components, joins_components
from robustspanner.catalogue.gabriel import in_disk
from robustspanner.catalogue.half_theta6 import half_theta6_edges
from robustspanner.catalogue.relative import in_lune
from robustspanner.catalogue.table import GRAPHS, graph_kind
