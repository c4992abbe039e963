"""Finds x and y in a query or an inserted row, by the names that they had among the points.

`known` is those names, or `UNNAMED`. It is None while the points themselves are being read.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

from robustspanner.errors import warn
from robustspanner.points.columns import (
    coordinate_columns,
    listed,
    names_coordinates,
    warn_if_geographic,
)

Column: TypeAlias = Sequence[Any] | NDArray[Any]  # each value is judged by its own type

_ADVICE = "pass just those two, as in points[['x', 'y']]"


class ColumnNames(NamedTuple):
    """What the points' x and y were called, and whether y's column came before x's."""

    x: str
    y: str
    y_first: bool = False

    @staticmethod
    def at(names: Sequence[object], x: int, y: int) -> "ColumnNames":
        return ColumnNames(str(names[x]), str(names[y]), y < x)


UNNAMED = ColumnNames("", "")
X_AND_Y = ColumnNames("x", "y")


class Split(NamedTuple):
    """The x and y columns of a container, with no value converted."""

    xs: Column
    ys: Column
    names: ColumnNames | None = None


def known_columns(names: Sequence[object], known: ColumnNames | None) -> tuple[int, int] | None:
    """The positions of the known names, if each occurs once: as it is, or else in another case."""
    if known is not None:
        for spelling in (str, str.casefold):
            spelled = [spelling(str(name).strip()) for name in names]
            x, y = spelling(known.x.strip()), spelling(known.y.strip())
            if x != y and spelled.count(x) == spelled.count(y) == 1:
                return spelled.index(x), spelled.index(y)
    return None


def names_axes(names: Sequence[object], known: ColumnNames | None) -> bool:
    return known_columns(names, known) is not None or names_coordinates(names)


def named_columns(names: Sequence[object], known: ColumnNames | None) -> tuple[int, int]:
    """The positions of x and y among the columns of a table."""
    if found := known_columns(names, known):
        return found
    x, y = coordinate_columns(names, _ADVICE)
    warn_if_geographic(names[x], names[y])
    # Where the points took a northing for their x, so must a query.
    mirrored = known is not None and _is_y_then_x([known.x, known.y])
    if mirrored and names_coordinates(names) and not known_columns(names, X_AND_Y):
        return y, x
    if not names_coordinates(names):
        _warn_if_crossed(names[x], names[y], known)
    return x, y


def split_by_name(
    names: Sequence[object], column: Callable[[int], Column], known: ColumnNames | None
) -> Split:
    x, y = named_columns(names, known)
    return Split(column(x), column(y), ColumnNames.at(names, x, y))


def ordered_columns(names: Sequence[object], known: ColumnNames | None) -> tuple[int, int]:
    """The positions in a named tuple or the like. With two fields, that is also a plain pair."""
    if len(names) != 2 or known_columns(names, known):
        return named_columns(names, known)
    if known is None or not names_coordinates(names):
        _warn_if_crossed(names[0], names[1], known)
        return 0, 1
    if known_columns(names, X_AND_Y) or names_coordinates([known.x, known.y]):
        return named_columns(names, known)
    if _is_y_then_x(names):  # and nothing says whether the points were in that order too
        warn(
            f"the fields {listed(names)} are taken in that order as x and y, since the points "
            "have no such names; name the points' columns too, or pass plain (x, y) pairs"
        )
    return 0, 1


def _warn_if_crossed(x: object, y: object, known: ColumnNames | None) -> None:
    """Of two columns that are taken by position, one may have the other axis's name."""
    if known is not None and known.x != known.y and (x == known.y or y == known.x):
        warn(
            f"the columns {listed([x, y])} are taken in that order as x and y, though the points "
            f"had {listed(known[:2])}; give both the same names"
        )


def _is_y_then_x(names: Sequence[object]) -> bool:
    return names_coordinates(names) and coordinate_columns(names, _ADVICE) == (1, 0)
