"""Points from delimited text. Each line is a point, the header, or counted as skipped."""

import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import dropwhile

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.gis.wkt import is_wkt
from robustspanner.files.records import (
    Records,
    choose_columns,
    column_notes,
    with_fields,
    wkt_records,
)
from robustspanner.files.source import Axes, Options
from robustspanner.files.tables.margins import (
    pass_over_margins,
    warn_of_stray_quotes,
    warn_of_totals,
)
from robustspanner.files.tables.numerals import check_other_columns, is_number, with_decimal_points
from robustspanner.files.tables.splitting import SPACES, texts
from robustspanner.files.tables.table import HeaderTest, Table, find_table
from robustspanner.points import names_coordinates
from robustspanner.runtime import in_parallel

_PLACE = r"[1-9][0-9]{0,8}"
_SURPLUS = 50  # cells past the width of the table that are looked at


def read_point_table(
    text: str,
    options: Options,
    *,
    xyz: bool = False,
    shown: Callable[[int, int], str] | None = None,
) -> Records:
    """In an `xyz` file, unnamed columns start with x and y. A sheet has its cells `shown`."""
    wanted = {name.casefold() for name in (options.x, options.y) if name and not name.isdigit()}
    inherited = set(map(str.casefold, (options.beside and options.beside.names) or ()))
    places = [int(k) - 1 for k in (options.x, options.y) if k and re.fullmatch(_PLACE, k)]

    def known(cells: Sequence[str]) -> bool:
        held = {cell.casefold() for cell in cells}
        if inherited and inherited <= held:
            return True
        if wanted and (wanted <= held or not options.beside):
            return wanted <= held
        return names_coordinates(cells) and not (places[1:] and _is_point(cells, *places))

    def choose(table: Table) -> tuple[Axes, int | None]:
        rows = [row.cells + [""] * table.width for row in table.sample]
        used = [any(cells[k] for cells in rows) for k in range(table.width)]
        by_place = xyz and not (table.is_known or options.x or options.y)
        flags = replace(options, x="1", y="2") if by_place else options
        index = [0] if table.header and not table.header[0] else []  # as pandas and R write it
        return choose_columns(table.header, used, flags, _shapes(table), index)

    def meaning(table: Table) -> tuple[tuple[str, str], ...]:
        try:
            with warnings.catch_warnings(action="ignore"):
                x, y = choose(table)[0].places
        except InputError:
            return ()
        points = tuple((c[x], c[y]) for _, c in table.sample if _is_point(c, x, y))
        if table.delimiter == "," and x != y:  # 1,5 250,5 does not hold 5 250
            points = tuple(point for point in points if SPACES not in "".join(point))
        return points if 2 * len(points) >= len(table.sample) else ()

    table = find_table(text, options, known, meaning)
    if not table.width:
        table.column(0)  # reports a malformed first row
        _check_comments(table, options, None)
        return Records([], [], [] if options.id else None, notes=_skipped(table))
    _check_header(table, known, options)
    try:
        axes, label = choose(table)
    except InputError as error:
        raise InputError(f"line {table.header_line or table.first}: {error}") from None

    def where(row: int) -> str:
        return f"line {table.lines[row]}"

    def numerals(*used: int) -> list[bytes]:
        columns = list(map(table.column, used))
        if not options.decimal:
            check_other_columns(columns, partial(_holding, table), table.delimiter, where)
        return with_decimal_points(columns, options.decimal, table.delimiter, where)

    x, y = axes.places
    is_point = partial(_is_point, x=x, y=y)
    pass_over_margins(table, x, y, is_point)
    xs, ys = in_parallel(table.column, (x, y))
    _check_comments(table, options, (x, y))
    _check_top(table, options, x, y)
    _check_widths(table, max(x, y), by_number=table.header is None and bool(options.x))
    warn_of_totals(table, x, y, is_point)
    warn_of_stray_quotes(table, is_point)
    if xyz and not (table.is_known or options.x):
        _warn_of_numbering(table)
    header = table.header or [""] * table.width

    def written(k: int) -> list[str]:
        return [shown(line, k) for line in table.lines] if shown else texts(table.column(k))

    notes = column_notes(header, x, y) + _skipped(table)
    ids = None if label is None else written(label)
    records = Records(xs, ys, ids, where, notes=notes, axes=axes)
    records = records._replace(verbatim=with_fields(records, header, written).field)
    records = with_fields(records, header, lambda k: texts(numerals(k)[0]))
    if x == y:
        return wkt_records(records, texts(xs), options)
    xs, ys = numerals(x, y)
    heights = partial(records.field, "3") if xyz and not table.header and table.width > 2 else None
    rivals = [records.header()[k] for k in _shapes(table)]
    return records._replace(xs=xs, ys=ys, rivals=rivals, heights=heights)


