"""What people write around a table's rows: units above them, and totals and footnotes below."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice, takewhile
from typing import TypeAlias

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.tables.numerals import is_number, might_be_value
from robustspanner.files.tables.splitting import texts
from robustspanner.files.tables.table import Row, Table
from robustspanner.points import names_coordinates

_UNIT = re.compile(
    r"[(\[]\D+[)\]]|in(ch|ches)?|°[NE]?|:?[-=]{3,}:?|(float|double|real|int(eger)?|num\w+)\d*"
    r"|(\D*[ _.-])?([kcmµμunf]?m|м|(kilo|milli)?met(er|re|ro)s?|(us)?f(ee|oo)?t(us)?|yd|mi|px"
    r"|pixels?|dd|deg(rees?)?|grad)([ _.-]\D*|[EN])?",
    re.I,
)
_TOTAL = (
    r"(?:grand |sub-?)?(?:total[set]?|totaal|summ[ae]|gesamt\w*)|sum|somm[ae]|suma|ergebnis|mean"
    r"|average|avg|median|mittelwert|moyenne|promedio|minimum|maximum|count|[Σ∑]|razem|итого|合[计計]"
)
_TOTAL_CELL = re.compile(
    rf"(?:{_TOTAL})\W*(?:\(.*\)| of .*| values?)?|(?:grand |sub)?total (?!station).*", re.I
)
_PROSE = re.compile(
    r"[*†‡©¹²³]|[(\[]?\d[)\]] |[-=_`]{3}|\D.*:(\s|$)|\(?\d+ (rows?|records?|points?)\b"
    r"|(exported|created|generated|printed|(all )?coordinates|data from) "
    rf"|(notes?|eof|end|{_TOTAL})$",
    re.I,
)
_TWO_NUMBERS = re.compile(r"\d[\s,;|\"]+[-+]?\d")
_TAIL = 1 << 14  # bytes

PointTest: TypeAlias = Callable[[list[str]], bool]


def pass_over_margins(table: Table, x: int, y: int, is_point: PointTest) -> None:
    """A row that merely lacks its coordinates stays, and is an error."""
    for line, cells in table.sample if table.header else ():
        pair = [cells[k] if k < len(cells) else "" for k in (x, y)]
        words = set(cells) - {"", "-"}  # dashes alone could be a point that is missing
        if all(map(_UNIT.fullmatch, pair)) or (words and all(map(_UNIT.fullmatch, words))):
            table.text.passed.add(line)
        elif names_coordinates(pair) and cells != table.header:
            raise InputError(f"line {line}: a second header; to use it, pass --skip {line - 1}")
        else:
            break
    labels = [row.cells[0] for row in table.sample if is_point(row.cells)]
    if labels and not any(_PROSE.match(one) and not _TOTAL_CELL.fullmatch(one) for one in labels):
        table.text.passed.update(_footnotes(table, x, y, is_point))
    table.sample = [row for row in table.sample if row.line not in table.text.passed]


def _last_rows(table: Table) -> Iterator[Row]:
    """From the end upwards, as far as a cell of several lines. A blank line has no cells."""
    lines = table.text.data[-_TAIL:-1].decode(errors="ignore").split("\n")[:0:-1]
    for number, line in zip(range(table.text.count - 1, table.first, -1), lines, strict=False):
        if not (cells := table.cut(line)) and '"' in line:
            return
        if number not in table.text.comments:
            yield Row(number, cells)


def _footnotes(table: Table, x: int, y: int, is_point: PointTest) -> Iterator[int]:
    """After the last point: what is marked as prose, or is set apart and holds no coordinate."""
    apart = False
    for line, cells in [*takewhile(lambda row: not is_point(row.cells), _last_rows(table))][::-1]:
        words = " ".join(filter(None, cells))
        placed = any(map(might_be_value, cells[x : x + 1] + cells[y : y + 1]))
        shaped = len(cells) == table.width
        marked = _PROSE.match(cells[0] if shaped else words)
        prose = not placed and not _TWO_NUMBERS.search(words)
        prose &= (apart and words == cells[0]) if shaped else apart or words.count(" ") > 1
        if prose or (marked and not (placed and shaped and min(x, y))):
            yield line
        elif cells:
            return
        apart = True


def warn_of_totals(table: Table, x: int, y: int, is_point: PointTest) -> None:
    """By its label; or by its sums, in the last row."""
    rows = list(islice((row for row in _last_rows(table) if row.cells), 9))
    for line, cells in [*table.sample[1:], *rows]:
        labels = [cell for cell in cells if _TOTAL_CELL.fullmatch(cell)]
        same = sum(cell in row.cells for row in table.sample[:1] for cell in labels)
        if is_point(cells) and ((labels and not same) or _sums(table, Row(line, cells), x, y)):
            flag = f", or pass --comment '{cells[0]}'" * (cells[0] in labels)
            message = f"line {line} looks like a total, and is read as a point; delete it{flag}"
            return warnings.warn(message, stacklevel=1)
    return None


def warn_of_stray_quotes(table: Table, is_point: PointTest) -> None:
    """An inch or a ditto mark can join rows into one cell."""
    starts = table.shape.lines
    ends = np.append(starts[1:], table.text.count)
    joined = [
        k for k in np.flatnonzero(ends - starts > 1) if not table.shape.skipped[starts[k] + 1]
    ]
    lines = table.text.data.replace(b'"', b"'").decode().split("\n") if joined else []
    for line in starts[joined[:1000]]:
        if all(is_point(table.cut(text)) for text in lines[line : line + 2]):
            message = f"line {line}: a quote takes in the next line, which looks like a row"
            return warnings.warn(f"{message}; if it is one, remove the quote", stacklevel=1)
    return None


def _sums(table: Table, last: Row, x: int, y: int) -> bool:
    """A parallelogram's last corner may be a sum too, so a short table needs a missing label."""
    label, labels = last.cells[0], [row.cells[0] for row in table.sample if row != last]
    if last.line != table.lines[-1] or not min(x, y) or is_number(label) or not all(labels):
        return False

    with suppress(ValueError, IndexError):
        total = np.array([last.cells[k].replace(",", ".") for k in (x, y)], float)
        first = np.array([table.sample[0].cells[k].replace(",", ".") for k in (x, y)], float)
        if len(labels) > (3 if label else 1) and (abs(total) > 2 * abs(first)).any():
            cells = [texts(table.column(k).replace(b",", b"."))[:-1] for k in (x, y)]
            return bool(np.allclose(np.array(cells, float).sum(axis=1), total, 1e-9, 0))
    return False
