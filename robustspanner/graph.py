"""What `Delaunay` and `Spanner` share: a graph on the input's rows, and its conversions."""

import operator
from collections.abc import Callable, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from predicates.lazy import cached_property
from predicates.rationals import NumberLike, Rational
from robustspanner.checking import Check
from robustspanner.drawing import BLUE, FAINT, PURPLE, Canvas
from robustspanner.errors import InputError, import_extra
from robustspanner.other_graphs import edges_within, exact_length
from robustspanner.paths import Adjacency, rounded_lengths
from robustspanner.points import (
    Cells,
    Crs,
    Duplicates,
    Labelled,
    PointsLike,
    Rows,
    Sites,
    find_sites,
)
from robustspanner.protocol import Packet, Unreachable, forward
from robustspanner.runtime import Doubles, read_only, undirected_keys
from robustspanner.storage import State, from_stored, to_stored
from robustspanner.walls import Layout, LineworkLike, Policy, lay_out, stored_arguments

if TYPE_CHECKING:
    import networkx
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes
    from pandas import DataFrame
    from scipy.sparse import csr_array
    from shapely import MultiLineString


class PlaneGraph:
    _edges: Rows
    _layout: Layout | None = None  # if there are walls or a region

    def __init__(
        self,
        points: PointsLike,
        duplicates: Duplicates = "merge",
        *,
        walls: LineworkLike | None = None,
        region: LineworkLike | None = None,
        crossings: Policy = "error",
    ) -> None:
        self._layout = layout = lay_out(points, duplicates, walls, region, crossings)
        self._sites = layout.sites if layout else find_sites(points, duplicates)
        self._options: dict[str, bool | str] = {}

    @property
    def edges(self) -> Rows:
        """(m, 2) input rows, with i < j in each, sorted."""
        return self._edges

    @cached_property
    def walls(self) -> Rows:
        """(w, 2) those of `edges` that lie on a wall."""
        if self._layout is None:
            return self.edges[:0]
        keys = undirected_keys(self._sites.row[self._layout.wall_edges()])
        return read_only(self.edges[np.isin(undirected_keys(self.edges), keys, assume_unique=True)])

    @cached_property
    def added(self) -> NDArray[np.object_]:
        """(a, 2) the points of the rows after the input's, as ints and Fractions.

        They are the corners of any lines, then those of the region, then the walls' crossings.
        """
        return read_only(self._layout.added() if self._layout else np.empty((0, 2), object))

    @cached_property
    def degrees(self) -> Rows:
        """(n,) the number of edges at each row. A merged row has none."""
        return read_only(np.bincount(self.edges.ravel(), minlength=self._sites.row_count))

    @cached_property
    def representative(self) -> Rows:
        """(n,) the first row at the same place as each row."""
        return read_only(self._sites.row[self._sites.of_row].astype(np.intp))

    @cached_property
    def lengths(self) -> Doubles:
        """(m,) each edge's length, to a relative 10⁻¹⁵; infinite or 0 beyond a double's range."""
        return read_only(rounded_lengths(self._sites.rows, self.edges))

    @property
    def labels(self) -> NDArray[np.generic] | None:
        """(n,) the index of the frame that held the points, or a `PointTable`'s ids; or None."""
        return self._sites.labels

    @property
    def crs(self) -> Crs:
        """The coordinate reference system of GeoPandas points or a `PointTable`, or None."""
        return self._sites.crs

    @cached_property
    def vertex_neighbor_vertices(self) -> tuple[Rows, Rows]:
        """(indptr, indices), as in SciPy. Row i is joined to ``indices[indptr[i]:indptr[i+1]]``."""
        first, neighbours = Adjacency.from_edges(
            self._sites.row_count, self.edges.astype(np.uint32)
        )
        return read_only(first.astype(np.intp)), read_only(neighbours.astype(np.intp))

    def within(self, length: NumberLike) -> "PlaneGraph":
        """The graph of the edges that are no longer than `length`, which is any exact number."""
        title = f"{self._title.removesuffix(', cut')}, cut"
        return _Within(self, self._sites, title, exact_length(length))

    def route(self, i: int, j: int) -> list[int]:
        """The rows that a packet visits from i to j, if each calls `protocol.forward`.

        It may visit one more than once. If no path joins them, this raises `protocol.Unreachable`.
        """
        here, goal = (int(self._sites.row[self._site(row)]) for row in (i, j))
        (first, joined), at = self.vertex_neighbor_vertices, cache(self._sites.rows.__getitem__)
        rows, packet = [here], Packet(at(here), at(goal))
        while here != goal:
            neighbours = joined[first[here] : first[here + 1]].tolist()
            try:
                k, packet = forward(at(here), map(at, neighbours), packet)
            except Unreachable:
                raise Unreachable(f"no path joins row {i} to row {j}") from None
            rows.append(here := neighbours[k])
        return rows

    def to_scipy(self) -> "csr_array":
        """A symmetric (n, n) sparse array of `lengths`, for ``scipy.sparse.csgraph``."""
        from scipy.sparse import csr_array

        ends = self.edges.astype(np.int32)
        places = ends.T.ravel(), ends.T[::-1].ravel()
        return csr_array((np.tile(self.lengths, 2), places), shape=(self._sites.row_count,) * 2)

    def to_networkx(self, *, labels: bool = False) -> "networkx.Graph":
        """A graph with a node for each site, with ``pos`` and ``weight``.

        A node is named by its row, or if asked by its entry in `labels`, which must be distinct.
        """
        graph = import_extra("networkx", "networkx").Graph()
        positions = self._sites.rows.rounded().tolist()
        rows = np.sort(self._sites.row).tolist()
        names = (
            self.labels.tolist() if labels and self.labels is not None else range(len(positions))
        )
        graph.add_nodes_from((names[row], {"pos": tuple(positions[row])}) for row in rows)
        if len(graph) < len(rows):
            last = {names[row]: row for row in rows}
            row = next(row for row in rows if last[names[row]] != row)
            raise InputError(f"rows {row} and {last[names[row]]} have the one label {names[row]!r}")
        weighted = zip(self.edges.tolist(), self.lengths.tolist(), strict=True)
        graph.add_weighted_edges_from((names[i], names[j], weight) for (i, j), weight in weighted)
        return graph

    def to_pandas(self, *, labels: bool = True) -> "DataFrame":
        """A frame of ``source``, ``target`` and ``length``. Ends are `labels`, if any, or rows."""
        ends = self.labels[self.edges] if labels and self.labels is not None else self.edges
        columns = {"source": ends[:, 0], "target": ends[:, 1], "length": self.lengths}
        return import_extra("pandas", "pandas").DataFrame(columns, copy=True).infer_objects()

    def to_geopandas(self, *, labels: bool = True) -> "GeoDataFrame":
        """`to_pandas` with a line for each edge, rounded to doubles, in the input's `crs`."""
        geopandas, shapely = (import_extra(name, "gis") for name in ("geopandas", "shapely"))
        lines = shapely.linestrings(self._sites.rows.rounded()[self.edges])
        return geopandas.GeoDataFrame(self.to_pandas(labels=labels), geometry=lines, crs=self.crs)

    def to_shapely(self) -> "MultiLineString":
        """A ``MultiLineString`` with one segment for each edge, rounded to doubles."""
        shapely = import_extra("shapely", "shapely")
        segments = shapely.linestrings(self._sites.rows.rounded()[self.edges])
        return shapely.MultiLineString(list(segments))

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        route: tuple[int, int] | None = None,
        witness: Sequence[Check] = (),
        edges: Cells | None = None,
        labels: Sequence[object] | None = None,
    ) -> "Axes":
        """Draw the graph on Matplotlib axes, and return them.

        `route` shows the route between two rows.
        `witness` shows the failed checks of a `Report`, as in ``witness=report.failures``.
        `edges` are someone else's, to draw on top, and `labels` has a name for each row.
        """
        canvas, own = Canvas(ax, self._sites), self._sites.of_row[self.edges]
        canvas.segments(own, BLUE if edges is None and route is None else FAINT, self._title)
        canvas.walls(self._sites.of_row[self.walls])
        if edges is not None:
            canvas.given_edges(edges)
        if route is not None:
            canvas.highlight(self.route(*route), PURPLE, "route")
        return canvas.finish(witness, labels)

    @cached_property
    def _title(self) -> str:
        return type(self).__name__

    def __repr__(self) -> str:
        return (
            f"<{self._title}: {len(self._sites):,} sites, {len(self.edges):,} edges, "
            f"maximum degree {self.degrees.max(initial=0)}>"
        )

    def _site(self, row: int) -> int:
        if not 0 <= operator.index(row) < self._sites.row_count:
            raise InputError(f"there is no row {row} among {self._sites.row_count:,} rows")
        return int(self._sites.of_row[row])

    def __getstate__(self) -> State:
        if self._layout:
            return {**self._layout.plan.stored(), "options": self._options}
        given = Labelled(self._sites.rows, self.labels, self.crs, self._sites.columns)
        return {**to_stored(given), "options": self._options}

    def __setstate__(self, state: State) -> None:
        constructor: Callable[..., None] = type(self).__init__
        constructor(self, from_stored(state), **state["options"], **stored_arguments(state))


class _Within(PlaneGraph):
    """The short edges of another graph, on the same sites."""

    def __init__(self, whole: PlaneGraph, sites: Sites, title: str, length: Rational) -> None:
        self._whole, self._sites, self._title, self._length = whole, sites, title, length
        self._layout = whole._layout  # noqa: SLF001
        short = edges_within(sites.points, sites.of_row[whole.edges], length)
        self._edges = read_only(whole.edges.compress(short, axis=0))

    def __reduce__(self) -> tuple[object, ...]:
        return PlaneGraph.within, (self._whole, self._length)