def _shapes(table: Table) -> list[int]:
    return sorted(
        {k for _, c in table.sample for k, cell in enumerate(c[: table.width]) if is_wkt(cell)}
    )


def _holding(table: Table, mark: bytes) -> list[bytes]:
    """The columns that have this mark, of those that start with a number."""
    numeric = {k for _, cells in table.sample for k, cell in enumerate(cells) if is_number(cell)}
    if mark not in table.text.data or (
        mark == table.delimiter.encode() and b'"' not in table.text.data
    ):
        return []
    return [table.column(k) for k in sorted(numeric)[:_SURPLUS] if mark in table.column(k)]


def _check_header(table: Table, known: HeaderTest, options: Options) -> None:
    """A title with numbers in it passes for a row, and hides the names below."""
    lacks_id = options.id and not options.id.isdigit() and options.id not in (table.header or ())
    for k, (line, cells) in enumerate(table.sample if options.header is None else ()):
        if any(map(is_number, cells)) or cells == table.header:
            continue
        if (k and known(cells)) or (lacks_id and not table.is_known and options.id in cells):
            raise InputError(
                f"line {line}: this names the columns, but other rows come before it; "
                f"if those are a title, pass --skip {line - 1}"
            )


def _warn_of_numbering(table: Table) -> None:
    """On a large grid x counts up too, but y then stands still."""
    rows = [cells for _, cells in table.sample if len(cells) > 2]
    first = [int(m[1]) for cells in rows if (m := re.fullmatch(r"([0-9]{1,9})(\.0*)?", cells[0]))]
    is_grid = len({cells[1] for cells in rows}) == 1 and len(table.lines) > len(rows)
    if is_grid or not len(set(first)) == len(rows) > 1 + (table.width < 4):
        return
    steps = set(np.diff(first))
    decimals = all(cells[0].isdigit() and not cells[1].isdigit() for cells in rows)
    if steps == {1} or (table.width > 3 and (min(steps) > 0 or decimals)):
        warnings.warn(
            "the first column looks like point numbers, and is read as x; "
            "pass --id 1 --x 2 --y 3 if it is, or else --x 1 --y 2",
            stacklevel=1,
        )


def _is_point(cells: Sequence[str], x: int, y: int) -> bool:
    is_value = is_wkt if x == y else is_number
    return len(cells) > max(x, y) and is_value(cells[x]) and is_value(cells[y])


def _skipped(table: Table) -> tuple[str, ...]:
    lines = np.flatnonzero(table.shape.skipped) if table.text.data != b"\n\n" else np.empty(0)
    lines = lines[(lines > 0) & (lines != table.header_line)]
    shown = ", ".join(map(str, lines[:3])) + ", ..." * (len(lines) > 3)
    return (f"{len(lines)} line{'s' * (len(lines) > 1)} skipped ({shown})",) if len(lines) else ()


