"""A sheet of an Excel workbook, as the table that saving it as text would give."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from types import ModuleType
from typing import TYPE_CHECKING

from robustspanner.errors import InputError, import_extra
from robustspanner.files.archives import check_xml_members, members
from robustspanner.files.gis.wkt import is_wkt
from robustspanner.files.limits import Allowance
from robustspanner.files.records import Records, choose_layer
from robustspanner.files.source import Options
from robustspanner.files.tables.numerals import is_number
from robustspanner.files.tables.point_tables import read_point_table

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet as Sheet

_MAX_ROWS = 1 << 20  # Excel's own limit
_BREAKS = re.compile(r"[\r\n\0]+")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_PADDED = re.compile(r"(0+)(?:\.(0+))?")  # a number format
_ADVICE = "save the sheet as CSV"


class _Numeral(str):
    """A number as its format pads it, such as 007."""


def is_workbook(data: bytes) -> bool:
    return "xl/workbook.xml" in members(data)


def read_workbook_points(data: bytes, options: Options) -> Records:
    """A line of the table is a row of the sheet, with the same number."""
    openpyxl = import_extra("openpyxl", "excel")
    notes: list[str] = []
    check_xml_members(data)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, and the like
            rows = _chosen_rows(openpyxl, data, options, notes)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever damaged XML causes
        raise InputError(f"cannot read this Excel workbook: {error}") from None
    width = max(map(len, rows), default=0)
    Allowance(len(data), advice=_ADVICE).spend(width * len(rows))
    commas = any(isinstance(cell, str) and "," in cell for row in rows for cell in row)
    writer = csv.writer(text := io.StringIO(), delimiter="\t", lineterminator="\n")
    for row in rows:
        cells = [_text(cell, options.decimal, commas) for cell in row]
        writer.writerow(cells + [""] * (width - len(cells)))

    def shown(line: int, k: int) -> str:
        return _text(rows[line - 1][k], None, False).strip() if k < len(rows[line - 1]) else ""

    records = read_point_table(text.getvalue(), replace(options, delimiter="\t"), shown=shown)
    return records._replace(notes=(*notes, *records.notes))


def _chosen_rows(
    openpyxl: ModuleType, data: bytes, options: Options, notes: list[str]
) -> list[list[object]]:
    def sheets(*, results: bool) -> dict[str, "Sheet"]:
        book = openpyxl.load_workbook(io.BytesIO(data), True, data_only=results, keep_links=False)
        return {sheet.title: sheet for sheet in book.worksheets}

    found = sheets(results=True)
    shown = [name for name, sheet in found.items() if sheet.sheet_state == "visible"]
    filled = [name for name in shown if any(map(_may_be_point, _rows(found[name], len(data))))]
    filled = filled or [name for name in shown if any(_rows(found[name], len(data)))]
    name = choose_layer(list(found), filled or shown[:1], options.layer, "sheet", notes)
    rows = list(_rows(found[name], len(data), padded=options.id is not None))
    if not all(rows):  # a row is not blank if it has formulas that were never worked out
        formulas = _rows(sheets(results=False)[name], len(data))
        rows = [row or written for row, written in zip(rows, formulas, strict=True)]
    return rows


def _rows(sheet: "Sheet", packed: int, padded: bool = False) -> Iterator[list[object]]:
    """A string is stored once, however many cells hold it, so the cells are what is counted."""
    sheet.reset_dimensions()  # some programs state too few rows
    allowance = Allowance(packed, advice=_ADVICE)
    for number, cells in enumerate(sheet.iter_rows(values_only=not padded), 1):
        if number > _MAX_ROWS:
            raise InputError(f"the sheet has more rows than the limit of {_MAX_ROWS:,}")
        row = list(map(_with_zeros, cells) if padded else cells)
        allowance.spend(len(row) + sum(len(cell) for cell in row if isinstance(cell, str)))
        while row and row[-1] is None:
            row.pop()
        yield row


def _with_zeros(cell: "ReadOnlyCell") -> object:
    """A format that would round the number is not applied."""
    with suppress(LookupError):  # a style that does not exist
        if type(cell.value) in (int, float) and (form := _PADDED.fullmatch(cell.number_format)):
            numeral = f"{Decimal(repr(cell.value)):0{len(form[0])}.{len(form[2] or '')}f}"
            if Decimal(numeral) == Decimal(repr(cell.value)):
                return _Numeral(numeral)
    return cell.value


def _may_be_point(row: list[object]) -> bool:
    """A sheet of notes has no such row."""
    return any(map(is_wkt, row)) or sum(is_number(str(cell).strip()) for cell in row) > 1


def _text(cell: object, decimal: str | None, commas: bool) -> str:
    """The number 1.234 must not pass for thousands, whatever the cells of text are like."""
    if not isinstance(cell, float | _Numeral):
        return "" if cell is None else _BREAKS.sub(" ", str(cell))
    numeral = cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
    if decimal:
        return numeral.replace(".", decimal)
    return numeral + "0" if commas and _LIKE_THOUSANDS.fullmatch(numeral) else numeral
