"""The Delaunay triangulation, as users see it."""

import numbers
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.lazy import cached_property
from predicates.rationals import NumberLike, Rational
from robustspanner.errors import InputError
from robustspanner.graph import PlaneGraph
from robustspanner.other_graphs import exact_length
from robustspanner.outlines import (
    Loops,
    as_polygons,
    trace_loops,
    with_short_sides,
    with_small_circles,
)
from robustspanner.points import Duplicates, PointsLike, Rows
from robustspanner.queries import (
    Queries,
    Search,
    as_values,
    circumcenters,
    hull_edges,
    interpolated,
    looked_up,
    weight_matrix,
)
from robustspanner.runtime import Doubles, Flags, on_threads, read_only
from robustspanner.tessellation import Voronoi
from robustspanner.triangulation import (
    delaunay_edges,
    ends,
    named_triangles,
    real_triangles,
    triangulate,
)
from robustspanner.walls import LineworkLike, Policy

if TYPE_CHECKING:
    from scipy.sparse import csr_array
    from shapely import MultiPolygon

_INFINITE = ("inf", "+inf", "infinity", "+infinity", "oo")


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

    def __init__(
        self,
        points: PointsLike,
        duplicates: Duplicates = "merge",
        *,
        workers: int = 1,
        walls: LineworkLike | None = None,
        region: LineworkLike | None = None,
        crossings: Policy = "error",
    ) -> None:
        self._workers = workers  # also for what is listed on first use
        with on_threads(workers):
            super().__init__(points, duplicates, walls=walls, region=region, crossings=crossings)
            self._mesh = self._layout.mesh if self._layout else triangulate(self._sites.points)

    @cached_property
    def edges(self) -> Rows:
        """(m, 2) input rows, with i < j in each, sorted."""
        with on_threads(self._workers):
            pairs = delaunay_edges(self._sites.points, self._mesh, self._kept)
            return read_only(self._sites.as_rows(pairs))

    @cached_property
    def simplices(self) -> Rows:
        """(k, 3) the rows at the corners of each triangle, counterclockwise."""
        with on_threads(self._workers):
            return read_only(named_triangles(self._mesh, self._sites.row, self._kept))

    @cached_property
    def neighbors(self) -> Rows:
        """(k, 3) the triangle opposite each corner, or -1 if there is none, as in SciPy."""
        across = self._mesh.twin.reshape(-1, 4)[self._triangles][:, [1, 2, 0]]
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
    def outline(self) -> Rows:
        """(h, 2) the edges with a triangle on their left and none on their right, loop by loop."""
        return read_only(self._sites.row[ends(self._mesh, self._loops.edges)].astype(np.intp))

    @cached_property
    def circumcenters(self) -> Doubles:
        """(k, 2) the Voronoi vertex of each triangle, to within an ulp; infinite if too far."""
        return read_only(circumcenters(self._sites.points, self._sites.of_row[self.simplices]))

    def find_simplex(self, queries: PointsLike, *, workers: int = 1) -> Rows:
        """The row of `simplices` that holds each query, or -1 if none touches it.

        On an edge or a corner it is the lowest-numbered triangle that touches the query.
        `queries` are exact numbers of any type: points, one point, an array of shape (..., 2), or
        a tuple ``(xi, yi)`` of arrays. Those with the points' column names are read by them. One
        that is NaN, infinite or missing is outside. Any query can be shared among `workers`.

        >>> Delaunay([(0, 0), (3, 0), (0, 3)]).find_simplex([(1, 2), (1, "2.0000000000000000001")])
        array([ 0, -1])
        """
        with on_threads(workers):
            return looked_up(
                self._search, self._search.triangles, self._asked(queries), self._numbers
            )

    def nearest(self, queries: PointsLike, *, workers: int = 1) -> Rows:
        """The row of the site nearest to each query; of several, the lexicographically least.

        It ignores walls. It is -1 for a query that is NaN, infinite or missing.
        """
        with on_threads(workers):
            return looked_up(
                self._search, self._search.nearest, self._asked(queries), self._sites.row
            )

    def interpolate(
        self, values: ArrayLike, queries: PointsLike, reach: NumberLike = 0, *, workers: int = 1
    ) -> Doubles:
        """Linear interpolation of `values`, of shape (n,) or (n, ...); NaN outside the triangles.

        A site has its first row's value. A result lies in the range of the values at the corners
        of its triangle, or at the ends of its edge, and depends on no others.

        A query outside, but no further than `reach` from the triangles, has the value at their
        nearest point; of several, the lexicographically least. It is any number, even infinity.

        Among walls, `values` may cover the input's rows alone. An added corner then has NaN, and a
        crossing has the mean of its walls' values there.

        >>> Delaunay([(0, 0), (4, 0), (0, 4)]).interpolate([0, 8, 4], [(1, 1), (5, 5)])
        array([ 3., nan])
        """
        table, asked = self._table(values), self._asked(queries)
        with on_threads(workers):
            return interpolated(self._search, self._sites.row, table, asked, _exact_reach(reach))

    def weights(
        self, queries: PointsLike, reach: NumberLike = 0, *, workers: int = 1
    ) -> "csr_array":
        """A sparse (q, n) array, whose product with any values interpolates them, up to rounding.

        A query outside has an empty row. Queries of any other shape are laid flat.

        >>> Delaunay([(0, 0), (4, 0), (0, 4)]).weights([(1, 2), (5, 5)]).toarray()
        array([[0.25, 0.25, 0.5 ],
               [0.  , 0.  , 0.  ]])
        """
        with on_threads(workers):
            return weight_matrix(
                self._search, self._sites, self._asked(queries), _exact_reach(reach)
            )

    def alpha_shape(self, radius: NumberLike) -> "Delaunay":
        """The triangles whose circumradius is at most this exact number, with their edges.

        >>> part = Delaunay([(0, 0), (3, 0), (0, 4), (9, 9)]).alpha_shape("2.5")
        >>> sorted(part.outline.tolist())
        [[0, 1], [1, 2], [2, 0]]
        """
        return _AlphaShape(self, exact_length(radius, "radius"))

    def within(self, length: NumberLike) -> "Delaunay":
        """The edges no longer than this exact number, and the triangles that have three such."""
        return _ShortPart(self, exact_length(length))

    def to_polygons(self) -> "MultiPolygon":
        """What the triangles cover, as a valid Shapely ``MultiPolygon``, rounded to doubles.

        Where the rounding collapses or folds a part, that is mended or left out, with a warning.
        """
        return as_polygons(self._sites.points, self._mesh, self._triangles, self._loops)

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

    def _table(self, values: ArrayLike) -> NDArray[np.generic]:
        """A row of values for each row."""
        if self._layout is None:
            return as_values(values, self._sites.row_count)
        table = as_values(values, self._sites.row_count, *self._layout.fewer_rows())
        return table if len(table) == self._sites.row_count else self._layout.completed(table)

    @cached_property
    def _kept(self) -> Flags | None:
        """Marks the triangles of the mesh that are ours, unless all are."""
        return self._layout.kept if self._layout else None

    @property
    def _triangles(self) -> Flags:
        return real_triangles(self._mesh) if self._kept is None else self._kept

    @cached_property
    def _loops(self) -> Loops:
        return trace_loops(self._mesh, self._triangles, len(self._sites))

    def _asked(self, queries: PointsLike) -> Queries:
        return Queries(queries, self.crs, self._sites.columns)

    @cached_property
    def _search(self) -> Search:
        is_part_of_line = self._kept is not None and not len(self._kept)
        path = self._sites.of_row[self.edges] if is_part_of_line else None
        return Search(self._sites.points, self._mesh, self._layout is not None, self._kept, path)

    @cached_property
    def _numbers(self) -> Rows:
        """For each triangle of the mesh, its row of `simplices` or -1; and -1 at the end."""
        real = np.append(self._triangles, False)
        return np.where(real, np.cumsum(real) - 1, -1)

    def __repr__(self) -> str:
        return f"<{self._title}: {len(self._sites):,} sites, {len(self.simplices):,} triangles>"


