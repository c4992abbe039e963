"""The Voronoi cells, read off the mesh and clipped to a box.

In: sites, their mesh and a box. Out: which cells share a side, their areas, and rings of doubles.
`clipping` is the definition, and `inner` the shortcut for most cells. Start at `diagram`.
Imports `checking`, `queries` and what is below them.
"""

from robustspanner.dual.box import Box, box_around, exact_box
from robustspanner.dual.diagram import Diagram
from robustspanner.dual.rings import Rings
