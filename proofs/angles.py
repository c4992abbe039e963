"""Angles between rational vectors: irrational, yet added and compared exactly."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from gmpy2 import mpq

from examples.reference import Point, cross, dot


@dataclass(frozen=True, eq=False)
class Angle:
    """`eighths` times π/4, plus the angle in [0, π/4) whose tangent is given.

    An integer stands for so many eighths of a turn. Comparisons give NumPy's Booleans, on which
    `~` is negation, as it is for Z3.
    """

    eighths: int
    tangent: Any = 0

    @classmethod
    def clockwise(cls, apex: Point, start: Point, end: Point) -> Self:
        """In [0, 2π)."""
        x, y, eighths = dot(apex, start, end), cross(apex, end, start), 0
        while not 0 <= y < x:
            x, y, eighths = x + y, y - x, eighths + 1
        return cls(eighths, mpq(y) / x)

    @classmethod
    def at(cls, apex: Point, one: Point, other: Point) -> Self:
        """In [0, π]."""
        if cross(apex, one, other) > 0:
            one, other = other, one
        return cls.clockwise(apex, one, other)

    def __add__(self, other: "Angle | int") -> "Angle":
        eighths, tangent = _parts(other)
        tangent = mpq(self.tangent + tangent) / (1 - self.tangent * tangent)
        if tangent >= 1:
            eighths, tangent = eighths + 1, (tangent - 1) / (tangent + 1)
        return Angle(self.eighths + eighths, tangent)

    def __eq__(self, other: Any) -> Any:
        return np.bool_(_parts(self) == _parts(other))

    def __le__(self, other: "Angle | int") -> np.bool_:
        return np.bool_(_parts(self) <= _parts(other))

    def __ge__(self, other: "Angle | int") -> np.bool_:
        return np.bool_(_parts(self) >= _parts(other))

    def __gt__(self, other: "Angle | int") -> np.bool_:
        return ~(self <= other)


def _parts(angle: Angle | int) -> tuple[int, Any]:
    return (angle, 0) if isinstance(angle, int) else (angle.eighths, angle.tangent)
