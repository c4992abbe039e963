"""The spanner, as users see it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from predicates.grids import at_usual_scale
from predicates.lazy import cached_property
from robustspanner.checking import Check
from robustspanner.construction import Construction, construct, edges_by_kind, kept_edges, kept_keys
from robustspanner.drawing import BLUE, FAINT, GREEN, ORANGE, PURPLE, Canvas
from robustspanner.errors import InputError
from robustspanner.explanation import Explanation, explain_edge
from robustspanner.graph import PlaneGraph
from robustspanner.paths import Adjacency, Distances
from robustspanner.points import Cells, Duplicates, PointsLike, Rows, Sites
from robustspanner.runtime import on_threads, read_only, sorted_rows, undirected_keys
from robustspanner.triangulation import around, delaunay_edges, target, triangulate
from robustspanner.walls import LineworkLike, Policy, construct_among_walls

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
        Threads, or -1 for one on each core. No result depends on them.
    walls
        Segments that must be edges: pairs of rows, or Shapely or GeoPandas lines. A site with c
        walls has at most 7 + c other edges, and the detours are those of the constrained
        triangulation's edges.
    region
        Shapely or GeoPandas polygons, or a list of rings, which is one polygon. Rings are walls,
        and only the edges inside are kept, by the even-odd rule.
    crossings
        "error" refuses walls that cross away from a site. "split" adds that exact point as a row.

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
        walls: LineworkLike | None = None,
        region: LineworkLike | None = None,
        crossings: Policy = "error",
    ) -> None:
        with on_threads(workers):
            super().__init__(points, duplicates, walls=walls, region=region, crossings=crossings)
            self._options, self._bays = {"trim": trim}, None
            self._spare_distances: list[Distances] = []
            if self._layout is None:
                self._edges = read_only(_edges_alone(self._sites, trim))
            else:
                self._bays = construct_among_walls(self._layout, trim)
                self._edges = read_only(self._sites.as_rows(self._bays.edges()))

    def path(self, i: int, j: int) -> list[int]:
        """The rows on a shortest path from i to j that uses no edge longer than |ij|.

        Its length is below 14.10 |ij|. Lengths are summed to 128 bits, so no such path is
        shorter by 10⁻²⁹ |ij|. A merged row stands for its representative. The first call
        indexes the edges; after that the cost follows the neighbourhood searched.

        Among walls it is the shortest that crosses none, even at a site, over edges of any length.
        It may then visit a row twice. If there is no such path, this raises `InputError`.
        """
        source, goal, bays = self._site(i), self._site(j), self._bays
        if source == goal:
            return [int(self._sites.row[source])]
        try:  # no two calls share one, and only a call that ends well gives it back
            distances = self._spare_distances.pop()
        except IndexError:
            points, _ = at_usual_scale(bays.built.points if bays else self._sites.points)
            distances = Distances(points, self._graph)
        sources, goals = (bays.at(site) if bays else np.array([site]) for site in (source, goal))
        found = distances.path(sources, goals, strong=bays is None)
        self._spare_distances.append(distances)
        if found is None:
            assert bays, "without walls, the paper proves that there is one"
            raise InputError(
                f"no path joins row {i} to row {j} without crossing a wall or leaving the region"
            )
        return self._sites.row[bays.site[found] if bays else found].tolist()  # type: ignore[no-any-return]

    def explain(self, i: int, j: int) -> Explanation:
        """Why {i, j} is an edge, or is not: see `Explanation`.

        The first call of this or of `plot` repeats the construction, and keeps it.
        """
        p, q, row, bays = self._site(i), self._site(j), self._sites.row, self._bays
        rows = int(row[p]), int(row[q])
        if bays and (self.walls == sorted(rows)).all(axis=1).any():
            return Explanation(rows, "wall")
        if not len(self._built.mesh.corner):
            return Explanation(rows, "greedy" if q in self._graph.adjacent(p) else "not delaunay")
        for apex in bays.at(p) if bays else [p]:
            for edge in around(self._built.mesh, self._built.stars.first[apex]):
                if (
                    bays
                    and bays.site[target(self._built.mesh, edge)] == q
                    and bays.is_present[edge]
                ):
                    return explain_edge(self._built, edge, row[bays.site], bays.cones)
                if not bays and target(self._built.mesh, edge) == q:
                    return explain_edge(self._built, edge, row, self._built.stars.cones)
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

        `cones` shows the eight cones of one row (among walls, those that start from its nearest
        neighbour), and `path` the path between two. The rest is as for `Delaunay.plot`.
        """
        canvas, layout = Canvas(ax, self._sites), self._layout
        mesh, kept = (layout.mesh, layout.kept) if layout else (self._built.mesh, None)
        delaunay = delaunay_edges(self._sites.points, mesh, kept)
        canvas.segments(delaunay, FAINT, "Delaunay", 0.6)
        if edges is not None:
            canvas.given_edges(edges)
        else:
            greedy, wedge = self._bays.edges_by_kind() if self._bays else edges_by_kind(self._built)
            canvas.segments(greedy, BLUE, "greedy")
            canvas.segments(wedge, ORANGE, "wedge", 1.3)
        canvas.walls(self._sites.of_row[self.walls])
        if cones is not None:
            canvas.cones(self._site(cones), delaunay)
        if path is not None:
            canvas.highlight(self.path(*path), GREEN, "path")
        if route is not None:
            canvas.highlight(self.route(*route), PURPLE, "route")
        return canvas.finish(witness, labels)

    @cached_property
    def _built(self) -> Construction:
        """It is made again if it is wanted, since it takes twice the memory of all the rest."""
        points, trim = self._sites.points, bool(self._options["trim"])
        return self._bays.built if self._bays else construct(points, triangulate(points), trim)

    @cached_property
    def _graph(self) -> Adjacency:
        if self._bays:
            return Adjacency.from_edges(len(self._bays.site), self._bays.bay_edges())
        # In the order of the sites, so that ties between paths do not fall by that of the rows.
        pairs = sorted_rows([undirected_keys(self._sites.of_row.take(self.edges))])
        return Adjacency.from_edges(len(self._sites), pairs.astype(np.uint32))


def _edges_alone(sites: Sites, trim: bool) -> Rows:
    """Each array is let go as soon as it can be, which keeps the peak low."""
    built = construct(sites.points, triangulate(sites.points), trim)
    if not len(built.marks):
        return sites.as_rows(kept_edges(built))
    mesh, marks = built.mesh, built.marks
    del built
    keys = kept_keys(mesh, marks, sites.row)
    del mesh, marks
    return sorted_rows(keys)
