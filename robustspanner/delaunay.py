"""The Delaunay triangulation, as users see it."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.lazy import cached_property
from predicates.rationals import NumberLike
from robustspanner.errors import InputError
from robustspanner.graph import PlaneGraph
from robustspanner.points import PointsLike, Rows
from robustspanner.queries import (
    Queries,
    Search,
    as_values,
    circumcenters,
    hull_edges,
    interpolated,
    looked_up,
)
from robustspanner.runtime import Doubles, Flags, read_only
from robustspanner.tessellation import Voronoi
from robustspanner.triangulation import delaunay_edges, named_triangles, real_triangles


class Delaunay(PlaneGraph):
    """The exact Delaunay triangulation of points in the plane.

    No site is inside the circle of any triangle. Of four cocircular sites, the diagonal is the
    one that avoids the lexicographically greatest. No triangle is flat and no site is left
    out; collinear sites give no triangles, and the path through them as `edges`.

    With `walls` or a `region` it is the constrained triangulation: every wall is an edge, and
    every other edge passes the same test. Only the triangles in the region are kept. The
    arguments are as for `Spanner`.

    >>> Delaunay([(0, 0), (1, 0), (1, 1), (0, 1)]).edges.tolist()
    [[0, 1], [0, 3], [1, 2], [1, 3], [2, 3]]
    >>> bow_tie = [(0, 0), (3, 2), (3, 0), (0, 1)]
    >>> Delaunay([], region=[bow_tie], crossings="split").added[-1].tolist()
    [1, Fraction(2, 3)]
    """

    @cached_property
    def edges(self) -> Rows:
        """(m, 2) input rows, with i < j in each, sorted."""
        return read_only(
            self._sites.as_rows(delaunay_edges(self._sites.points, self._mesh, self._kept))
        )

    @cached_property
    def simplices(self) -> Rows:
        """(k, 3) the rows at the corners of each triangle, counterclockwise."""
        return read_only(named_triangles(self._mesh, self._sites.row, self._kept))

    @cached_property
    def neighbors(self) -> Rows:
        """(k, 3) the triangle opposite each corner, or -1 if there is none, as in SciPy."""
        across = self._mesh.twin.reshape(-1, 4)[self._numbers[:-1] >= 0][:, [1, 2, 0]]
        opposite: Rows = self._numbers[across >> 2]
        return read_only(opposite)

    @cached_property
    def points(self) -> Doubles:
        """(n, 2) the input rows, rounded to doubles. No answer depends on the rounding."""
        return read_only(self._sites.rows.rounded())

    @cached_property
    def convex_hull(self) -> Rows:
        """(h, 2) the edges of the hull, counterclockwise. Each begins where the last ended."""
        return read_only(self._sites.row[hull_edges(self._mesh)].astype(np.intp))

    @cached_property
    def circumcenters(self) -> Doubles:
        """(k, 2) the Voronoi vertex of each triangle, to within an ulp; infinite if too far."""
        return read_only(circumcenters(self._sites.points, self._sites.of_row[self.simplices]))

    def find_simplex(self, queries: PointsLike) -> Rows:
        """The row of `simplices` that holds each query, or -1 if none touches it.

        On an edge or a corner it is the lowest-numbered triangle that touches the query.
        `queries` are exact numbers of any type: points, one point, an array of shape (..., 2), or
        a tuple ``(xi, yi)`` of arrays. Those with the points' column names are read by them. One
        that is NaN, infinite or missing is outside.

        >>> Delaunay([(0, 0), (3, 0), (0, 3)]).find_simplex([(1, 2), (1, "2.0000000000000000001")])
        array([ 0, -1])
        """
        return looked_up(self._search, self._search.triangles, self._asked(queries), self._numbers)

    def nearest(self, queries: PointsLike) -> Rows:
        """The row of the site nearest to each query; of several, the lexicographically least.

        It ignores walls. It is -1 for a query that is NaN, infinite or missing.
        """
        return looked_up(self._search, self._search.nearest, self._asked(queries), self._sites.row)

    def interpolate(self, values: ArrayLike, queries: PointsLike) -> Doubles:
        """Linear interpolation of `values`, of shape (n,) or (n, ...); NaN outside the triangles.

        A site has its first row's value. A result lies in the range of the values at the corners
        of its triangle, or at the ends of its edge, and depends on no others.

        Among walls, `values` may cover the input's rows alone. An added corner then has NaN, and a
        crossing has the mean of its walls' values there.

        >>> Delaunay([(0, 0), (4, 0), (0, 4)]).interpolate([0, 8, 4], [(1, 1), (5, 5)])
        array([ 3., nan])
        """
        return interpolated(
            self._search, self._sites.row, self._table(values), self._asked(queries)
        )

    def _table(self, values: ArrayLike) -> NDArray[np.generic]:
        """A row of values for each row."""
        if self._layout is None:
            return as_values(values, self._sites.row_count)
        table = as_values(values, self._sites.row_count, *self._layout.fewer_rows())
        return table if len(table) == self._sites.row_count else self._layout.completed(table)

    @property
    def _kept(self) -> Flags | None:
        """Marks the triangles of the mesh that are ours, unless all are."""
        return self._layout.kept if self._layout else None

    def voronoi(self, box: Iterable[NumberLike] | None = None) -> Voronoi:
        """The Voronoi cells within `box`, which is (xmin, ymin, xmax, ymax) in exact numbers.

        By default it is a little more than the sites' own.

        >>> cells = Delaunay([(0, 0), (2, 0), (2, 2), (0, 2)]).voronoi((0, 0, 4, 2))
        >>> cells.edges.tolist(), cells.areas.tolist()
        ([[0, 1], [0, 3], [1, 2], [2, 3]], [1.0, 3.0, 3.0, 1.0])
        """
        if self._layout is not None:
            raise InputError("Voronoi cells know no walls or region: triangulate without them")
        return Voronoi(self._sites, self._mesh, box)

    def _asked(self, queries: PointsLike) -> Queries:
        return Queries(queries, self.crs, self._sites.columns)

    @cached_property
    def _search(self) -> Search:
        return Search(self._sites.points, self._mesh, self._layout is not None, self._kept)

    @cached_property
    def _numbers(self) -> Rows:
        """For each triangle of the mesh, its row of `simplices` or -1; and -1 at the end."""
        real = np.append(real_triangles(self._mesh) if self._kept is None else self._kept, False)
        return np.where(real, np.cumsum(real) - 1, -1)

    def __repr__(self) -> str:
        return f"<Delaunay: {len(self._sites):,} sites, {len(self.simplices):,} triangles>"