class _Part(Delaunay):
    """Some of the triangles of another, on the same mesh."""

    def __init__(self, whole: Delaunay, limit: Rational) -> None:
        self._whole, self._limit, self._workers = whole, limit, whole._workers
        self._sites, self._mesh, self._layout = whole._sites, whole._mesh, whole._layout


class _AlphaShape(_Part):
    _title = "Delaunay, alpha shape"

    @cached_property
    def _kept(self) -> Flags:
        whole = self._whole._triangles
        return with_small_circles(self._sites.points, self._mesh, whole, self._limit)

    def __reduce__(self) -> tuple[object, ...]:
        return Delaunay.alpha_shape, (self._whole, self._limit)


class _ShortPart(_Part):
    _title = "Delaunay, cut"
    __repr__ = PlaneGraph.__repr__

    @cached_property
    def edges(self) -> Rows:
        return PlaneGraph.within(self._whole, self._limit).edges

    @cached_property
    def _kept(self) -> Flags | None:
        if len(self._sites) == 1:  # which is its own path, with no edge to lose
            return self._whole._kept
        return with_short_sides(self._sites.points, self._mesh, self._whole._triangles, self._limit)

    def __reduce__(self) -> tuple[object, ...]:
        return Delaunay.within, (self._whole, self._limit)


def _exact_reach(reach: NumberLike) -> Rational | None:
    """None if it is infinite."""
    is_infinite = not isinstance(reach, numbers.Rational) and str(reach).lower() in _INFINITE
    return None if is_infinite else exact_length(reach, "reach")
