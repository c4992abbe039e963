"""Some libraries leave the processor flushing subnormal numbers to zero, for speed.

The filters do not mind, and neither do coordinates of at least TINY, whose differences are never
subnormal. Smaller ones must then be read from their bits, and left to gmpy2.
"""

from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

TINY = 2.0**-900

_SUBNORMAL = np.uint64(2).view(np.float64).item()


def flushing() -> bool:
    return _SUBNORMAL * 1.5 == 0


def at_risk(floats: NDArray[np.floating]) -> bool:
    """Whether arithmetic on these floats, or widening them to doubles, may go wrong just now."""
    if not flushing() or floats.itemsize > 8:
        return False
    floats = floats.astype(floats.dtype.newbyteorder("="))
    smallest = max(TINY, float(np.finfo(floats.dtype).smallest_normal))
    return bool(((floats.view(f"u{floats.itemsize}") << 1 != 0) & (abs(floats) < smallest)).any())


def fit_doubles(array: NDArray[Any]) -> bool:
    """Whether these are numbers that can be widened to doubles with no change."""
    if array.dtype.kind in "iu":
        return max(int(array.max(initial=0)), -int(array.min(initial=0))) <= 2**53
    return array.dtype.kind == "f" and array.itemsize <= 8 and not at_risk(array)


def from_bits(value: float | np.float32) -> mpq:
    """A subnormal float or a zero, exactly, with no floating-point operation."""
    stored = np.array(value)
    kind, bits = np.finfo(stored.dtype), int(stored.view(f"u{stored.itemsize}"))
    size = mpq(bits % 2**kind.nmant, 2 ** (kind.nmant - kind.minexp))
    return -size if bits >> kind.bits - 1 else size
