"""The layout of delimited text: its delimiter, its header, and the lines that are rows."""

import re
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple, TypeAlias

from robustspanner.errors import InputError
from robustspanner.files.source import Options
from robustspanner.files.tables.numerals import is_number, might_be_value
from robustspanner.files.tables.splitting import EVERY, SPACES, Lines, Split, texts

HeaderTest: TypeAlias = Callable[[Sequence[str]], bool]

_SAMPLE = 100  # rows that settle the layout
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[ \t]*$', re.I | re.M)
_TAB_BETWEEN = re.compile(r"[^\s,;|] *\t")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table:
    """The text as one delimiter divides it.

    `known` recognises a header. In a `numeric` table, so does the absence of numbers.
    """

    def __init__(
        self, text: Lines, delimiter: str, known: HeaderTest, numeric: bool, header: bool | None
    ) -> None:
        self.text, self.delimiter = text, delimiter
        head = text.split(delimiter, EVERY, 0, _SAMPLE)
        cells = map(str.strip, texts(head.cells))
        shapes = zip(head.lines.tolist(), head.widths.tolist(), strict=True)
        rows = [Row(line, list(islice(cells, width))) for line, width in shapes]
        named = None if header is False else _known_header(rows, known, numeric)
        counted = numeric and named is None and not header and _starts_with_count(rows)
        self.count_line = rows.pop(0) if counted else None
        start = next((k for k, row in enumerate(rows) if any(map(might_be_value, row.cells))), 0)
        start = start if numeric and header is not False else 0
        if named is None and header and rows:
            named = 0
        elif named is None:
            named = next((k for k in range(start) if self._heads(rows[k], rows[start:])), None)
        start = start if named is None else named + 1
        self.titles, self.sample = rows[:start] if named is None else [], rows[start:]
        self.first = self.sample[0].line if self.sample else text.count
        top = rows[named] if named is not None else None if header is False else self._remark(known)
        self.header_line = top.line if top else 0
        self.header = top.cells if top else None
        self.is_known = bool(self.header and known(self.header))
        if top and self._has_row_names(top, self.sample):
            self.header = ["", *top.cells]
        elif top and named and self.is_known and rows[named - 1].line == top.line - 1:
            upper = rows[named - 1].cells  # a name may span both rows of a header
            if len(upper) == len(top.cells) and _filled(upper) > 1:
                self.header = [own or above for own, above in zip(top.cells, upper, strict=True)]
        self._columns: dict[int, Split] = {}

    def _heads(self, row: Row, below: list[Row]) -> bool:
        """A row of words is a header if it has the table's shape, and otherwise a title."""
        names, cells = row.cells, below[0].cells
        shaped = len(names) == len(cells) or _filled(names) == _filled(cells)
        return (shaped or self._has_row_names(row, below)) and _filled(names) >= min(2, len(cells))

    def _has_row_names(self, header: Row, below: list[Row]) -> bool:
        """R writes no name above its row names. It quotes them, and never quotes numbers."""
        if {len(row.cells) for row in below} != {len(header.cells) + 1}:
            return False
        line, cells = self.text.data.split(b"\n", below[0].line + 1)[-2], below[0].cells
        quoted = line.startswith(b'"') and line.count(b'"') < 2 * sum(map(bool, cells))
        return quoted and (any(row.cells[-1] for row in below) or cells[0] == "1")

    def _remark(self, known: HeaderTest) -> Row | None:
        """A header that starts as a comment does: `#,x,y`, or what `numpy.savetxt` writes."""
        above = [line for line in self.text.comments if line < self.first and self.sample]
        for line in above[: -_SAMPLE - 1 : -1]:
            bare = self.text.comments[line].lstrip().lstrip("#/% ")
            for names in (self.cut(bare), self.cut(bare.strip()), re.split(r"[\s,;|]+", bare)):
                if len(names) == len(self.sample[0].cells) and known(names):
                    return Row(line, names)
        return None

    def cut(self, line: str) -> list[str]:
        """The cells of a line that is no row, such as a comment."""
        alone = Lines(line, "").split(self.delimiter, EVERY, 0, 1)
        return list(map(str.strip, texts(alone.cells)))

    @property
    def width(self) -> int:
        return len(self.header or (self.sample[0].cells if self.sample else ()))

    def column(self, k: int) -> bytes:
        if k not in self._columns:
            self._columns[k] = self.text.split(self.delimiter, k, self.first, self.text.count)
        if line := self._columns[k].fault:
            raise InputError(f"line {line}: a quoted field is malformed")
        return self._columns[k].cells

    @cached_property
    def shape(self) -> Split:
        """Every column tells the same about the rows."""
        self.column(k := next(iter(self._columns), 0))
        return self._columns[k]

    @property
    def lines(self) -> Sequence[int]:
        return self.shape.lines.data

    @cached_property
    def columns(self) -> list[list[str]]:
        """All the cells, if every row is whole."""
        if (odd := (self.shape.widths < self.width) | (self.shape.filled > self.width)).any():
            raise self.misshapen(int(odd.argmax()))
        return [list(map(str.strip, texts(self.column(k)))) for k in range(self.width)]

    def misshapen(self, row: int) -> InputError:
        return InputError(
            f"line {self.lines[row]}: expected {self.width} fields, as in "
            f"{'the header' if self.header else f'line {self.first}'}, but found "
            f"{self.shape.widths[row]} (--delimiter sets the separator, --skip N passes over a "
            "title or a header, and --x and --y choose columns by number)"
        )


