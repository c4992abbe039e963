"""Delimited text as people save it, split into columns. A row that might be data is kept."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise, repeat
from typing import NamedTuple, TypeAlias

from robustspanner.errors import InputError
from robustspanner.files.source import Options

HeaderTest: TypeAlias = Callable[[Sequence[str]], bool]

SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_SAMPLE = 100  # rows that are looked at to find the delimiter and the header
_COMMENT = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/A|NV\b|#+\s*[,;\t])|//|%)")  # not #N/A or #REF!
_STARTS_AS_NUMBER = re.compile(
    r"[-+−]?([.,]?\d|(nan|inf|infinity|na|n/a|null|none)$)|#[A-Z#]", re.I
)
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,/]*([eEdD][-+]?\d+)?(?<![.,])\.?")


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool


@dataclass(frozen=True)
class Table:
    header: list[str] | None
    columns: list[list[str]]
    lines: Sequence[int]  # where each row is
    delimiter: str
    comments: list[Row]


def read_table(lines: list[str], options: Options, known: HeaderTest, *, numeric: bool) -> Table:
    """`known` recognises a header. In a `numeric` table, so does the absence of numbers."""
    start, delimiter = options.skip, options.delimiter
    if start < len(lines) and (hint := re.fullmatch(r'"?sep=(.)"?\s*', lines[start], re.I)):
        start, delimiter = start + 1, delimiter or hint[1]
    comment = _COMMENT
    if options.comment is not None:
        comment = re.compile(r"\s*" + re.escape(options.comment) if options.comment else "(?!)")
    delimiter = delimiter or max(_DELIMITERS, key=lambda d: _fit(lines, start, d, comment, known))
    header, first = _find_header(_rows(lines, start, delimiter, comment), known, numeric)
    if first is None:
        return Table(header, [[] for _ in header or ()], [], delimiter, [])
    width, above = len(header or first.cells), lines[: first.line - 1]
    comments = [row for row in _rows(above, start, delimiter, comment) if row.comment]
    start = len(above)
    if (columns := _split_plain(lines[start:], delimiter, comment, width)) is not None:
        return Table(
            header, columns, range(start + 1, start + 1 + len(columns[0])), delimiter, comments
        )
    cells, numbers = [], []
    for row in _rows(lines, start, delimiter, comment):
        if row.comment:
            comments.append(row)
            continue
        if len(row.cells) < width or any(row.cells[width:]):
            raise InputError(
                f"line {row.line}: expected {width} fields, as in "
                f"{'the header' if header else f'line {first.line}'}, but found {len(row.cells)} "
                "(--delimiter sets the separator, and --skip N passes over a title)"
            )
        cells += row.cells[:width]
        numbers.append(row.line)
    return Table(header, [cells[k::width] for k in range(width)], numbers, delimiter, comments)


def _rows(lines: list[str], start: int, delimiter: str, comment: re.Pattern[str]) -> Iterator[Row]:
    """Every row that is not blank. A quoted field may run over several lines."""
    at = start
    while at < len(lines):
        line, used = lines[at], 1
        is_comment = bool(comment.match(line))
        if is_comment or '"' not in line:
            cells = line.split(None if delimiter == SPACES else delimiter)
        else:
            cells, used = _quoted(lines, at, delimiter)
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield Row(at + 1, cells, is_comment)
        at += used


def _quoted(lines: list[str], at: int, delimiter: str) -> tuple[list[str], int]:
    """The cells of the row that starts at this line, and how many lines it takes."""
    padding = re.compile(f'(?<=") +(?={re.escape(delimiter)}|$)')
    for tidy in (str, partial(padding.sub, "")):  # padding after a quote is not strict CSV
        rest = (lines[k] for k in range(at, len(lines)))
        if delimiter == SPACES:
            rest = (line.replace("\t", " ").strip() for line in rest)
        ended = (tidy(line) + "\n" for line in rest)
        reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            return next(reader), reader.line_num
        except csv.Error as error:
            fault = str(error)
    raise InputError(f"line {at + 1}: a quoted field is malformed ({fault})")


def _fit(
    lines: list[str], start: int, delimiter: str, comment: re.Pattern[str], known: HeaderTest
) -> tuple[bool, int, int, int]:
    """How well a delimiter explains the first rows."""
    rows: list[list[str]] = []
    try:
        found = (row.cells for row in _rows(lines, start, delimiter, comment) if not row.comment)
        rows.extend(islice(found, _SAMPLE))
    except InputError:
        pass  # judge it by the rows before the fault, which is reported if it is chosen
    numbers = [sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) for cells in rows]
    words = sum(len(cells) - n for cells, n in zip(rows, numbers, strict=True) if n >= 2)
    split = sum(len(cells) >= 2 for cells in rows)
    return any(map(known, rows)), sum(n >= 2 for n in numbers), -words, split


def _find_header(
    rows: Iterator[Row], known: HeaderTest, numeric: bool
) -> tuple[list[str] | None, Row | None]:
    """The header, if there is one, and the first row of data."""
    remark: list[str] = []  # the comment above the first row: `numpy.savetxt` writes headers so
    sample: list[Row] = []
    for row in rows:
        if not row.comment:
            sample.append(row)
        elif not sample and known(names := _uncommented(row.cells)):
            remark = names
        if len(sample) > _SAMPLE:
            break
    named = next((k for k, row in enumerate(sample) if known(row.cells)), None)
    if named is not None and all(_is_title(row.cells, numeric) for row in sample[:named]):
        return sample[named].cells, next(iter(sample[named + 1 :]), None) or _next_data(rows)
    if sample and len(remark) == len(sample[0].cells):
        return remark, sample[0]
    first = next((k for k, row in enumerate(sample) if _might_be_data(row.cells)), None)
    if not numeric or not first:
        return None, next(iter(sample), None)
    for row, after in pairwise(sample[: first + 1]):  # only one row of the table's shape is skipped
        if len(row.cells) == len(sample[first].cells) and sum(map(bool, row.cells)) >= 2:
            return row.cells, after
    return None, sample[first]


def _next_data(rows: Iterator[Row]) -> Row | None:
    return next((row for row in rows if not row.comment), None)


def _uncommented(cells: list[str]) -> list[str]:
    first = cells[0].lstrip("#/% ")
    return [first] * bool(first) + cells[1:]


def _is_title(cells: list[str], numeric: bool) -> bool:
    """Above a known header, a row is a title unless it has two values side by side."""
    if not numeric:
        return sum(map(bool, cells)) < 2
    return not any(_NUMBER.fullmatch(a) and _NUMBER.fullmatch(b) for a, b in pairwise(cells))


def _might_be_data(cells: list[str]) -> bool:
    return any(_STARTS_AS_NUMBER.match(cell) for cell in cells)


def _split_plain(
    lines: list[str], delimiter: str, comment: re.Pattern[str], width: int
) -> list[list[str]] | None:
    """Split rows all at once, if there are no quotes, comments, padding or empty fields."""
    while not lines[-1]:
        lines.pop()
    body = delimiter.join(lines)
    if comment is not _COMMENT or any(mark in body for mark in ('"', "#", "%", "//")):
        return None
    if delimiter == SPACES:
        regular, cells = set(map(len, map(str.split, lines))) == {width}, body.split()
    else:
        padded = not body.isascii() or any(space in body for space in " \t" if space != delimiter)
        regular = not padded and set(map(str.count, lines, repeat(delimiter))) == {width - 1}
        cells = body.split(delimiter)
    return [cells[k::width] for k in range(width)] if regular and all(cells) else None
