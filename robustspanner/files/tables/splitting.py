"""Cuts delimited text into cells, as `csv` would, but a column at a time and with no objects."""

import io
import re
from typing import NamedTuple

import numpy as np

from robustspanner.runtime import BLOCK, Bytes, Counts, call

SPACES = " "  # as a delimiter: any run of spaces and tabs
EVERY = -1  # in place of a column

_COMMENT = rb"#(?![A-Z/0]+[!?]|N/A|NV\b|##+ *[,;\t])|//|%"  # not #N/A, #REF! or ####
_LINE_FEED, _QUOTE, _BLANK, _WIDE = b'\n" \xff'  # no UTF-8 has the last
_PADS, _STOPS = 1, 2  # what a byte does to a cell
_MARKED, _SKIPPED = 1, 2  # what is known of a line


class Split(NamedTuple):
    cells: bytes  # with a NUL after each
    lines: Counts  # where each row starts
    widths: Counts
    filled: Counts  # the width without empty cells at the end
    skipped: Bytes  # for each line, whether it is in no row
    fault: int  # the line of a malformed quote, at which splitting stopped; or 0


def texts(cells: bytes) -> list[str]:
    return cells.decode().split("\0")[:-1]


class Lines:
    """Text whose lines end in line feeds. `comment` is a prefix, or None for the usual ones.

    What comes before `start` keeps its line numbers, and is otherwise blank.
    """

    def __init__(self, text: str, comment: str | None, start: int = 0) -> None:
        stop, data = len(text), io.BytesIO()
        while stop > start and text[stop - 1] == "\n":
            stop -= 1
        self.count = data.write(b"\n" * (1 + text.count("\n", 0, start))) + 1  # lines count from 1
        for at in range(start, stop, BLOCK):  # so that a large text is copied only once
            data.write(block := text[at : min(at + BLOCK, stop)].encode(errors="replace"))
            self.count += int(np.count_nonzero(np.frombuffer(block, np.uint8) == _LINE_FEED))
        data.write(b"\n")
        self.data = data.getvalue()
        self.comments: dict[int, str] = {}
        self.passed: set[int] = set()  # further lines that are no rows
        prefix = _COMMENT if comment is None else re.escape(comment.encode(errors="replace"))
        if comment or (comment is None and any(mark in self.data for mark in b"#%/")):
            line = at = 0
            for match in re.finditer(rb"\n([ \t]*(?:%b).*)" % prefix, self.data):
                line, at = line + self.data.count(b"\n", at, match.end()), match.end()
                self.comments[line] = match[1].decode()

    def split(self, delimiter: str, column: int, first: int, limit: int) -> Split:
        """One column, or `EVERY` cell, of at most `limit` rows from line `first` on."""
        data, mark = self.data, delimiter.encode(errors="replace")
        if len(mark) > 1:
            data = data.replace(mark, bytes([_WIDE]))
        roles, states = np.zeros(256, np.uint8), np.zeros(self.count, np.uint8)
        roles[: _BLANK + 1] = _PADS | _STOPS * (delimiter == SPACES)
        roles[_LINE_FEED] = _STOPS
        if delimiter != SPACES:
            roles[mark[0] if len(mark) == 1 else _WIDE] = _STOPS
        states[[*self.comments, *self.passed]] = _MARKED
        out, rows = np.empty(len(data) + 1, np.uint8), np.empty((3, limit), np.int64)
        text, reached = np.frombuffer(data, np.uint8), np.zeros(2, np.int64)
        fault = call(_split, text, roles, states, out, *rows, reached, column, first)
        count, end = reached.tolist()
        cells = out[:end].tobytes().replace(bytes([_WIDE]), mark)
        lines, widths, filled = rows[:, :count]
        return Split(cells, lines, widths, filled, states == _SKIPPED, fault)


def _split(
    text: Bytes, roles: Bytes, states: Bytes, out: Bytes,
    lines: Counts, widths: Counts, filled: Counts, reached: Counts, column: int, first: int,
) -> int:  # fmt: skip
    """Gives the `fault`. `reached` gets the number of rows, and where their cells end."""
    at = line = row = written = 0
    while at < len(text) and row < len(lines):
        lines[row], widths[row], filled[row], kept = line, 0, 0, written
        while states[line] == _MARKED and text[at] != _LINE_FEED:
            at += 1
        more = True
        while more:
            at, end, line = _copy_cell(text, roles, out, at, written, line)
            if at < 0:
                reached[0], reached[1] = row, kept
                return int(lines[row])
            widths[row] += 1
            if end > written:
                filled[row] = widths[row]
            more = text[at] != _LINE_FEED
            if column in (EVERY, widths[row] - 1) or (not more and column >= widths[row]):
                end = end if column < widths[row] else written  # a missing cell is empty
                out[end], written = 0, end + 1
            at += 1
        if filled[row] and line >= first:
            row += 1
        else:
            states[lines[row]], written = _SKIPPED, kept
        line += 1
    reached[0], reached[1] = row, written
    return 0


def _copy_cell(
    text: Bytes, roles: Bytes, out: Bytes, at: int, start: int, line: int
) -> tuple[int, int, int]:
    """Gives the place of the cell's last delimiter or -1, the end of its copy, and the line."""
    end = start
    while roles[text[at]] & _PADS:
        at += 1
    opened, closed, first = at, at, line
    if text[at] == _QUOTE:
        at += 1
        while text[at] != _QUOTE or text[at + 1] == _QUOTE:
            if at + 1 == len(text):
                return -1, end, line
            line += text[at] == _LINE_FEED
            out[end], end, at = text[at], end + 1, at + 1 + (text[at] == _QUOTE)
        at = closed = at + 1
        while roles[text[at]] == _PADS:
            at += 1
    if line == first and not roles[text[at]] & _STOPS:  # a bare cell, or one like `"A" LINE`
        at, end, quotes = opened, start, 0
        while at < closed or not roles[text[at]] & _STOPS:
            out[end], end, at, quotes = text[at], end + 1, at + 1, quotes + (text[at] == _QUOTE)
        if closed > opened and quotes % 2:
            return -1, end, line
    while end > start and out[end - 1] <= _BLANK:
        end -= 1
    while roles[text[at]] & _PADS and (roles[text[at + 1]] & _PADS or text[at + 1] == _LINE_FEED):
        at += 1
    return at if roles[text[at]] & _STOPS else -1, end, line
