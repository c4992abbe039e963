"""What every reader of points produces, and the rules for choosing its columns."""

import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, NoReturn, TypeAlias, TypeVar

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.gis.wkt import is_wkt, wkt_points
from robustspanner.files.source import Axes, Options
from robustspanner.points import (
    Column,
    Locator,
    Rows,
    coordinate_columns,
    listed,
    names_coordinates,
    row_number,
    tells_axes,
    warn_if_geographic,
)
from robustspanner.runtime import Doubles

Choice: TypeAlias = tuple[Axes, int | None]  # and the column of ids
Columns: TypeAlias = Callable[[int], Column]  # reads one, by its place from 0

Values = TypeVar("Values", bound=Column)

_ADVICE = "choose them with --x and --y, by name or by number from 1"


def _no_field(name: str) -> NoReturn:
    raise InputError(f"there is no column {name!r}: this format holds only points")


class Records(NamedTuple):
    """Coordinates as the file spells them: arrays, lists, or numerals with a NUL after each."""

    xs: Column | bytes
    ys: Column | bytes
    ids: list[str] | None = None
    where: Locator = row_number
    field: Callable[[str], Column] = _no_field  # by name or by number from 1; may hold None
    notes: tuple[str, ...] = ()
    crs: str | None = None
    axes: Axes = Axes()
    header: Callable[[], Sequence[str]] = tuple  # the names that `field` takes
    heights: Callable[[], Column] | None = None  # of geometries
    verbatim: Callable[[str], Column] | None = None  # where `field` rewrites decimal marks
    owners: Rows | None = None  # the file's row for each point, where a row may have several
    rivals: Sequence[str] = ()  # columns that may hold the same points in another form

    def written(self, name: str) -> Column:
        """A `field` with its decimal marks as they were."""
        return (self.verbatim or self.field)(name)


def with_fields(records: Records, header: Sequence[str], column: Columns) -> Records:
    """A column with no name of its own goes by its number."""

    def names() -> list[str]:
        return [n if n and header.count(n) == 1 else str(k) for k, n in enumerate(header, 1)]

    return records._replace(
        field=lambda name: column(_position(header, name, "--value")), header=names
    )


def present(values: Values, name: str, where: Locator) -> Values:
    """A column in which each cell is one value."""
    if not isinstance(values, np.ndarray) or values.dtype == np.object_:
        for row, value in enumerate(values):
            if value is None:
                raise InputError(f"{where(row)}: {name!r} is null")
            if isinstance(value, bool | list | dict):
                raise InputError(f"{where(row)}: {name!r} is no number or string")
    return values


def id_texts(values: Column) -> list[str]:
    values = values.tolist() if isinstance(values, np.ndarray) else values
    return ["" if v is None else _spelled(v) if isinstance(v, bytes) else str(v) for v in values]


def _spelled(raw: bytes) -> str:
    """Some programs store text, or a UUID, as bare bytes."""
    text = raw.decode(errors="surrogateescape")
    return text if text.isprintable() else str(uuid.UUID(bytes=raw) if len(raw) == 16 else raw)


def table_records(
    header: Sequence[str] | int,
    column: Columns,
    options: Options,
    where: Locator,
    first: Mapping[int, object] | None = None,
) -> Records:
    """From typed columns with these names, or this many. Their `first` cells may show WKT."""
    names, width = (None, header) if isinstance(header, int) else (header, len(header))
    shapes = [k for k, cell in (first or {}).items() if is_wkt(cell)]
    choice = choose_columns(names, [True] * width, options, shapes)
    records = chosen_records(names or [""] * width, column, choice, options, where)
    return records._replace(rivals=[records.header()[k] for k in shapes])


def chosen_records(
    names: Sequence[str], column: Columns, choice: Choice, options: Options,
    where: Locator,
) -> Records:  # fmt: skip
    (x, y), label = choice[0].places, choice[1]
    xs, ys = (column(k) if options.beside else present(column(k), names[k], where) for k in (x, y))
    ids = None if label is None else id_texts(present(column(label), names[label], where))
    records = Records(xs, ys, ids, where, notes=column_notes(names, x, y), axes=choice[0])
    records = with_fields(records, names, column)
    return wkt_records(records, id_texts(xs), options) if x == y else records


def wkt_records(rows: Records, cells: Sequence[str], options: Options) -> Records:
    """The `rows` of a table, with the points in their `cells`."""
    xs, ys, heights, owners, crs = wkt_points(cells, rows.where, gaps=bool(options.beside))
    records = rows._replace(xs=xs, ys=ys, heights=lambda: heights, crs=crs)
    return records if len(owners) == len(cells) else _spread(records, np.array(owners))


def geometry_records(
    places: Doubles, owners: Rows, header: Sequence[str], column: Columns,
    label: int | None, options: Options, where: Locator,
) -> Records:  # fmt: skip
    """Each of the (n, 3) `places` has the attributes of the row that owns it."""
    if not options.beside and (empty := np.isnan(places[:, :2]).all(axis=1)).any():
        raise InputError(f"{where(owners[empty.argmax()])}: there is no geometry")
    ids = None if label is None else id_texts(present(column(label), header[label], where))
    records = Records(places[:, 0], places[:, 1], ids, where, heights=lambda: places[:, 2])
    return _spread(with_fields(records, header, column), owners)._replace(rivals=header)


