"""The spanner of collinear sites, which is their path. It has the methods of `Plane`."""

from bisect import bisect_left

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import orientation
from robustspanner.construction import Construction, find_cones, precedes
from robustspanner.edits.plane import Change
from robustspanner.runtime import Indices
from robustspanner.triangulation import Mesh


class Line:
    def __init__(self, points: Coordinates, sites: Indices) -> None:
        self._points = points  # one at a time, they serve as the predicates' `Points`
        self._path: list[int] = sites[points.take(sites).lexicographic_order()].tolist()

    def packed(self, sites: Indices) -> Construction:
        return find_cones(self._points.take(sites), Mesh(sites[:0], sites[:0]))

    def edges(self) -> Indices:
        return _steps(self._path)

    def neighbours(self, p: int) -> list[int]:
        return [q for q in self._around(self._place(p)) if q != p]

    def nearest(self, q: int) -> int:
        def is_past(k: int) -> bool:
            return precedes(self._points, q, self._path[k], self._path[k + 1])

        return self._path[bisect_left(range(len(self._path) - 1), True, key=is_past)]

    def insert(self, p: int, near: int) -> Change | None:
        """None if p is off the line."""
        if len(self._path) > 1 and orientation(self._points, self._path[0], self._path[-1], p):
            return None
        place = self._place(p)
        self._path.insert(place, p)
        return _steps(self._around(place)), _steps(self.neighbours(p))

    def remove(self, p: int) -> Change | None:
        place = self._place(p)
        change = _steps(self.neighbours(p)), _steps(self._around(place))
        del self._path[place]
        return change

    def _place(self, p: int) -> int:
        return bisect_left(self._path, self._points[p], key=self._points.__getitem__)

    def _around(self, place: int) -> list[int]:
        return self._path[max(place - 1, 0) : place + 2]


def _steps(path: list[int]) -> Indices:
    return np.column_stack([path[:-1], path[1:]]).astype(np.uint32)
