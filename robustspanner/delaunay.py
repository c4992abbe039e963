"""The Delaunay triangulation, as users see it."""

from functools import cached_property

import numpy as np

from robustspanner.graph import PlaneGraph
from robustspanner.points import Rows
from robustspanner.runtime import read_only
from robustspanner.triangulation import delaunay_edges, named_triangles, real_triangles


class Delaunay(PlaneGraph):
    """The exact Delaunay triangulation of points in the plane.

    No site is inside the circle of any triangle. Of four cocircular sites, the diagonal is the
    one that avoids the lexicographically greatest. No triangle is flat and no site is left
    out; collinear sites give no triangles, and the path through them as `edges`.

    `points` and `duplicates` are as for `Spanner`.

    >>> Delaunay([(0, 0), (1, 0), (1, 1), (0, 1)]).edges.tolist()
    [[0, 1], [0, 3], [1, 2], [1, 3], [2, 3]]
    """

    @cached_property
    def edges(self) -> Rows:
        """(m, 2) input rows, with i < j in each, sorted."""
        return read_only(self._sites.as_rows(delaunay_edges(self._sites.points, self._mesh)))

    @cached_property
    def simplices(self) -> Rows:
        """(k, 3) the rows at the corners of each triangle, counterclockwise."""
        return read_only(named_triangles(self._mesh, self._sites.row))

    @cached_property
    def neighbors(self) -> Rows:
        """(k, 3) the triangle opposite each corner, or -1 on the hull, as in SciPy."""
        real = real_triangles(self._mesh)
        number = np.where(real, np.cumsum(real) - 1, -1)
        opposite: Rows = number[self._mesh.twin.reshape(-1, 4)[real][:, [1, 2, 0]] >> 2]
        return read_only(opposite)

    def __repr__(self) -> str:
        return f"<Delaunay: {len(self._sites):,} sites, {len(self.simplices):,} triangles>"
