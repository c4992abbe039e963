"""Degenerate sets for Hypothesis. Each choice is its own draw, so that a failure shrinks."""

from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from predicates.rationals import Point
from robustspanner.errors import InputError, import_extra
from robustspanner.testing.draws import moderated
from robustspanner.testing.families import PointList, circle_points, times
from robustspanner.testing.questions import nudged

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_Drawn: TypeAlias = tuple[Point, int, int]  # a place, and the hairs by which x and y miss it

# Hypothesis shrinks towards the front of each list.
_STEPS = [1, Fraction(1, 10), Fraction(1, 1000), Fraction(1, 3), 2**26 + 1, Fraction(1, 2**60)]
_ORIGINS = [(0, 0), (Fraction(1, 2), Fraction(1, 2)), (500_000, 4_500_000), (2**31, -(2**31))]
_BEYOND_DOUBLES = [(2**53, -(2**62)), (10**30, Fraction(1, 7)), (10**400, 0)]


def point_sets(
    *, doubles: bool = False, min_size: int = 0, max_size: int = 24
) -> "SearchStrategy[PointList]":
    """A Hypothesis strategy for lists of pairs: on grids, lines and circles, or a hair off them.

    The numbers are integers and fractions of any size, or with `doubles` floats, whose products
    neither overflow nor underflow. Rows may repeat. A failure shrinks towards a few small integers.
    """
    if not 0 <= min_size <= max_size:
        raise InputError(f"expected 0 <= min_size <= max_size, not {min_size} and {max_size}")
    import_extra("hypothesis", "hypothesis")
    from hypothesis import strategies as st

    small, origins = st.integers(-6, 6), _ORIGINS if doubles else _ORIGINS + _BEYOND_DOUBLES
    grid, line = st.tuples(small, small), st.tuples(st.integers(-30, 30), st.just(0))
    circle = st.sampled_from(sorted(circle_points(16)))
    hair = st.sampled_from([0, 0, 0, 1, -1, 2])

    def rows(places: st.SearchStrategy[Point]) -> st.SearchStrategy[list[_Drawn]]:
        row = st.tuples(places, hair, hair)
        return st.lists(row, min_size=min_size, max_size=max_size)

    def placed(
        drawn: list[_Drawn],
        turn: tuple[int, int],
        step: Fraction | int,
        origin: Point,
        shaken: bool,
    ) -> PointList:
        def number(value: Fraction, hairs: int) -> float | Fraction:
            if doubles:
                return nudged(float(value), hairs * shaken)
            value += Fraction(hairs * shaken, 3**90)
            return int(value) if value.denominator == 1 else value

        points = []
        for place, *hairs in drawn:
            exact = (
                Fraction(v * step + o) for v, o in zip(times(turn, place), origin, strict=True)
            )
            x, y = map(number, exact, hairs)
            points.append((x, y))
        return moderated(points) if doubles else points

    return st.builds(
        placed,
        st.one_of(*map(rows, (grid, grid | line, line, circle, grid | circle))),
        st.tuples(st.integers(1, 4), st.integers(0, 3)),
        st.sampled_from(_STEPS),
        st.sampled_from(origins),
        st.booleans(),
    )