def _filled(cells: list[str]) -> int:
    return max((k + 1 for k, cell in enumerate(cells) if cell), default=0)


def _starts_with_count(rows: list[Row]) -> bool:
    return (
        len(rows) > 1
        and len(rows[0].cells) == 1 < len(rows[1].cells)
        and rows[0].cells[0].isdigit()
    )


def _known_header(rows: list[Row], known: HeaderTest, numeric: bool) -> int | None:
    """Above it are only titles: rows without two values side by side."""
    is_value = is_number if numeric else bool
    for k, row in enumerate(rows):
        if known(row.cells):
            return k
        if any(is_value(a) and is_value(b) for a, b in pairwise(row.cells)):
            break
    return None


def find_table(
    text: str, options: Options, known: HeaderTest, meaning: Callable[[Table], Hashable] | None
) -> Table:
    """`meaning` gives the points in a table's sample. A table of names has none."""
    start, delimiter = 0, options.delimiter
    for _ in range(min(options.skip, len(text))):
        if start < len(text):
            start = text.find("\n", start) + 1 or len(text := text + "\n")
    if hint := _SEPARATOR_HINT.match(text, start):
        start, delimiter = hint.end(), delimiter or hint[1]
    lines = Lines(text, options.comment, start)
    held = [mark for mark in "\t;,|" if mark == "," or text.find(mark, start) >= 0]
    marks = delimiter or [*held, SPACES]
    tables = [Table(lines, mark, known, bool(meaning), options.header) for mark in marks]
    tables = [table for table in tables if table.is_known] or tables
    if tables[1:] and (tables[0].delimiter, tables[-1].delimiter) == ("\t", SPACES):
        del tables[-1 if _tabs_divide(tables[0], tables[-1]) else 0]
    readings = {found: table for table in tables[::-1] if meaning and (found := meaning(table))}
    if len(readings) > 1:
        rivals = " and ".join(repr(table.delimiter) for table in readings.values())
        raise InputError(
            f"line {tables[0].first}: {rivals} could each divide the columns, and give different "
            "points; choose with --delimiter"
        )
    divided = [t for t in tables if meaning and any(known(row.cells) for row in t.sample[:9])]
    divided += [t for t in tables if t.sample and len(t.sample[-1].cells) > 1]
    divided += [t for t in tables if any(len(row.cells) > 1 for row in t.sample)]
    return [*readings.values(), *divided, *tables][0]


def _tabs_divide(tabs: Table, spaces: Table) -> bool:
    """A cell between tabs may be empty or hold spaces, unless the tabs merely align or pad."""
    rows = [row.cells for row in tabs.sample]
    if not tabs.is_known and not any(_TAB_BETWEEN.search("\t".join(r[: _filled(r)])) for r in rows):
        return False
    ragged = any(len(cells) != tabs.width for cells in rows)
    if not ragged or any(len(row.cells) != spaces.width for row in spaces.sample):
        return True
    return min(map(_filled, rows)) > 1 and any(SPACES in cell for cells in rows for cell in cells)
