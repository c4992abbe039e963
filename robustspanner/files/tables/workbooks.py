"""A sheet of an Excel workbook, as the table that saving it as text would give."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from robustspanner.errors import InputError, import_extra
from robustspanner.files.archives import members
from robustspanner.files.gis.wkt import is_wkt
from robustspanner.files.limits import check_expansion
from robustspanner.files.records import Records, choose_layer
from robustspanner.files.source import Options
from robustspanner.files.tables.numerals import is_number
from robustspanner.files.tables.point_tables import read_point_table

_MAX_ROWS = 1 << 20  # Excel's own limit
_BREAKS = re.compile(r"[\r\n\0]+")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def is_workbook(data: bytes) -> bool:
    return "xl/workbook.xml" in members(data)


def read_workbook_points(data: bytes, options: Options) -> Records:
    """A line of the table is a row of the sheet, with the same number."""
    openpyxl = import_extra("openpyxl", "excel")
    notes: list[str] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, and the like
            rows = _chosen_rows(openpyxl, data, options.layer, notes)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever damaged XML causes
        raise InputError(f"cannot read this Excel workbook: {error}") from None
    width = max(map(len, rows), default=0)
    check_expansion(len(data), width * len(rows), "save the sheet as CSV")
    commas = any(isinstance(cell, str) and "," in cell for row in rows for cell in row)
    writer = csv.writer(text := io.StringIO(), delimiter="\t", lineterminator="\n")
    for row in rows:
        cells = [_text(cell, options.decimal, commas) for cell in row]
        writer.writerow(cells + [""] * (width - len(cells)))
    records = read_point_table(text.getvalue(), replace(options, delimiter="\t"))
    return records._replace(notes=(*notes, *records.notes))


def _chosen_rows(
    openpyxl: Any, data: bytes, wanted: str | None, notes: list[str]
) -> list[list[Any]]:
    def sheets(*, results: bool) -> dict[str, Any]:
        book = openpyxl.load_workbook(io.BytesIO(data), True, data_only=results, keep_links=False)
        return {sheet.title: sheet for sheet in book.worksheets}

    found = sheets(results=True)
    shown = [name for name, sheet in found.items() if sheet.sheet_state == "visible"]
    filled = [name for name in shown if any(map(_may_be_point, _rows(found[name], len(data))))]
    filled = filled or [name for name in shown if any(_rows(found[name], len(data)))]
    name = choose_layer(list(found), filled or shown[:1], wanted, "sheet", notes)
    rows = list(_rows(found[name], len(data)))
    if not all(rows):  # a row is not blank if it has formulas that were never worked out
        formulas = _rows(sheets(results=False)[name], len(data))
        rows = [row or written for row, written in zip(rows, formulas, strict=True)]
    return rows


def _rows(sheet: Any, packed: int) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # some programs state too few rows
    cells = 0
    for number, row in enumerate(map(list, sheet.iter_rows(values_only=True)), 1):
        if number > _MAX_ROWS:
            raise InputError(f"the sheet has more rows than the limit of {_MAX_ROWS:,}")
        check_expansion(packed, cells := cells + len(row), "save the sheet as CSV")
        while row and row[-1] is None:
            row.pop()
        yield row


def _may_be_point(row: list[Any]) -> bool:
    """A sheet of notes has no such row."""
    return any(map(is_wkt, row)) or sum(is_number(str(cell).strip()) for cell in row) > 1


def _text(cell: Any, decimal: str | None, commas: bool) -> str:
    """The number 1.234 must not pass for thousands, whatever the cells of text are like."""
    if not isinstance(cell, float):
        return "" if cell is None else _BREAKS.sub(" ", str(cell))
    numeral = repr(cell).removesuffix(".0")
    if decimal:
        return numeral.replace(".", decimal)
    return numeral + "0" if commas and _LIKE_THOUSANDS.fullmatch(numeral) else numeral
