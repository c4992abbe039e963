"""Many decimal numerals at once, as integers over one power of ten.

This is the quick way to what `predicates.rationals.rational` defines. It gives up on anything
unusual, and on numbers that need more than 105 bits once they share a unit.
"""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import GRID_BITS, LOW_BITS, Coordinates
from robustspanner.runtime import Bytes, Counts, bind

_UPPER_LIMIT = 1 << (GRID_BITS - LOW_BITS)
_LOWER_MASK = (1 << LOW_BITS) - 1
_LARGEST_POWER = 999
_END, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _E, _CAPITAL_E = b"\n+-.09eE"


def parse_columns(xs: Sequence[str], ys: Sequence[str]) -> Coordinates | None:
    text = "\n".join(map(",".join, zip(xs, ys, strict=True))) + "\n"
    return (
        parse_lines(text.encode(), b",") if text.isascii() and text.count("\n") == len(xs) else None
    )


def parse_lines(lines: bytes, separator: bytes) -> Coordinates | None:
    """Each line is a numeral, the separator, a numeral and a line feed."""
    count = lines.count(b"\n")
    upper, lower, power = np.empty((3, 2 * count), np.int64)
    if not bind(_scan, count, np.frombuffer(lines, np.uint8), upper, lower, power)(ord(separator)):
        return None
    least = int(power.min())
    if not bind(_rescale, count, upper, lower, power)(least):
        return None
    return Coordinates.from_limbs(upper.reshape(-1, 2), lower.reshape(-1, 2), unit=mpq(10) ** least)


def _append_digit(upper: int, lower: int, digit: int) -> tuple[int, int]:
    lower = 10 * lower + digit
    return 10 * upper + (lower >> LOW_BITS), lower & _LOWER_MASK


def _read_sign(text: Bytes, at: int) -> tuple[int, int]:
    if text[at] == _MINUS:
        return -1, at + 1
    return 1, at + 1 if text[at] == _PLUS else at


def _scan(text: Bytes, uppers: Counts, lowers: Counts, powers: Counts, separator: int) -> bool:
    at = 0
    for k in range(len(powers)):
        sign, at = _read_sign(text, at)
        upper = lower = digits = power = in_fraction = 0
        while _ZERO <= text[at] <= _NINE or (text[at] == _POINT and not in_fraction):
            if text[at] == _POINT:
                in_fraction = 1
            else:
                upper, lower = _append_digit(upper, lower, sign * (text[at] - _ZERO))
                digits, power = digits + 1, power - in_fraction
                if abs(upper) >= _UPPER_LIMIT or digits > _LARGEST_POWER:
                    return False
            at += 1
        if text[at] == _E or text[at] == _CAPITAL_E:
            sign, at = _read_sign(text, at + 1)
            exponent, begin = 0, at
            while _ZERO <= text[at] <= _NINE and at - begin < 3:
                exponent, at = 10 * exponent + text[at] - _ZERO, at + 1
            if at == begin:
                return False
            power += sign * exponent
        if not digits or text[at] != (_END if k & 1 else separator):
            return False
        uppers[k], lowers[k], powers[k] = upper, lower, power if upper or lower else _LARGEST_POWER
        at += 1
    return True


def _rescale(uppers: Counts, lowers: Counts, powers: Counts, least: int) -> bool:
    for k in range(len(powers)):
        upper, lower = uppers[k], lowers[k]
        for _ in range(powers[k] - least if upper or lower else 0):
            upper, lower = _append_digit(upper, lower, 0)
            if abs(upper) >= _UPPER_LIMIT:
                return False
        uppers[k], lowers[k] = upper, lower
    return True