def _check_comments(table: Table, options: Options, columns: tuple[int, int] | None) -> None:
    for line, comment in table.text.comments.items() if options.comment is None else ():
        if table.shape.skipped[line] and _could_be_row(comment, table, columns):
            raise InputError(
                f"line {line}: this could be a comment or a row; pass --comment "
                f"'{comment.lstrip()[0]}' to skip such lines, or --comment '' to keep them"
            )


def _could_be_row(comment: str, table: Table, columns: tuple[int, int] | None) -> bool:
    if columns is None:  # there are no other rows
        return sum(map(is_number, re.split(r"[\s,;|]", comment))) > 1
    cells = table.cut(comment)
    if table.delimiter == SPACES and re.match(r"\s*[#/%]+\s", comment):  # prose, as a rule
        return len(cells) == table.width and _is_point(cells, *columns)
    if not cells or _is_point(cells, *columns):  # no cells: a quote runs on to the next line
        return True
    if not min(columns) and cells[0]:  # a point that was commented out
        return False
    damaged = len(cells) == table.width and any(is_number(cells[k]) for k in columns)
    return damaged or (table.delimiter == SPACES and sum(map(is_number, cells)) > 1)


def _check_top(table: Table, options: Options, x: int, y: int) -> None:
    """Refuse a first line that could be a row as well as a count, a title or a header."""
    if (top := table.count_line) and top.cells[0].lstrip("0") != str(len(table.lines)):
        raise InputError(
            f"line {top.line}: {top.cells[0][:20]} points are announced, but "
            f"{len(table.lines)} follow; if this is no count, pass over it with --skip"
        )
    for line, cells in table.titles:
        if len(cells) > max(x, y) and not (cells[x] and cells[y]) and (min(x, y) or not cells[0]):
            raise InputError(f"line {line}: x or y is empty; if it is a title, pass --skip {line}")
    if options.header is not None or not table.sample:
        return
    if table.header is None:  # pandas numbers the columns that have no names
        cells, others = table.sample[0].cells, (row.cells for row in table.sample[1:])
        numbers = cells[not cells[0] :]
        used = (cell for row in others for cell in row[x : x + 1] + row[y : y + 1])
        whole = all(cell.lstrip("+-").isdigit() for cell in used)
        doubt = numbers == list(map(str, range(len(numbers)))) and not (whole and cells[0])
        doubt |= [names_coordinates(row.cells) for row in table.sample[:2]] == [True, False]
    else:
        names = {table.header[x], table.header[y]}
        named = len(names) == 2 and all(any(map(str.isalpha, name)) for name in names)
        by_name = not (options.x or "").isdigit() and table.is_known
        doubt = not (named or by_name or x == y)
    if doubt:
        raise InputError(
            f"line {table.header_line or table.first}: this could be a header or a row; "
            "say which with --header or --no-header"
        )


def _check_widths(table: Table, last: int, by_number: bool) -> None:
    """Rows may differ after the `last` coordinate, unless that could be a shift of the columns."""
    widths, spaced = table.shape.widths, table.delimiter == SPACES
    if (widths <= last).any():
        raise table.misshapen(int((widths <= last).argmax()))
    short = (widths < table.width) & spaced
    odd = short | (table.shape.filled > table.width)
    if not odd.any() or (by_number and not spaced):
        return
    gaps = short.any() and re.search(rb"[ \t\n][ \t]+\S", table.text.data)  # an empty cell?
    if gaps or odd.all() or not _ends_in_words(table, last):
        raise table.misshapen(int(odd.argmax()))


def _ends_in_words(table: Table, last: int) -> bool:
    """A cell that is split or missing would move the place where each row's numbers end."""
    columns = range(min(int(table.shape.widths.max()), table.width + _SURPLUS))
    kinds = [set(map(is_number, texts(table.column(k)))) for k in columns]
    tail = list(dropwhile({True}.__eq__, kinds[last + 1 :]))
    words_before = any(False in kind for kind in kinds[:last])  # which could have been split
    return bool(tail) and not any(True in kind for kind in (tail if words_before else tail[:1]))
