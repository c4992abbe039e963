"""Many decimal numerals at once, as integers over one power of ten.

This is the quick way to what `predicates.rationals.rational` defines. A numeral that is unusual,
or far larger or finer than the rest, is *odd*: its row is left to that function.
"""

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from predicates.coordinates import GRID_BITS, Coordinates
from predicates.grids import LIMB_BITS, from_limbs, in_frame
from predicates.rationals import gather
from robustspanner.runtime import Bytes, Counts, call, in_parallel, sweep

BULK_FROM = 200  # rows: fewer are read sooner one by one

_UPPER_LIMIT = 1 << (GRID_BITS - LIMB_BITS)
_LOWER_MASK = (1 << LIMB_BITS) - 1
_DIGITS = 31  # that always fit
_UNCARRIED = 17  # digits that one word holds, with room for the next
_ZERO_POWER = 999  # zero is a multiple of any unit
_ODD = 1 << 20  # in place of a power
_END, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _E, _CAPITAL_E = b"\0+-.09eE"


def parse_columns(xs: Sequence[str], ys: Sequence[str]) -> Coordinates | None:
    x_text, y_text = (("\0".join(cells) + "\0").encode(errors="replace") for cells in (xs, ys))
    return parse_numerals(x_text, y_text, len(xs))


def parse_numerals(xs: bytes, ys: bytes, count: int) -> Coordinates | None:
    """Each column is `count` numerals with a NUL after each; or else this gives None."""
    uppers, lowers, powers = parts = np.empty((3, 2, count), np.int64)

    def scan(axis: int) -> bool:
        text = np.frombuffer((xs, ys)[axis], np.uint8)
        return bool(len(text) and text[-1] == _END and call(_scan, text, *parts[:, axis]))

    if not all(in_parallel(scan, (0, 1))):
        return None
    least = _common_power(uppers.T, lowers.T, powers.T)
    sweep(_rescale, 2 * count, *parts.reshape(3, -1), least, shared=True)
    odd = np.flatnonzero(powers.max(axis=0) == _ODD)
    if 2 * len(odd) > count:
        return None
    points = from_limbs(uppers.T, lowers.T, unit=mpq(10) ** least)
    if len(odd):
        try:
            exact = gather(*zip(_picked(xs, odd), _picked(ys, odd), strict=True))
        except ValueError:
            return None
        points.put(odd, in_frame(exact, points.origin, points.unit))
    return points


def _picked(column: bytes, rows: Counts) -> list[str]:
    starts = np.append(0, np.flatnonzero(np.frombuffer(column, np.uint8) == _END) + 1)
    return [column[starts[row] : starts[row + 1] - 1].decode() for row in rows.tolist()]


def _common_power(upper: Counts, lower: Counts, power: Counts) -> int:
    """The least power that leaves room for numbers a little above the usual size."""
    sample = np.arange(0, power.size, power.size // 1000 | 1)
    at = np.divmod(sample[power.flat[sample] < _ZERO_POWER], 2)
    sizes = np.log10(abs(upper[at] * 2.0**LIMB_BITS + lower[at])) + power[at]
    usual = np.sort(sizes)[int((len(sizes) - 1) * 0.7)] if len(sizes) else 0
    return int(power.min(where=power >= usual + 1 - _DIGITS, initial=max(0, int(usual))))


def _carried(upper: int, lower: int) -> tuple[int, int]:
    return upper + (lower >> LIMB_BITS), lower & _LOWER_MASK


def _read_sign(text: Bytes, at: int) -> tuple[int, int]:
    if text[at] == _MINUS:
        return -1, at + 1
    return 1, at + 1 if text[at] == _PLUS else at


def _read_numeral(text: Bytes, at: int) -> tuple[int, int, int, int]:
    """Its two limbs, its power of ten, and where reading stopped."""
    sign, at = _read_sign(text, at)
    upper = lower = digits = power = in_fraction = 0
    while _ZERO <= text[at] <= _NINE or (text[at] == _POINT and not in_fraction):
        if text[at] == _POINT:
            in_fraction = 1
        else:
            upper, lower = 10 * upper, 10 * lower + sign * (text[at] - _ZERO)
            digits, power = digits + 1, power - in_fraction
            if digits > _UNCARRIED:
                upper, lower = _carried(upper, lower)
                if abs(upper) >= _UPPER_LIMIT or digits > _ZERO_POWER:
                    return 0, 0, _ODD, at
        at += 1
    upper, lower = _carried(upper, lower)
    if text[at] == _E or text[at] == _CAPITAL_E:
        sign, at = _read_sign(text, at + 1)
        exponent, begin = 0, at
        while _ZERO <= text[at] <= _NINE and at - begin < 3:
            exponent, at = 10 * exponent + text[at] - _ZERO, at + 1
        power, digits = power + sign * exponent, digits if at > begin else 0
    return upper, lower, _ODD if not digits else power if upper or lower else _ZERO_POWER, at


def _scan(text: Bytes, uppers: Counts, lowers: Counts, powers: Counts) -> bool:
    at = 0
    for k in range(len(powers)):
        if at == len(text):
            return False
        uppers[k], lowers[k], powers[k], at = _read_numeral(text, at)
        while text[at] != _END:
            powers[k], at = _ODD, at + 1
        at += 1
    return at == len(text)


def _rescale(
    uppers: Counts, lowers: Counts, powers: Counts, least: int, start: int, stop: int
) -> None:
    for k in range(start, stop):
        upper, lower, steps = uppers[k], lowers[k], powers[k] - least
        while steps > 0 and (upper or lower) and abs(upper) < _UPPER_LIMIT:
            upper, lower = _carried(10 * upper, 10 * lower)
            steps -= 1
        if steps < 0 or abs(upper) >= _UPPER_LIMIT:
            powers[k] = _ODD
        else:
            uppers[k], lowers[k] = upper, lower
