"""The spanner of points that come and go, as users see it."""

import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from predicates.coordinates import Coordinates
from predicates.grids import refitted
from robustspanner.edits import Line, LiveRows, Plane, built_shape, difference, resized
from robustspanner.errors import InputError, InputTypeError, without_walls
from robustspanner.points import ColumnNames, Labelled, PointsLike, Rows, Sites, find_sites
from robustspanner.queries import Queries, Search, looked_up, one_point
from robustspanner.runtime import Indices, read_only
from robustspanner.spanner import Spanner
from robustspanner.storage import State, from_stored, to_stored
from robustspanner.triangulation import GHOST

_NO_EDGES = read_only(np.empty((0, 2), np.intp))
_FEW_EDGES = 16
_SITES_PER_QUERY = 100  # indexing this many takes as long as one query without an index


class Changes(NamedTuple):
    """The edges that an edit changed, each in the form of `edges`."""

    added: Rows = _NO_EDGES
    removed: Rows = _NO_EDGES


class DynamicSpanner:
    """A spanner that is repaired locally after each insertion or removal.

    Its edges are always those of a `Spanner` on the rows that remain. Rows are never renumbered.
    A site stands until its last row is removed, and is named by its first remaining row. An edit
    that is refused or interrupted changes nothing. Threads that share one need a lock only if
    one of them edits it.

    >>> live = DynamicSpanner([(0, 0), (4, 0)])
    >>> live.insert((2, 1))
    2
    >>> live.changes.added.tolist(), live.changes.removed.tolist()
    ([[0, 2], [1, 2]], [[0, 1]])
    >>> live.remove(0)
    >>> live.edges.tolist()
    [[1, 2]]
    """

    _columns: ColumnNames | None
    _edges: Rows | None  # listed since the last edit
    _indexed: tuple[Search, Rows] | None  # likewise: a copy for queries, and its sites' rows

    @without_walls
    def __init__(self, points: PointsLike = ()) -> None:
        sites = find_sites(points)
        self._begin(LiveRows(sites.points, sites.of_row), sites, Changes())

    @property
    def edges(self) -> Rows:
        """(m, 2) rows, with i < j in each, sorted. Listing them takes linear time after an edit."""
        if self._edges is None:
            live, shape = self._ready()
            self._edges = _in_order(live.name[shape.edges()])
        return self._edges

    @property
    def changes(self) -> Changes:
        """The edges that the last edit changed, in ``.added`` and ``.removed``."""
        return self._changes

    @property
    def rows(self) -> Rows:
        """The rows that remain, in order."""
        return self._state[0].rows()

    def insert(self, point: PointsLike) -> int:
        """Add a point, which is read as a query is. Gives the next unused row number."""
        row = len(self._state[0].of_row)
        exact, names = one_point(point, self._crs, self._columns, row)
        self._edit(row, lambda: self._insert(exact))
        if row == 0:
            self._columns = self._columns or names
        return row

    def remove(self, row: int) -> None:
        """Take a row away. Its site goes too, unless another row is there."""
        self._site(row)
        self._edit(row, lambda: self._remove(operator.index(row)))

    def neighbors(self, row: int) -> Rows:
        """The rows that are joined to the site of this one, in order."""
        live, shape = self._ready()
        return np.sort(live.name[shape.neighbours(self._site(row))])

    def nearest(self, queries: PointsLike) -> Rows:
        """As `Delaunay.nearest`, among the rows that remain."""
        asked, (live, shape) = Queries(queries, self._crs, self._columns), self._ready()
        few = (asked.count - 1) * _SITES_PER_QUERY <= live.count
        if few and live.count and self._indexed is None:
            with live.lending() as is_ours:
                if is_ours:
                    return _one_by_one(live, shape, asked)
        if self._indexed is None:
            sites = live.sites()
            self._indexed = Search(*shape.packed(sites)[:2]), live.name[sites]
        search, names = self._indexed
        return looked_up(search, search.nearest, asked, names)

    def freeze(self) -> Spanner:
        """An ordinary `Spanner` of the rows that remain. Its `labels` are their numbers here."""
        return Spanner(self._remaining())

    def __repr__(self) -> str:
        return f"<DynamicSpanner: {self._ready()[0].count:,} sites, {len(self.edges):,} edges>"

    def __getstate__(self) -> State:
        own = {"next_row": len(self._state[0].of_row), "changes": tuple(self._changes)}
        return to_stored(self._remaining()) | own

    def __setstate__(self, state: State) -> None:
        sites, of_row = find_sites(from_stored(state)), np.full(state["next_row"], GHOST, np.uint32)
        of_row[state["labels"]] = sites.of_row
        changes = Changes(*map(read_only, state["changes"]))
        self._begin(LiveRows(sites.points, of_row), sites, changes)

    def _begin(self, live: LiveRows, sites: Sites, changes: Changes) -> None:
        self._state: tuple[LiveRows, Plane | Line | None] = live, built_shape(live)
        self._crs, self._columns, self._changes = sites.crs, sites.columns, changes
        self._edges = self._indexed = None

    def _ready(self) -> tuple[LiveRows, Plane | Line]:
        live, shape = self._state
        if shape is None:  # an edit was interrupted
            live = live.packed()[0]
            shape = built_shape(live)
        elif not live.fits():
            live, shape = resized(live, shape)
        self._state = live, shape
        return live, shape

    def _edit(self, row: int, action: Callable[[], Changes]) -> None:
        of_row, changes = self._ready()[0].of_row, self._changes
        before = of_row[row : row + 1]
        self._indexed = None
        try:
            self._changes, self._edges = action(), None
        except BaseException:
            of_row[row : row + 1], self._changes = before, changes
            self._state = self._state[0], None
            raise

    def _insert(self, point: Coordinates) -> Changes:
        live, shape = self._ready()
        site = live.lend(point)
        near = shape.nearest(site) if live.count else site
        if near != site and live.coincide(near, site):
            live.add(near)
            return Changes()
        live.add(site)
        return self._named(live, shape, shape.insert(site, near))

    def _remove(self, row: int) -> Changes:
        live, shape = self._ready()
        site = live.of_row[row]
        was_first = live.name[site] == row
        if live.remove(row):
            return self._named(live, shape, shape.remove(site))
        others = live.name[shape.neighbours(site) if was_first else []]
        names = live.name[site], row
        return Changes(*(_in_order(np.column_stack([others, others * 0 + n])) for n in names))

    def _named(
        self, live: LiveRows, shape: Plane | Line, change: tuple[Indices, Indices] | None
    ) -> Changes:
        if change is None:  # onto a line or off it, or at a hub: most triangles go or are new
            other = built_shape(live)
            change, self._state = difference(shape.edges(), other.edges()), (live, other)
        return Changes(*(_in_order(live.name.take(pairs)) for pairs in change))

    def _site(self, row: int) -> int:
        of_row = self._state[0].of_row
        if isinstance(row, bool) or not hasattr(row, "__index__"):
            raise InputTypeError(f"a row is an integer, not {row!r}")
        if not 0 <= row < len(of_row):
            raise InputError(f"there is no row {row} among {len(of_row):,} rows")
        if of_row[row] == GHOST:
            raise InputError(f"row {row} has been removed")
        return of_row[row]

    def _remaining(self) -> Labelled:
        live, rows = self._state[0], read_only(self.rows)
        points = refitted(live.points.take(np.array(live.of_row)[rows]))
        return Labelled(points, rows, self._crs, self._columns)


def _one_by_one(live: LiveRows, shape: Plane | Line, asked: Queries) -> Rows:
    rows = np.full(asked.count, -1, np.intp)
    for batch in map(asked.batch, asked.groups(asked.count or 1)):
        for k, row in enumerate(batch.rows):
            place = live.lend(batch.points.take(np.array([k])))
            rows[row] = live.name[shape.nearest(place)]
    return asked.shaped(rows)


def _in_order(pairs: Rows) -> Rows:
    if len(pairs) < _FEW_EDGES:  # Python sorts a few sooner than NumPy starts
        listed = sorted([(i, j) if i < j else (j, i) for i, j in pairs.tolist()])
        return read_only(np.array(listed, np.intp)) if listed else _NO_EDGES
    pairs.sort(axis=1)
    return read_only(pairs[np.lexsort(pairs.T[::-1])])
