"""Which rows remain, and where their points are. Everything else can be derived from this."""

from array import array
from collections import OrderedDict, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from predicates.coordinates import Coordinates
from predicates.grids import refitted, reframed
from robustspanner.points import Rows
from robustspanner.runtime import Indices
from robustspanner.triangulation import GHOST

_SPARE = 64


class LiveRows:
    """A site is a place in `points`. Places that are not in use are lent to queries, or reused."""

    def __init__(self, points: Coordinates, of_row: Indices) -> None:
        """`points` are distinct, and `of_row` has GHOST for a row that was removed."""
        self.count = len(points)
        self._borrower: dict[str, object] = {}  # `setdefault` is atomic
        self.points = points.with_room(self.count // 4 + _SPARE)
        self.of_row = array("I", of_row.tobytes())
        self._free = array("I", range(len(self.points) - 1, self.count - 1, -1))
        rows = (of_row != GHOST).nonzero()[0]
        self.name = np.full(len(self.points), len(of_row), np.intp)  # the first remaining row
        np.minimum.at(self.name, of_row[rows], rows)
        self._copies: dict[int, OrderedDict[int, None]] = defaultdict(OrderedDict)
        for row in rows[self.name[of_row[rows]] != rows].tolist():
            self._copies[self.of_row[row]][row] = None

    def rows(self) -> Rows:
        return np.flatnonzero(np.array(self.of_row) != GHOST)

    def sites(self) -> Indices:
        used = np.ones(len(self.points), np.bool_)
        used[np.array(self._free)] = False
        return used.nonzero()[0].astype(np.uint32)

    def fits(self) -> bool:
        """Whether there is room for a site and a query, and not far too much."""
        return 1 < len(self._free) <= 3 * self.count + 2 * _SPARE

    def packed(self) -> tuple["LiveRows", Indices]:
        """A copy that fits, and the old number of each of its sites. It reads only `of_row`."""
        of_row, number = np.array(self.of_row), np.full(len(self.points) + 1, GHOST, np.uint32)
        number[of_row[of_row != GHOST]] = 0
        sites = (number == 0).nonzero()[0].astype(np.uint32)
        number[sites] = np.arange(len(sites))
        return LiveRows(refitted(self.points.take(sites)), number.take(of_row, mode="clip")), sites

    @contextmanager
    def lending(self) -> Iterator[bool]:
        """Whether a query may `lend`. Only one may at a time, and the others do not wait for it."""
        ticket = object()
        try:
            yield self._borrower.setdefault("query", ticket) is ticket
        finally:
            if self._borrower.get("query") is ticket:
                self._borrower.clear()

    def lend(self, point: Coordinates) -> int:
        """Put a point in the place that the next new site will have."""
        place = self._free[-1]
        self.points.put(slice(place, place + 1), reframed(point, self.points))
        return place

    def coincide(self, a: int, b: int) -> bool:
        """Equal points have equal doubles, and those are far sooner compared."""
        points = self.points
        return points.high.item(a, 0) == points.high.item(b, 0) and points[a] == points[b]

    def add(self, site: int) -> None:
        if site == self._free[-1]:
            self.name[self._free.pop()], self.count = len(self.of_row), self.count + 1
        else:
            self._copies[site][len(self.of_row)] = None
        self.of_row.append(site)

    def remove(self, row: int) -> bool:
        """Whether its site went with it. That keeps its name until the place is reused."""
        site, self.of_row[row] = self.of_row[row], GHOST
        if site not in self._copies:
            self._free.append(site)
            self.count -= 1
            return True
        copies = self._copies[site]
        if self.name[site] == row:
            self.name[site] = row = next(iter(copies))
        del copies[row]
        if not copies:
            del self._copies[site]
        return False
