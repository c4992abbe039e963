"""Holds a `DynamicSpanner` to a fresh build, after every edit."""

import random
from collections.abc import Sequence
from typing import Any

import numpy as np

from robustspanner import DynamicSpanner, Spanner
from robustspanner.testing.findings import Finding


class Follower:
    """Passes edits on, and raises AssertionError at the first that comes out wrong."""

    def __init__(self, points: Sequence[Any]) -> None:
        self.live, self.points = DynamicSpanner(points), dict(enumerate(points))
        self._next_row, self._edges = len(points), self.expected()

    def expected(self) -> Any:
        rows = np.array(list(self.points), np.intp)
        return rows[Spanner(list(self.points.values())).edges].tolist()

    def insert(self, point: Any) -> None:
        row = self.live.insert(point)
        _require(row == self._next_row, f"row {self._next_row} was numbered {row}")
        self.points[row], self._next_row = point, row + 1
        self._compare(f"inserting row {row}")

    def remove(self, row: int) -> None:
        self.live.remove(row)
        del self.points[row]
        self._compare(f"removing row {row}")

    def _compare(self, edit: str) -> None:
        old, new = self._edges, self.expected()
        _require(self.live.edges.tolist() == new, f"the edges are wrong after {edit}")
        changes = [[edge for edge in a if edge not in b] for a, b in ((new, old), (old, new))]
        said = [edges.tolist() for edges in self.live.changes]
        _require(said == changes, f"the changes are wrong after {edit}")
        self._edges = new


def _require(condition: bool, failure: str) -> None:
    if not condition:
        raise AssertionError(failure)


def edit_at_random(points: Sequence[Any], seed: int) -> Follower:
    """Start with half of the points, add the rest while some go and return, and remove all."""
    draw, waiting = random.Random(seed), list(points)
    draw.shuffle(waiting)
    follower = Follower([waiting.pop() for _ in range(len(points) // 2)])
    while waiting:
        if follower.points and draw.random() < 0.3:
            row = draw.choice(list(follower.points))
            waiting.insert(0, follower.points[row])
            follower.remove(row)
        else:
            follower.insert(waiting.pop() if draw.random() < 0.9 else draw.choice(points))
    for row in draw.sample(list(follower.points), len(follower.points)):
        follower.remove(row)
    return follower


def judge_edits(points: Sequence[Any]) -> Finding | None:
    try:
        edit_at_random(points, seed=len(points))
    except Exception as error:
        return Finding("edits", f"{type(error).__name__}: {error}")
    return None
