"""What is written. Edges, triangles, points and cells each give a format the same few things."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias, TypeGuard

import gmpy2
import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from predicates.rationals import NumberLike, Point, rational
from robustspanner.errors import InputError
from robustspanner.paths import measure, rounded_lengths
from robustspanner.points import Rows, as_coordinates
from robustspanner.runtime import CHUNK, Doubles, tracked, undirected_keys

Columns: TypeAlias = dict[str, NDArray[Any]]  # ids are objects
Texts: TypeAlias = dict[str, list[str]]  # a chunk of each column
Spelling: TypeAlias = Callable[[list[str]], list[str]]

_POWERS_OF_TEN = {10**places for places in range(16)}


@dataclass(frozen=True)
class Cells:
    """Edges or triangles, as rows of `points`."""

    corners: Rows
    points: Coordinates
    ids: list[str] | None
    crs: str | None = None
    added: Rows = field(default_factory=lambda: np.empty(0, np.intp))  # sites that no input has
    walls: Rows | None = None  # those of the edges that lie on one, if any were given
    heights: Doubles | None = None  # of each row
    placed: bool = False  # whether the texts go on to each corner's exact x and y

    @property
    def kind(self) -> str:
        return "edges" if self.corners.shape[1] == 2 else "triangles"

    @property
    def fields(self) -> list[str]:
        ends = ["source", "target"] if self.kind == "edges" else ["a", "b", "c"]
        others = ["length", *["wall"] * (self.walls is not None)] if self.kind == "edges" else []
        return ends + others + [f"{end}_{axis}" for end in ends for axis in "xy" if self.placed]

    @cached_property
    def _marks(self) -> list[Rows]:
        """The column `wall`, if there is one."""
        if self.walls is None or self.kind != "edges":
            return []
        return [np.isin(undirected_keys(self.corners), undirected_keys(self.walls)).astype(np.intp)]

    def columns(self) -> Columns:
        names = self.corners if self.ids is None else np.array(self.ids, object)[self.corners]
        columns = [*names.T]
        if self.kind == "edges":
            columns.append(rounded_lengths(self.points, self.corners))
        return dict(zip(self.fields, columns + self._marks, strict=True))

    def names(self, spell: Spelling) -> list[str]:
        return list(map(str, range(len(self.points)))) if self.ids is None else spell(self.ids)

    def texts(self, spell: Spelling) -> Iterator[Texts]:
        names = self.names(spell)
        axes = exact_texts(self.points) if self.placed else []
        for part in chunks(len(self.corners)):
            ends = self.corners[part].T.tolist()
            columns = [[names[row] for row in rows] for rows in ends]
            if self.kind == "edges":
                lengths = measure(self.points, *self.corners[part].T).tolist()
                columns.append([repr(d) if isinstance(d, float) else f"{d:.17g}" for d in lengths])
            columns += [list(map(str, marks[part].tolist())) for marks in self._marks]
            columns += [[axis[row] for row in rows] for rows in ends for axis in axes]
            yield dict(zip(self.fields, columns, strict=True))

    def shapes(self) -> NDArray[np.float64]:
        """(m, 2, 2) lines, or (k, 4, 2) closed rings; any heights are a third coordinate."""
        outlines = self.corners if self.kind == "edges" else self.corners[:, [0, 1, 2, 0]]
        heights = [] if self.heights is None else [self.heights]
        return np.column_stack([positions(self.points), *heights])[outlines]

    def rings(self) -> Iterator[list[Doubles]]:
        """For text, where a height cannot be NaN."""
        shapes = self.shapes()
        gaps = np.isnan(shapes).sum(axis=(1, 2)).tolist()
        return ([ring[:, :2] if gap else ring] for ring, gap in zip(shapes, gaps, strict=True))


@dataclass(frozen=True)
class Places:
    """Points, with further columns. If they are `exact`, no format may round them."""

    points: Coordinates
    ids: list[str] | None = None
    crs: str | None = None
    values: Sequence[tuple[str, NDArray[np.float64]]] = ()
    blank: Rows = field(default_factory=lambda: np.empty(0, np.intp))  # rows that have no place
    exact: bool = False
    kind = "points"

    @classmethod
    def generated(cls, points: Doubles | Sequence[Point]) -> "Places":
        """An array holds random doubles, for which the shortest numerals do as well."""
        return cls(as_coordinates(points), exact=not isinstance(points, np.ndarray))

    @property
    def fields(self) -> list[str]:
        own = ["x", "y"] if self.ids is None else ["id", "x", "y"]
        return own + distinct((name for name, _ in self.values), own)

    def columns(self) -> Columns:
        table = machine_array(self.points.exact) if self.exact else None
        table = self.shapes()[:, 0] if table is None else table
        ids = [] if self.ids is None else [np.array(self.ids, object)]
        values = [column for _, column in self.values]
        return dict(zip(self.fields, [*ids, *table.T, *values], strict=True))

    def texts(self, spell: Spelling) -> Iterator[Texts]:
        for part in chunks(len(self.points)):
            ids = [] if self.ids is None else [spell(self.ids[part])]
            rows = np.arange(part.start, part.stop)
            axes = self._numerals(self.points.take(rows))
            for k in np.flatnonzero(np.isin(rows, self.blank)):
                axes[0][k] = axes[1][k] = "nan"
            values = [list(map(repr, column[part].tolist())) for _, column in self.values]
            yield dict(zip(self.fields, [*ids, *axes, *values], strict=True))

    def _numerals(self, points: Coordinates) -> list[list[str]]:
        """Doubles and short decimals are given by the shortest numeral of a double."""
        if not self.exact and points.origin == (0, 0) and not len(points.low):
            unit, reach = points.unit, abs(points.high).max()
            is_decimal = unit.numerator == 1 and unit.denominator in _POWERS_OF_TEN
            if is_decimal and (reach < 1e15 if points.whole else unit == 1):
                return [list(map(repr, axis)) for axis in points.rounded().T.tolist()]
        return exact_texts(points)

    def shapes(self) -> NDArray[np.float64]:
        """(n, 1, 2)"""
        if self.exact and not are_doubles(self.points.exact):
            raise InputError("this format would round these points; write CSV or JSON")
        places = positions(self.points)
        places[self.blank] = np.nan
        return places[:, None]


@dataclass(frozen=True)
class Polygons:
    """The cells of some `rows`, or an outline. Ring i is corners[first[i]:first[i + 1]], closed."""

    rows: Rows
    areas: Doubles
    corners: Doubles
    first: Rows
    ids: list[str] | None
    crs: str | None = None
    first_ring: Rows | None = None  # for each polygon of an outline; cell i has just ring i

    @property
    def kind(self) -> str:
        return "cells" if self.first_ring is None else "outline"

    @property
    def fields(self) -> list[str]:
        return ["id", "area"]

    def columns(self) -> Columns:
        names = self.rows if self.ids is None else np.array(self.ids, object)[self.rows]
        return {"id": names, "area": self.areas[self.rows]}

    def texts(self, spell: Spelling) -> Iterator[Texts]:
        names, areas = self.columns().values()
        for part in chunks(len(self.rows)):
            ids = list(map(str, names[part].tolist()))
            yield {
                "id": ids if self.ids is None else spell(ids),
                "area": list(map(repr, areas[part].tolist())),
            }

    def rings(self) -> Iterator[list[Doubles]]:
        """Of each polygon: none if it is empty, or else its shell and its holes."""
        first = self.first.tolist()
        own = range(len(first)) if self.first_ring is None else self.first_ring.tolist()
        for row in self.rows.tolist():
            bounds = pairwise(first[own[row] : own[row + 1] + 1])
            yield [self.corners[start:end] for start, end in bounds if start < end]


Content: TypeAlias = Cells | Places | Polygons

SHAPES = {"points": "Point", "edges": "LineString"}
SHAPES |= dict.fromkeys(["triangles", "cells", "outline"], "Polygon")


def has_heights(content: Content) -> bool:
    return isinstance(content, Cells) and content.heights is not None


def has_rings(content: Content) -> TypeGuard[Cells | Polygons]:
    """Whether it has shapes that no input has, so that every format must hold them."""
    return isinstance(content, Polygons) or has_heights(content)


def chunks(count: int) -> Iterator[slice]:
    starts = range(0, count, CHUNK)
    return (slice(k, min(k + CHUNK, count)) for k in tracked(starts, len(starts), "writing"))


def distinct(names: Iterable[str], taken: Iterable[str]) -> list[str]:
    """With underscores after each name that is taken, in any case."""
    seen, found = set(map(str.casefold, taken)), []
    for name in names:
        while name.casefold() in seen:
            name += "_"
        seen.add(name.casefold())
        found.append(name)
    return found


def positions(points: Coordinates) -> NDArray[np.float64]:
    doubles = points.rounded()
    if np.isinf(doubles).any():
        row = np.isinf(doubles).any(axis=1).argmax()
        raise InputError(f"row {row} is too large for this format's doubles; write CSV or JSON")
    return doubles


def warn_if_rounded(added: Coordinates, *, as_text: bool) -> None:
    """A double that is written `as_text` has its shortest numeral, which may be the very number."""
    lost = sum(
        any(v not in (d, rational(repr(d)) if as_text else d) for v, d in zip(*pair, strict=True))
        for pair in zip(added.exact, positions(added).tolist(), strict=True)
    )
    if lost:
        warnings.warn(
            f"this output rounds {lost} of the added points to doubles; edges or triangles in CSV, "
            "JSON or .ele hold them exactly",
            stacklevel=1,
        )


def exact_texts(points: Coordinates) -> list[list[str]]:
    """The numerals of x, and those of y."""
    return [list(map(exact_text, axis)) for axis in zip(*points.exact, strict=True)]


def exact_text(value: NumberLike) -> str:
    """A numeral that denotes `value` exactly: a decimal if there is one, or else a fraction."""
    number = gmpy2.mpq(rational(value))
    rest, twos = gmpy2.remove(number.denominator, 2)
    rest, fives = gmpy2.remove(rest, 5)
    places = max(twos, fives)
    if rest != 1 or not places:
        return str(number)
    digits = str(abs(number * 10**places)).zfill(places + 1)
    return f"{'-' * (number < 0)}{digits[:-places]}.{digits[-places:]}"


def machine_array(points: Doubles | Sequence[Point]) -> NDArray[Any] | None:
    """The points as int64 or as doubles, or None if neither holds them exactly."""
    if isinstance(points, np.ndarray):
        return points
    values = [value for point in points for value in point]
    if all(abs(value) < 2**63 and value == int(value) for value in values):
        return np.array(list(map(int, values)), np.int64).reshape(-1, 2)
    return np.array(values, np.float64).reshape(-1, 2) if are_doubles(points) else None


def are_doubles(points: Doubles | Sequence[Point]) -> bool:
    values = (value for point in points for value in point)
    return all(abs(value) <= sys.float_info.max and float(value) == value for value in values)
