"""The spanner, as users see it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from predicates.lazy import cached_property
from robustspanner.checking import Cells, Check
from robustspanner.construction import construct, edges_by_kind, kept_edges, kept_rows
from robustspanner.drawing import BLUE, FAINT, GREEN, ORANGE, PURPLE, Canvas
from robustspanner.explanation import Explanation, explain_edge
from robustspanner.graph import PlaneGraph
from robustspanner.paths import Adjacency, Distances
from robustspanner.points import Duplicates, PointsLike
from robustspanner.runtime import read_only, thread_count
from robustspanner.triangulation import around, delaunay_edges, target

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Spanner(PlaneGraph):
    """The planar spanner of maximum degree 7 of points in the plane.

    It is a subgraph of the Delaunay triangulation in which each Delaunay edge pq has a path
    of length at most (1 + √2)²|pq| over edges no longer than pq. So any two sites have a
    path of less than 11.65 times their distance. The edges depend on the set of points alone.

    Parameters
    ----------
    points
        An (n, 2) array, an iterable of pairs, a frame, a mapping of columns, or Shapely or
        GeoPandas points. Every number is taken as the exact rational that it denotes.
    duplicates
        "merge" makes equal rows one site, named by the first. "error" refuses them.
    trim
        False gives the graph as printed in the paper, whose degree can reach 9.
    workers
        Threads for the per-site stages, or -1 for one on each core.

    Examples
    --------
    >>> spanner = Spanner([(0, 0), (2, 0), (2, 1)])
    >>> spanner.edges.tolist()
    [[0, 1], [1, 2]]
    >>> spanner.path(0, 2)
    [0, 1, 2]
    >>> print(spanner.explain(0, 2))
    {0, 2} was blocked by {0, 1} in cone 7 of 0

    References
    ----------
    Paz Carmi and Lilach Chaitman, "Bounded Degree Planar Geometric Spanners".
    """

    def __init__(
        self,
        points: PointsLike,
        duplicates: Duplicates = "merge",
        trim: bool = True,
        *,
        workers: int = 1,
    ) -> None:
        threads = thread_count(workers)
        super().__init__(points, duplicates)
        self._options = {"trim": trim}
        self._built = construct(self._sites.points, self._mesh, trim, threads)
        self._edges = read_only(kept_rows(self._built, self._sites))
        self._spare_distances: list[Distances] = []

    def path(self, i: int, j: int) -> list[int]:
        """The rows on a shortest path from i to j that uses no edge longer than |ij|.

        Its length is below 14.10 |ij|. Lengths are summed to 128 bits, so no such path is
        shorter by 10⁻²⁹ |ij|. A merged row stands for its representative. The first call
        indexes the edges; after that the cost follows the neighbourhood searched.
        """
        source, goal = self._site(i), self._site(j)
        try:  # no two calls share one, and only a call that ends well gives it back
            distances = self._spare_distances.pop()
        except IndexError:
            distances = Distances(self._sites.points, self._graph)
        sites = [source] if source == goal else distances.path(source, goal)
        self._spare_distances.append(distances)
        assert sites is not None, "the paper proves that this path exists"
        return [int(self._sites.row[site]) for site in sites]

    def explain(self, i: int, j: int) -> Explanation:
        """Why {i, j} is an edge, or is not: see `Explanation`."""
        p, q, row = self._site(i), self._site(j), self._sites.row
        rows = int(row[p]), int(row[q])
        if not len(self._mesh.corner):
            return Explanation(rows, "greedy" if q in self._graph.adjacent(p) else "not delaunay")
        for edge in around(self._mesh, self._built.stars.first[p]):
            if target(self._mesh, edge) == q:
                return explain_edge(self._built, edge, row)
        return Explanation(rows, "not delaunay")

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        cones: int | None = None,
        path: tuple[int, int] | None = None,
        route: tuple[int, int] | None = None,
        witness: Sequence[Check] = (),
        edges: Cells | None = None,
        labels: Sequence[object] | None = None,
    ) -> "Axes":
        """Draw the spanner over its triangulation on Matplotlib axes, and return them.

        `cones` shows the eight cones of one row, and `path` the path between two. The rest is
        as for `Delaunay.plot`.
        """
        canvas, delaunay = Canvas(ax, self._sites), delaunay_edges(self._sites.points, self._mesh)
        canvas.segments(delaunay, FAINT, "Delaunay", 0.6)
        if edges is not None:
            canvas.given_edges(edges)
        else:
            greedy, wedge = edges_by_kind(self._built)
            canvas.segments(greedy, BLUE, "greedy")
            canvas.segments(wedge, ORANGE, "wedge", 1.3)
        if cones is not None:
            canvas.cones(self._site(cones), delaunay)
        if path is not None:
            canvas.highlight(self.path(*path), GREEN, "path")
        if route is not None:
            canvas.highlight(self.route(*route), PURPLE, "route")
        return canvas.finish(witness, labels)

    @cached_property
    def _graph(self) -> Adjacency:
        return Adjacency.from_edges(len(self._sites), kept_edges(self._built))
