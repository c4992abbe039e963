"""What looks like a number; and decimal commas and digit grouping, settled for a whole table."""

import re
from collections.abc import Callable, Iterable, Sequence

from robustspanner.errors import InputError
from robustspanner.files.tables.splitting import texts
from robustspanner.points import Locator

_SPACERS = " '’\u00a0\u202f"
_NUMBER = re.compile(rf"[-+−]?[.,]?\d([\d.,/]|[{_SPACERS}]\d{{3}})*([eEdD][-+]?\d+)?(?<![.,])\.?")
_STARTS_AS_VALUE = re.compile(
    r"[-+−]?([.,]?\d|(nan|inf|infinity|na|n/a|null|none)$)|#[A-Z#]|(multi)?point ?(z|m|zm)? ?\("
    r"|srid=",
    re.I,
)
_UNIT = re.compile(r"(?<=\d) ?([kcm]?m|ft|%|°C?)$")
_NOT_THOUSANDS = re.compile(rb",(?!\d{3}\0)")


def _grammar(decimal: str) -> re.Pattern[str]:
    group = _SPACERS + ("," if decimal == "." else ".")
    whole = rf"(\d*|[1-9]\d{{0,2}}([{group}]\d{{3}})+)"
    return re.compile(rf"[-+−]?{whole}([{decimal}]\d*)?([eEdD][-+]?\d+)?")


_GRAMMARS = {decimal: _grammar(decimal) for decimal in ".,"}
_GROUPED = {m: re.compile(rb"(?:[-+]?(?:[1-9]\d{0,2}[%c]\d{3}|\d*)\0)*+" % ord(m)) for m in ".,"}


def is_number(cell: str) -> bool:
    """With either decimal mark."""
    return bool(_NUMBER.fullmatch(cell))


def might_be_value(cell: str) -> bool:
    """Even a damaged or missing one."""
    return bool(_STARTS_AS_VALUE.match(cell))


def with_decimal_points(
    columns: Sequence[bytes], decimal: str | None, delimiter: str, where: Locator
) -> list[bytes]:
    """Rewrite columns as plain numerals. What fits no reading is left to be refused."""
    marks = b"".join(column.translate(None, b"0123456789+-eE/") for column in columns)
    if (
        not decimal
        and delimiter == ";"
        and b"," in marks
        and b"." not in marks
        and b",," not in marks
    ):
        decimal = ","  # semicolons are used because commas are decimal
    if not marks.translate(None, b".\0") and b".." not in marks and decimal != ",":
        return list(columns)
    commas = not marks.translate(None, b",\0") and b",," not in marks and decimal != "."
    if commas and (decimal or any(map(_NOT_THOUSANDS.search, columns))):
        return [column.replace(b",", b".") for column in columns]
    cells = [list(map(str.strip, texts(column))) for column in columns]
    decimal = _decimal_mark(cells, decimal, b"," in marks, where)
    form = _GRAMMARS[decimal]
    plain = str.maketrans(dict.fromkeys(".," + _SPACERS) | {decimal: "."})
    return [
        "".join((c.translate(plain) if form.fullmatch(c) else c) + "\0" for c in column).encode()
        for column in cells
    ]


def check_other_columns(
    columns: Sequence[bytes],
    others: Callable[[bytes], Iterable[bytes]],
    delimiter: str,
    where: Locator,
) -> None:
    """Numerals such as 1.002 fit either mark. The `others` that hold a mark may show which."""
    for mark, rival in [(".", ","), (",", ".")][: 1 + (delimiter == ";")]:
        if not all(map(_GROUPED[mark].fullmatch, columns)):
            continue
        column = next((column for column in columns if mark.encode() in column), None)
        unread = (one for one in others(mark.encode()) if one not in columns) if column else ()
        if column is None or any(_decimals(one, mark, delimiter) for one in unread):
            continue
        for other in (*others(rival.encode()), *(others(b".") if delimiter == ";" else ())):
            if found := _decimals(other, rival, delimiter):
                row = column.count(0, 0, column.index(mark.encode()))
                raise InputError(
                    f"{where(row)}: {texts(column)[row]!r} could be a decimal or thousands, since "
                    f"another column has {found!r}; pass --decimal {rival} or --decimal {mark}"
                )


def _decimals(column: bytes, mark: str, delimiter: str) -> str | None:
    """A numeral that fits only this decimal mark, if the column is one of numbers."""
    cells = [_UNIT.sub("", cell) for cell in texts(column) if re.search(r"\d", cell)]
    if not all(map(_GRAMMARS[mark].fullmatch, cells)):
        return None
    usual, rival = (delimiter, mark) == (";", ","), _GRAMMARS[".,".replace(mark, "")]
    return next((c for c in cells if (usual and mark in c) or not rival.fullmatch(c)), None)


def _decimal_mark(columns: list[list[str]], given: str | None, commas: bool, where: Locator) -> str:
    """The mark that every numeral fits."""
    only: dict[str, tuple[int, str]] = {}  # the first numeral that fits this mark alone
    either = None
    for row, cells in enumerate(zip(*columns, strict=True)):
        for cell in cells:
            fits = [mark for mark, form in _GRAMMARS.items() if form.fullmatch(cell)]
            if len(fits) == 1:
                only.setdefault(fits[0], (row, cell))
            elif fits and "," in cell:
                either = either or (row, cell)
    if either and not only and not given:
        raise InputError(
            f"{where(either[0])}: the comma in {either[1]!r} could mark decimals or thousands; "
            "say which is the decimal mark with --decimal , or --decimal ."
        )
    mark = given or (next(iter(only), ".") if commas else ".")
    other = "," if mark == "." else "."
    if other in only:
        raise InputError(
            f"{where(only[other][0])}: {only[other][1]!r} is not a number with the decimal mark "
            f"{mark!r}; if {mark!r} groups digits throughout, pass --decimal {other}"
        )
    return mark
