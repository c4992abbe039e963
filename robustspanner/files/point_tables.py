"""Points from delimited text."""

import re
import warnings
from collections.abc import Sequence

from predicates.coordinates import Coordinates
from predicates.rationals import looks_like_number
from robustspanner.errors import InputError
from robustspanner.files.numerals import with_decimal_points
from robustspanner.files.records import Records, choose_columns, fields
from robustspanner.files.source import Options
from robustspanner.files.table import read_table
from robustspanner.points import Locator, names_coordinates, parse_lines
from robustspanner.runtime import COMPILE_FROM

_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average"}
_PLAIN_START = re.compile(rb"(x[,\t ]y\r?\n)?(?=[-+.\deE]+([,\t ]))")


def read_plain_table(data: bytes) -> tuple[Coordinates, Locator] | None:
    """A shortcut for large tables of two numerals a line and nothing else, or None."""
    start = _PLAIN_START.match(data)
    if not start or data.count(b"\n") < COMPILE_FROM or (start[1] and start[2] not in start[1]):
        return None
    lines = data[start.end() :].replace(b"\r\n", b"\n")
    points = parse_lines(lines if lines.endswith(b"\n") else lines + b"\n", start[2])
    first_line = 2 if start[1] else 1
    return None if points is None else (points, lambda row: f"line {first_line + row}")


def read_point_table(lines: list[str], options: Options) -> Records:
    wanted = {name.casefold() for name in (options.x, options.y) if name and not name.isdigit()}

    def known(cells: Sequence[str]) -> bool:
        return wanted <= {cell.casefold() for cell in cells} if wanted else names_coordinates(cells)

    table = read_table(lines, options, known, numeric=True)
    if not table.columns:
        return Records([], [], [] if options.id else None)

    def where(row: int) -> str:
        return f"line {table.lines[row]}"

    try:
        x, y, label = choose_columns(table.header, list(map(any, table.columns)), options)
    except InputError as error:
        raise InputError(f"{where(0)}: {error}" if table.lines else str(error)) from None
    if options.comment is None:
        for line, cells, _ in table.comments:
            shaped = len(cells) == len(table.columns)
            if shaped and all(looks_like_number(cells[k].replace(",", ".")) for k in (x, y)):
                raise InputError(
                    f"line {line}: this could be a comment or a row; pass --comment "
                    f"'{cells[0][:1]}' to skip such lines, or --comment '' to keep them"
                )
    if table.lines and any(column[-1].casefold() in _TOTALS for column in table.columns):
        warnings.warn(f"{where(-1)} looks like a total, and is read as a point", stacklevel=1)
    xs, ys = table.columns[x], table.columns[y]
    xs, ys = with_decimal_points(xs, ys, options.decimal, table.delimiter, where)

    def numerals(k: int) -> list[str]:
        cells = table.columns[k]
        return with_decimal_points(cells, cells, options.decimal, table.delimiter, where)[0]

    field = fields(table.header, len(table.columns), numerals)
    return Records(xs, ys, None if label is None else table.columns[label], where, field)
