"""Some of the triangles of a mesh, and the outline that they have.

In: a mesh, and a radius or a length. Out: the triangles that are kept, the loops round them, and
polygons. Imports `other_graphs` and what is below it.
"""

from robustspanner.outlines.loops import Loops, trace_loops
from robustspanner.outlines.polygons import as_polygons
from robustspanner.outlines.selection import with_short_sides, with_small_circles
