"""What `Delaunay` and `Spanner` share: a graph on the input's rows, and its conversions."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.frames import LIMB_BITS, from_limbs
from predicates.rationals import Rational
from robustspanner.catalogue import edges_within, exact_length
from robustspanner.checking import Check, EdgesLike
from robustspanner.drawing import BLUE, FAINT, Canvas
from robustspanner.errors import InputError, import_extra
from robustspanner.graphs import as_doubles, measure
from robustspanner.points import Duplicates, PointsLike, Rows, Sites, find_sites
from robustspanner.runtime import read_only
from robustspanner.triangulation import triangulate

_PICKLE_FORMAT = 2


class PlaneGraph(ABC):
    def __init__(self, points: PointsLike, duplicates: Duplicates = "merge") -> None:
        self._sites = find_sites(points, duplicates)
        self._mesh = triangulate(self._sites.points)
        self._options: dict[str, Any] = {}

    @property
    @abstractmethod
    def edges(self) -> Rows:
        """(m, 2) input rows, with i < j in each, sorted."""

    @cached_property
    def degrees(self) -> Rows:
        """(n,) the number of edges at each row. A merged row has none."""
        return read_only(np.bincount(self.edges.ravel(), minlength=self._sites.row_count))

    @cached_property
    def representative(self) -> Rows:
        """(n,) the first row at the same place as each row."""
        return read_only(self._sites.row[self._sites.of_row].astype(np.intp))

    @cached_property
    def lengths(self) -> NDArray[np.float64]:
        """(m,) the length of each edge, from the exact points, to a relative 10⁻¹⁵."""
        return read_only(as_doubles(measure(self._sites.rows, *self.edges.T)))

    def within(self, length: Any) -> "PlaneGraph":
        """The graph of the edges that are no longer than `length`, which is any exact number."""
        return _Within(self, self._sites, self._title, exact_length(length))

    def to_scipy(self) -> Any:
        """A symmetric (n, n) sparse array of `lengths`, for ``scipy.sparse.csgraph``."""
        from scipy.sparse import csr_array

        ends = self.edges.astype(np.int32)
        places = ends.T.ravel(), ends.T[::-1].ravel()
        return csr_array((np.tile(self.lengths, 2), places), shape=(self._sites.row_count,) * 2)

    def to_networkx(self) -> Any:
        """A graph with a node for each site, named by its row, with ``pos`` and ``weight``."""
        graph = import_extra("networkx", "networkx").Graph()
        positions = self._sites.rows.rounded().tolist()
        rows = np.sort(self._sites.row).tolist()
        graph.add_nodes_from((row, {"pos": tuple(positions[row])}) for row in rows)
        graph.add_weighted_edges_from(
            zip(*self.edges.T.tolist(), self.lengths.tolist(), strict=True)
        )
        return graph

    def to_shapely(self) -> Any:
        """A ``MultiLineString`` with one segment for each edge, rounded to doubles."""
        shapely = import_extra("shapely", "shapely")
        segments = shapely.linestrings(self._sites.rows.rounded()[self.edges])
        return shapely.MultiLineString(list(segments))

    def plot(
        self,
        ax: Any = None,
        *,
        witness: Sequence[Check] = (),
        edges: EdgesLike = None,
        labels: Sequence[object] | None = None,
    ) -> Any:
        """Draw the graph on Matplotlib axes, and return them.

        `witness` shows the failed checks of a `Report`, as in ``witness=report.failures``.
        `edges` are someone else's, to draw on top, and `labels` has a name for each row.
        """
        canvas, own = Canvas(ax, self._sites), self._sites.of_row[self.edges]
        canvas.segments(own, BLUE if edges is None else FAINT, self._title)
        if edges is not None:
            canvas.given_edges(edges)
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

    def __getstate__(self) -> dict[str, Any]:
        # The points determine the result, so a pickle needs none of the internal arrays.
        rows = self._sites.rows
        return {
            "format": _PICKLE_FORMAT,
            "points": (
                rows.high,
                rows.low,
                rows.origin,
                mpq(rows.unit),
                rows.rationals,
                rows.moved,
            ),
            "options": self._options,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _PICKLE_FORMAT:
            raise InputError(f"pickle format {state['format']} needs a newer robustspanner")
        stored = _from_format_1 if state["format"] == 1 else Coordinates
        constructor: Any = type(self).__init__
        constructor(self, stored(*state["points"]), **state["options"])


class _Within(PlaneGraph):
    """The short edges of another graph, on the same sites."""

    def __init__(self, whole: PlaneGraph, sites: Sites, title: str, length: Rational) -> None:
        self._whole, self._sites, self._title, self._length = whole, sites, f"{title}, cut", length
        short = edges_within(sites.points, sites.of_row[whole.edges], length)
        self._edges = read_only(whole.edges.compress(short, axis=0))

    @property
    def edges(self) -> Rows:
        return self._edges

    def __reduce__(self) -> tuple[Any, ...]:
        return PlaneGraph.within, (self._whole, self._length)


def _from_format_1(high: Any, low: Any, origin: Any, unit: Any, rationals: Any) -> PointsLike:
    """It kept all the rationals or none, and split wide integers at 2⁵³."""
    if rationals is not None:
        return rationals
    if len(low):
        return from_limbs(high / 2**LIMB_BITS, low, origin, unit)
    return Coordinates(high, low, origin, unit)
