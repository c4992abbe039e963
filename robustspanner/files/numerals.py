"""Decimal commas and digit grouping, settled for a whole table at once."""

import re

from robustspanner.errors import InputError
from robustspanner.points import Locator

_SPACERS = " '’\u00a0\u202f"


def _grammar(decimal: str) -> re.Pattern[str]:
    group = _SPACERS + ("," if decimal == "." else ".")
    whole = rf"(\d*|[1-9]\d{{0,2}}([{group}]\d{{3}})+)"
    return re.compile(rf"[-+−]?{whole}([{decimal}]\d*)?([eEdD][-+]?\d+)?")


_GRAMMARS = {decimal: _grammar(decimal) for decimal in ".,"}
_MARKED = re.compile(f"[.,{_SPACERS}]")


def with_decimal_points(
    xs: list[str], ys: list[str], decimal: str | None, delimiter: str, where: Locator
) -> tuple[list[str], list[str]]:
    """Rewrite both columns as plain numerals. What fits no reading is left to be refused."""
    joined = "".join(xs) + "".join(ys)
    if decimal != "," and not any(mark in joined for mark in "," + _SPACERS):
        return xs, ys
    marked = [
        (row, cell)
        for row, pair in enumerate(zip(xs, ys, strict=True))
        for cell in pair
        if _MARKED.search(cell) and any(form.fullmatch(cell) for form in _GRAMMARS.values())
    ]
    misfit = {
        mark: next((found for found in marked if not form.fullmatch(found[1])), None)
        for mark, form in _GRAMMARS.items()
    }
    if decimal is None and not any(misfit.values()) and "," in joined and marked:
        row, cell = next((found for found in marked if "," in found[1]), marked[0])
        if delimiter != ";" or "." in joined:  # semicolons are used because commas are decimal
            raise InputError(
                f"{where(row)}: the comma in {cell!r} could mark decimals or thousands; "
                "say which is the decimal mark with --decimal , or --decimal ."
            )
        decimal = ","
    decimal = decimal or (
        "," if misfit["."] and (not misfit[","] or misfit["."] < misfit[","]) else "."
    )
    if found := misfit[decimal]:
        raise InputError(
            f"{where(found[0])}: {found[1]!r} is not a number with the decimal mark "
            f"{decimal!r} that the file uses (see --decimal)"
        )
    form = _GRAMMARS[decimal]
    plain = str.maketrans(dict.fromkeys(".," + _SPACERS) | {decimal: "."})
    xs, ys = ([c.translate(plain) if form.fullmatch(c) else c for c in cells] for cells in (xs, ys))
    return xs, ys
