"""Many exact points, held so that compiled predicates can read them."""

import math
import weakref
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq
from numpy.typing import NDArray

from predicates.filters import SMALLEST_NORM, SMALLEST_SNAPPED_NORM
from predicates.rationals import Point, Rational

LOW_BITS = 53
GRID_BITS = 105  # the high parts of two signed integers this wide differ by an exact double

_NO_LOW = np.empty((0, 2))
_NONE_MOVED = np.empty(0, np.bool_)

by_handle: "weakref.WeakValueDictionary[int, Coordinates]" = weakref.WeakValueDictionary()


class Packed(NamedTuple):
    """`Coordinates` as compiled code sees them."""

    high: NDArray[np.float64]  # x0, y0, x1, y1, ...
    low: NDArray[np.float64]
    moved: NDArray[np.bool_]
    smallest_norm: float  # of a vector that the filters may speak about
    source: int  # a key of `by_handle`, for calls back to gmpy2


@dataclass(frozen=True, eq=False)
class Coordinates:
    """Point i is origin + unit × (high[i] + low[i]). No predicate depends on origin or unit.

    There are three forms.

    - Doubles as they are, with `low` empty.
    - Integers of up to 105 bits: `high` a multiple of 2⁵³, and `low` in [0, 2⁵³). Both parts
      subtract exactly, so a difference is rounded once, as it is for doubles.
    - Anything else, *snapped* down to such integers, with the true points kept in
      `rationals`. `moved` marks those that were not on the grid already.
    """

    high: NDArray[np.float64]
    low: NDArray[np.float64] = field(default_factory=lambda: _NO_LOW)
    origin: Point = (0, 0)
    unit: Rational = 1
    rationals: NDArray[np.object_] | None = None
    moved: NDArray[np.bool_] = field(default_factory=lambda: _NONE_MOVED)

    @classmethod
    def from_limbs(
        cls, upper: NDArray[Any], lower: NDArray[Any], origin: Point = (0, 0), unit: Rational = 1
    ) -> Self:
        """The integers upper × 2⁵³ + lower, with lower in [0, 2⁵³) and |upper| < 2⁵²."""
        high, low = upper.astype(np.float64) * 2.0**LOW_BITS, lower.astype(np.float64)
        if upper.min(initial=0) >= -1 and upper.max(initial=0) <= 0:
            return cls(high + low, _NO_LOW, origin, unit)
        return cls(high, low, origin, unit)

    @classmethod
    def from_integers(cls, values: NDArray[Any], origin: Point = (0, 0), unit: Any = 1) -> Self:
        """An (n, 2) array of int64, of uint64, or of Python integers below 2¹⁰⁵."""
        return cls.from_limbs(values >> LOW_BITS, values & (2**LOW_BITS - 1), origin, unit)

    @classmethod
    def from_rationals(cls, xs: Sequence[Rational], ys: Sequence[Rational]) -> Self:
        """Any exact points. A common denominator is used only while it stays small."""
        if len(xs) == 0:
            return cls(np.empty((0, 2)))
        origin = min(xs), min(ys)
        span = mpq(max(max(xs) - origin[0], max(ys) - origin[1]) or 1)
        points = np.empty((len(xs), 2), dtype=object)
        points[:, 0], points[:, 1] = xs, ys
        offsets = points - np.array(origin, dtype=object)
        scale = 1
        for denominator in {offset.denominator for offset in offsets.flat}:
            scale = math.lcm(scale, denominator)
            if scale * span >= 2**GRID_BITS:
                return cls._snapped(points, span)
        if scale > 1:
            offsets = offsets * scale // 1
        if scale * span < 2**63:
            offsets = offsets.astype(np.int64)
        return cls.from_integers(offsets, origin, mpq(1, scale))

    @classmethod
    def _snapped(cls, points: NDArray[Any], span: Rational) -> Self:
        """Use the finest grid that fits, made to pass through the commonest denominators."""
        scale, room = 1, 2 ** (GRID_BITS - 3) / span
        for denominator, _ in Counter(value.denominator for value in points.flat).most_common(999):
            if (multiple := math.lcm(scale, denominator)) <= room:
                scale = multiple
        spare = room / scale
        unit = mpq(2) ** (spare.denominator.bit_length() - spare.numerator.bit_length()) / scale
        scaled = points / unit
        floors = scaled // 1
        corner = floors.min(axis=0)
        grid = cls.from_integers(floors - corner, (corner[0] * unit, corner[1] * unit), unit)
        return replace(grid, rationals=points, moved=(scaled != floors).any(axis=1))

    def __len__(self) -> int:
        return len(self.high)

    def __getitem__(self, index: int) -> Point:
        """The exact point."""
        if self.rationals is not None:
            x, y = self.rationals[index]
            return x, y
        x, y = mpq(self.high.item(index, 0)), mpq(self.high.item(index, 1))
        if len(self.low):
            x, y = x + int(self.low.item(index, 0)), y + int(self.low.item(index, 1))
        if self.unit == 1 and self.origin == (0, 0):
            return x, y
        return self.origin[0] + self.unit * x, self.origin[1] + self.unit * y

    @cached_property
    def exact(self) -> list[Point]:
        """All the exact points, for interpreted code that will ask about each many times."""
        return [self[index] for index in range(len(self))]

    def take(self, indices: NDArray[Any]) -> Self:
        return replace(
            self,
            high=self.high.take(indices, axis=0),
            low=self.low.take(indices, axis=0) if len(self.low) else self.low,
            rationals=None if self.rationals is None else self.rationals[indices],
            moved=self.moved[indices] if len(self.moved) else self.moved,
        )

    def packed(self) -> Packed:
        by_handle[id(self)] = self
        smallest = SMALLEST_NORM if self.rationals is None else SMALLEST_SNAPPED_NORM
        return Packed(self.high.ravel(), self.low.ravel(), self.moved, smallest, id(self))

    def rounded(self) -> NDArray[np.float64]:
        """The nearest doubles, for export. Beyond their range a coordinate becomes infinite."""
        if not len(self.low) and self.rationals is None and self.origin == (0, 0):
            unit = mpq(self.unit)
            if unit.numerator == 1 and unit.denominator <= 2**53:
                return self.high / int(unit.denominator)
        with gmpy2.ieee(64):
            exact = [float(mpfr(value)) for k in range(len(self)) for value in self[k]]
        return np.array(exact).reshape(-1, 2)

    def vectors(self, start: Any, end: Any = None) -> NDArray[np.float64]:
        """From points to points (by default all), in units: rounded, snapped or even infinite."""

        def difference(part: NDArray[np.float64]) -> Any:
            return (part if end is None else part.take(end, 0)) - part.take(start, 0)

        with np.errstate(over="ignore"):
            vectors: NDArray[np.float64] = difference(self.high)
        if len(self.low):
            vectors += difference(self.low)
        return vectors

    def lexicographic_order(self) -> NDArray[np.intp]:
        if self.rationals is not None:
            return np.array(sorted(range(len(self)), key=self.rationals.tolist().__getitem__))
        parts = (self.low, self.high) if len(self.low) else (self.high,)
        return np.lexsort([part[:, axis] for axis in (1, 0) for part in parts])
