"""Triangle's `.ele`: three counts, then a line for each triangle with its number and its nodes."""

import io
import warnings
from itertools import islice

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.numbered import WHOLE, counts, node_numbers, numbered_lines
from robustspanner.points import Rows


def looks_like_elements(text: str) -> bool:
    """Bare triples never go on to a longer line."""
    head, first = (*(fields for _, fields in islice(numbered_lines(text[:4096]), 2)), [], [])[:2]
    fits = len(head) == 3 and all(map(WHOLE.fullmatch, head)) and head[1] in ("3", "6")
    return fits and len(first) == 1 + int(head[1]) + int(head[2])


def read_elements(text: str) -> Rows:
    """Each triangle's number and corners, as they are written."""
    rows = numbered_lines(text)
    line, count, nodes, attributes = counts(rows, (0, 3, 0), "triangles, 3, attributes")
    if nodes not in (3, 6):
        raise InputError(f"line {line}: a triangle has 3 or 6 nodes, not {nodes}")
    width = 1 + nodes + attributes
    table = _in_bulk(text, line, width) if count else None
    if table is None:
        table = np.array([_numbers(*row, width) for row in rows], np.intp).reshape(-1, 4)
    if len(table) != count:
        raise InputError(f"line {line}: {count} triangles are announced, but {len(table)} follow")
    return table[:, :4]


def _in_bulk(text: str, skipped: int, width: int) -> Rows | None:
    """None if a line needs a closer look."""
    try:
        with warnings.catch_warnings(action="ignore"):  # that no lines follow
            table = np.loadtxt(io.StringIO(text, newline=None), np.intp, skiprows=skipped, ndmin=2)
    except ValueError:
        return None
    return table if table.shape[1] == width and table.min(initial=0) >= 0 else None


def _numbers(line: int, fields: list[str], width: int) -> list[int]:
    if len(fields) != width:
        raise InputError(f"line {line}: found {len(fields)} fields, not the {width} announced")
    return node_numbers(line, fields[:4])