def _spread(rows: Records, owners: Rows) -> Records:
    """Repeats what a row says for each of its points."""

    def each(cells: Column) -> Column:
        return cells[owners] if isinstance(cells, np.ndarray) else [cells[k] for k in owners]

    return rows._replace(
        ids=rows.ids and [rows.ids[k] for k in owners],
        where=lambda row: rows.where(owners[row]),
        field=lambda name: each(rows.field(name)),
        verbatim=lambda name: each(rows.written(name)),
        owners=owners,
    )


def id_column(names: Sequence[str], options: Options) -> int | None:
    wanted = _fitted(options, names).id
    return None if wanted is None else _position(names, wanted, "--id")


def choose_layer(
    names: list[str], likely: list[str], wanted: str | None, word: str, notes: list[str]
) -> str:
    """The `wanted` layer or sheet, or else the only `likely` one. A choice is noted."""
    if wanted is None:
        found = likely or names
    else:
        found = [name for name in names if name == wanted]
        found = found or [name for name in names if name.casefold() == wanted.casefold()]
    if not names:
        raise InputError(f"there is no {word}")
    if not found:
        raise InputError(f"--{word} {wanted}: no such {word}; there are {listed(names)}")
    if len(found) > 1:
        raise InputError(f"there are several {word}s: {listed(found)}; choose with --{word}")
    notes += [f"{word} {found[0]!r}"] * (len(names) > 1)
    return found[0]


def choose_columns(
    header: Sequence[str] | None,
    used: list[bool],
    options: Options,
    shapes: Sequence[int] = (),
    index: Sequence[int] = (),
) -> Choice:
    """The columns of x, y and the id. One of the `shapes`, which hold points, is both x and y.

    A column that is not `used` is empty. A column of a frame's `index` is taken only if asked for.
    """
    names = list(header or [""] * len(used))
    options, assumed = _fitted(options, names), False
    x, y, label = (
        None if wanted is None else _position(names, wanted, flag)
        for wanted, flag in ((options.x, "--x"), (options.y, "--y"), (options.id, "--id"))
    )
    if x is None or y is None:
        if (x, y) != (None, None):
            raise InputError("--x and --y go together")
        free = [k for k, name in enumerate(names) if k != label and (used[k] or name)]
        free = [k for k in free if k not in index]
        named = names_coordinates([names[k] for k in free])
        assumed = not (shapes or tells_axes([names[k] for k in free]))
        layout = options.beside if options.same_layout and assumed else None
        if shapes and not named:
            if len(shapes) > 1:
                raise InputError("several columns hold points; name one as both --x and --y")
            x = y = shapes[0]
        elif index and not named and names_coordinates(names):
            raise InputError(f"a coordinate seems to be in the index: {listed(names)}; {_ADVICE}")
        elif len(names) < 2 or (header is None and len(free) < 2):
            raise InputError("there is only one column; --delimiter sets the separator")
        elif header is not None:
            found = coordinate_columns([names[k] for k in free], _ADVICE, picked=False)
            x, y = (free[k] for k in found)
        elif len(free) == 2:
            x, y = free
        elif layout and set(layout.places) <= set(free):
            x, y = sorted(layout.places)
        else:
            raise InputError(f"{len(free)} unnamed columns are ambiguous; {_ADVICE}")
        if layout and layout.y_first:
            x, y = y, x
    if x == y and x not in shapes:
        raise InputError("--x and --y name the same column")
    if x != y:
        warn_if_geographic(names[x], names[y])
    named = x != y and bool(names[x] and names[y])
    return Axes((x, y), (names[x], names[y]) if named else None, assumed), label


def _fitted(options: Options, names: Sequence[str]) -> Options:
    """Queries are read by their points' names. A flag that names no column of theirs is dropped."""
    if not options.beside:
        return options

    def held(name: str | None) -> bool:
        return name is not None and name.casefold() in map(str.casefold, names)

    def fits(flag: str | None) -> bool:
        return held(flag) or (flag or "").isdigit()

    x, y = options.beside.names or (None, None)
    if not (held(x) and held(y)):
        x, y = (options.x, options.y) if fits(options.x) and fits(options.y) else (None, None)
    return replace(options, x=x, y=y, id=options.id if fits(options.id) else None)


def column_notes(header: Sequence[str], x: int, y: int) -> tuple[str, ...]:
    """Which columns were used, unless they are plainly x and y."""
    names = [header[k].strip() for k in (x, y)]
    if [name.casefold() for name in names] == ["x", "y"] or (not any(header) and (x, y) == (0, 1)):
        return ()
    first, second = (
        repr(name[:40]) if name else f"column {k + 1}"
        for name, k in zip(names, (x, y), strict=True)
    )
    return (f"points from {first}" if x == y else f"x is {first}, y is {second}",)


def _position(names: Sequence[str], wanted: str, flag: str) -> int:
    for spelling in (str, str.casefold):
        found = [k for k, name in enumerate(names) if spelling(name) == spelling(wanted)]
        if len(found) > 1:
            raise InputError(f"{flag} {wanted}: several columns have that name; give its number")
        if found:
            return found[0]
    if wanted in map(str, range(1, len(names) + 1)):
        return int(wanted) - 1
    choice = (
        f"the columns are {listed(names)}" if any(names) else f"there are {len(names)}, unnamed"
    )
    raise InputError(f"{flag} {wanted}: no such column; {choice}")


def refuse_column_flags(options: Options, kind: str) -> None:
    if options.x or options.y or options.id:
        raise InputError(f"--x, --y and --id choose columns of a table, and this is {kind}")
