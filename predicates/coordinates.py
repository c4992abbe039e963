"""Many exact points, held so that compiled predicates can read them."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self, TypeAlias

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq
from numpy.typing import NDArray

from predicates.callback import PYTHON_TABLE, by_handle
from predicates.filters import BLUR, PLAIN_SIZES
from predicates.lazy import cached_property
from predicates.rationals import Point, Rational, rational
from predicates.subnormals import at_risk

Doubles: TypeAlias = NDArray[np.float64]
Places: TypeAlias = NDArray[np.integer]

GRID_BITS = 105  # integers this wide split into a double and a remainder of at most 2⁵¹

_LEAST_PLAIN = 500  # points; fewer would not repay the look
_NO_LOW = np.empty((0, 2))
_NONE_MOVED = np.empty(0, np.bool_)


class Packed(NamedTuple):
    """`Coordinates` as compiled code sees them."""

    high: Doubles  # x0, y0, x1, y1, ...
    low: Doubles
    moved: NDArray[np.bool_]
    whole: bool  # every coordinate is an integer
    plain: bool
    source: tuple[int, int]  # for calls back to gmpy2: a key of `by_handle`, and PYTHON_TABLE


@dataclass(eq=False)
class Coordinates:
    """Point i is origin + unit × (high[i] + low[i]). No predicate depends on origin or unit.

    `high` is the nearest double, and `low` what it leaves: an integer of at most 2⁵¹, so that
    two of them subtract exactly. That holds every double, and every integer of up to 105 bits.
    Any other point is marked as `moved`: its `low` is rounded, and its true place is kept in
    `rationals`. `low` and `moved` are empty where they would be all zero.
    """

    high: Doubles
    low: Doubles = field(default_factory=lambda: _NO_LOW)
    origin: Point = (0, 0)
    unit: Rational = 1
    rationals: NDArray[np.object_] | None = None
    moved: NDArray[np.bool_] = field(default_factory=lambda: _NONE_MOVED)

    def __len__(self) -> int:
        return len(self.high)

    def __getitem__(self, index: int) -> Point:
        """The exact point."""
        if self.rationals is not None and self.moved[index]:
            x, y = self.rationals[index]
            return x, y
        x, y = rational(self.high.item(index, 0)), rational(self.high.item(index, 1))
        if len(self.low):
            x, y = x + int(self.low.item(index, 0)), y + int(self.low.item(index, 1))
        if self.unit == 1 and self.origin == (0, 0):
            return x, y
        return self.origin[0] + self.unit * x, self.origin[1] + self.unit * y

    @cached_property
    def exact(self) -> list[Point]:
        """All the exact points, for interpreted code that will ask about each many times."""
        return [self[index] for index in range(len(self))]

    @cached_property
    def whole(self) -> bool:
        if self.rationals is not None or (len(self) and self.high.item(0) % 1):  # the usual way out
            return False
        return bool((self.high == np.rint(self.high)).all())

    @cached_property
    def plain(self) -> bool:
        """Whether they are known to be so, in the sense of `filters`."""
        if len(self) < _LEAST_PLAIN or len(self.low) + len(self.moved):
            return False
        sizes, (least, most) = abs(self.high), PLAIN_SIZES
        return bool(
            sizes.max() <= most and (sizes.min() >= least or not sizes[sizes < least].any())
        )

    @property
    def are_doubles(self) -> bool:
        """Whether `high` is the points themselves."""
        return (self.origin, self.unit) == ((0, 0), 1) and not len(self.low) + len(self.moved)

    def take(self, indices: Places) -> Self:
        return type(self)(
            self.high.take(indices, axis=0),
            self.low.take(indices, axis=0) if len(self.low) else self.low,
            self.origin,
            self.unit,
            None if self.rationals is None else self.rationals.take(indices, axis=0),
            self.moved[indices] if len(self.moved) else self.moved,
        )

    def with_room(self, count: int) -> Self:
        """A copy with `count` more places for `put`, which hold the origin until then."""
        roomy = type(self)(np.zeros((len(self) + count, 2)), origin=self.origin, unit=self.unit)
        roomy.put(slice(len(self)), self)
        return roomy

    def put(self, places: slice | Places, points: "Coordinates") -> None:
        """Overwrite a slice or some indices with points that have this origin and unit."""
        if len(points.low) and not len(self.low):
            self.low = np.zeros(self.high.shape)
        if points.rationals is not None:
            if self.rationals is None:
                self.moved = np.zeros(len(self), np.bool_)
                self.rationals = np.empty(self.high.shape, object)
            self.rationals[places] = points.rationals
        self.high[places] = points.high
        for own, new in ((self.low, points.low), (self.moved, points.moved)):
            if len(own):
                own[places] = new if len(new) else 0
        if "exact" in vars(self):
            indices = range(len(self))[places] if isinstance(places, slice) else places
            for index, point in zip(indices, points.exact, strict=True):
                self.exact[index] = point
        vars(self).pop("_packed", None)
        self.plain = False
        if vars(self).get("whole"):
            self.whole = points.whole

    def packed(self) -> Packed:
        if at_risk(self.high):
            raise FloatingPointError(
                "flush-to-zero was turned on after these tiny coordinates were read; "
                "build from the points again"
            )
        return self._packed

    @cached_property
    def _packed(self) -> Packed:
        by_handle[id(self)] = self
        source = id(self), PYTHON_TABLE
        return Packed(
            self.high.ravel(), self.low.ravel(), self.moved, self.whole, self.plain, source
        )

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_packed"}

    def rounded(self) -> Doubles:
        """The nearest doubles, for export. Beyond their range a coordinate becomes infinite."""
        unit, doubles = mpq(self.unit), np.empty_like(self.high)
        slow: NDArray[np.bool_] = np.ones(len(self), np.bool_)
        if self.origin == (0, 0) and unit.numerator == 1 and unit.denominator <= 2**53:
            doubles = self.high / int(unit.denominator)
            slow = np.logical_or(*self.low.T) if len(self.low) and unit != 1 else ~slow
            slow = slow | self.moved if len(self.moved) else slow
        with gmpy2.ieee(64):
            exact = [float(mpfr(value)) for k in np.flatnonzero(slow).tolist() for value in self[k]]
        doubles[slow] = np.reshape(exact, (-1, 2))
        return doubles

    def vectors(self, start: int | Places, end: Places | None = None) -> Doubles:
        """From points to points (by default all), in units. Equal points give equal vectors.

        Each is within 2.2ε of the truth in norm, unless it overflows or is `blurred`.
        """

        def difference(part: Doubles) -> Doubles:
            if end is not None:
                return part.take(end, 0) - part.take(start, 0)
            pairs = np.ascontiguousarray(part).view(np.complex128)  # a fifth of the time
            vectors: Doubles = (pairs - pairs[start]).view(np.float64)
            return vectors

        with np.errstate(over="ignore"):
            vectors = difference(self.high)
        if len(self.low):
            vectors += difference(self.low)
        return vectors

    def blurred(self, start: Places, end: Places, norms: Doubles) -> np.bool_ | NDArray[np.bool_]:
        """Which vectors, given lower bounds on their norms, may be spoiled by a moved end."""
        if self.rationals is None:
            return np.False_
        with np.errstate(over="ignore"):
            reach = np.abs(self.high.take(start, 0)).sum(axis=-1)
        near: NDArray[np.bool_] = norms < BLUR * reach
        return (self.moved[start] | self.moved[end]) & near

    def lexicographic_order(self) -> NDArray[np.intp]:
        parts = (self.low, self.high) if len(self.low) else (self.high,)
        order = np.lexsort([part[:, axis] for axis in (1, 0) for part in parts])
        if len(self.moved):  # rounding never reverses an order, so only its ties are in doubt
            xs = self.high[order, 0]
            doubt = np.isin(xs, self.high[self.moved, 0])
            order[doubt] = sorted(order[doubt].tolist(), key=self.__getitem__)
        return order
