"""What people write around a table's rows: units above them, and totals and footnotes below."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice, takewhile
from typing import TypeAlias

import numpy as np

from robustspanner.files.tables.numerals import might_be_value
from robustspanner.files.tables.table import Row, Table

_UNIT = re.compile(
    r"[(\[]\D+[)\]]|[kcmµμunf]?m|met(er|re)s?|f(ee|oo)?t|us.?ft|ft.?us|in(ch|ches)?|yd|mi|px|pixels?"
    r"|°[NE]?|dd|(dec\w*\.? )?deg(rees?)?([ _](east|north|e|n))?|grad|:?[-=]{3,}:?",
    re.I,
)
_TOTAL = (
    r"(?:grand |sub-?)?(?:totals?|totale|totaal|summe|gesamt\w*)|sum|somme|suma|ergebnis|mean"
    r"|average|avg|median|mittelwert|moyenne|promedio|minimum|maximum"
)
_TOTAL_CELL = re.compile(rf"(?:{_TOTAL})\W*(?:\(.*\))?|(?:grand |sub)?total (?!station).*", re.I)
_PROSE = re.compile(
    rf"[*†‡©]|\D.*:(\s|$)|\(?\d+ (rows?|records?|points?)\b|(notes?|eof|{_TOTAL})$", re.I
)
_TWO_NUMBERS = re.compile(r"\d[\s,;|\"]+[-+]?\d")
_TAIL = 1 << 14  # bytes

PointTest: TypeAlias = Callable[[list[str]], bool]


def pass_over_margins(table: Table, x: int, y: int, is_point: PointTest) -> None:
    """A row that merely lacks its coordinates stays, and is an error."""
    for line, cells in table.sample if table.header else ():
        if len(cells) <= max(x, y) or not all(_UNIT.fullmatch(cells[k]) for k in (x, y)):
            break
        table.text.passed.add(line)
    labels = [row.cells[0] for row in table.sample if is_point(row.cells)]
    if labels and not any(map(_PROSE.match, labels)):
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
    """By its label; or, in a short table, by the sums in a row that has none."""
    rows = list(islice((row for row in _last_rows(table) if row.cells), 9))
    for line, cells in [*table.sample[1:], *rows]:
        labels = [cell for cell in cells if _TOTAL_CELL.fullmatch(cell)]
        same = sum(cell in row.cells for row in table.sample[:1] for cell in labels)
        if is_point(cells) and ((labels and not same) or _sums(table, line, x, y)):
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


def _sums(table: Table, line: int, x: int, y: int) -> bool:
    *above, last = table.sample
    with suppress(ValueError, IndexError):
        if last.line == line and above[1:] and not last.cells[0] and all(c[0] for _, c in above):
            cells = [[c[k].replace(",", ".") for k in (x, y)] for _, c in table.sample]
            numbers = np.array(cells, float)
            return bool(np.allclose(numbers[:-1].sum(axis=0), numbers[-1], 1e-9, 0))
    return False
