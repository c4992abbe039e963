"""A sign for each row of whole arrays: the filter in NumPy, then Python's integers."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.coordinates import Doubles
from predicates.filters import LARGEST_NORM, SMALLEST_NORM, norm
from predicates.rationals import Pair, rational
from predicates.subnormals import fit_doubles

Signs: TypeAlias = NDArray[np.int8]
Polynomial: TypeAlias = Callable[..., Doubles]  # or of objects, if it is given those

_BLOCK = 1 << 13  # rows whose temporaries stay in the cache


def any_holds_rows(*points: object) -> bool:
    return any(getattr(point, "ndim", 1) > 1 for point in points)


def unwrapped(point: Pair) -> Pair:
    """A pair of Python's own floats, which compute faster than NumPy's, if that loses nothing."""
    return point.tolist() if type(point) is np.ndarray and point.dtype == np.float64 else point


def signs(polynomial: Polynomial, bound: Callable[..., float], *points: Pair | ArrayLike) -> Signs:
    """The sign for the vectors from the first points to the others. Shapes are broadcast."""
    arrays = [_as_array(point) for point in points]
    if any(array.shape[-1:] != (2,) for array in arrays):
        raise ValueError(f"points must have shape (..., 2), not {[a.shape for a in arrays]}")
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    doubles = all(fit_doubles(array) and np.isfinite(array).all() for array in arrays)
    rows = [np.broadcast_to(array, shape).reshape(-1, 2) for array in arrays]
    found = np.zeros(len(rows[0]), np.int8)
    for start in range(0, len(found), _BLOCK):
        block = [array[start : start + _BLOCK] for array in rows]
        out = found[start : start + _BLOCK]
        unsure = np.arange(len(out))
        if doubles:
            values = np.array([array.T for array in block], np.float64)
            out[:] = _filtered(polynomial, bound, values)
            unsure = np.flatnonzero(out == 0)
            exact = _as_integers(values[:, :, unsure])
        else:
            exact = _as_rationals(block, start)
        value = polynomial(*(exact[1:] - exact[0]))
        out[unsure] = (value > 0).astype(np.int8) - (value < 0)
    return found.reshape(shape[:-1])


def _as_array(point: Pair | ArrayLike) -> NDArray[np.generic]:
    if np.ma.is_masked(point):
        raise ValueError("a coordinate is masked")
    if hasattr(point, "ndim") and not hasattr(point, "dtype"):
        raise TypeError(
            f"pass an array, not a {type(point).__name__}, whose columns may be rounded"
        )
    if hasattr(point, "ndim"):
        return np.asarray(point)
    objects = np.array(point, object)  # NumPy's own choice of a type could round
    plain = all(type(v) is float or (type(v) is int and abs(v) < 2**53) for v in objects.flat)
    return objects.astype(np.float64) if plain else objects


def _filtered(polynomial: Polynomial, bound: Callable[..., float], values: Doubles) -> Doubles:
    """Zero where the sign is not proved."""
    with np.errstate(all="ignore"):
        vectors = values[1:] - values[0]
        value, norms = polynomial(*vectors), np.array([norm(vector) for vector in vectors])
        in_range = (norms.min(axis=0) >= SMALLEST_NORM) & (norms.sum(axis=0) <= LARGEST_NORM)
        return np.where(in_range & (abs(value) > bound(*norms)), np.sign(value), 0)


def _as_integers(values: Doubles) -> NDArray[np.object_]:
    """Each row's doubles, times the one power of two that makes them whole."""
    fractions, exponents = np.frexp(values)
    shifts = exponents - exponents.min(axis=(0, 1), initial=0)
    return np.asarray(
        (fractions * 2.0**53).astype(np.int64).astype(object) << shifts.astype(object)
    )


def _as_rationals(block: list[NDArray[np.generic]], start: int) -> NDArray[np.object_]:
    exact = np.empty((len(block), 2, len(block[0])), object)
    for k, array in enumerate(block):
        for row, (x, y) in enumerate(array):
            try:
                exact[k, :, row] = rational(x), rational(y)
            except (ValueError, TypeError) as error:
                raise type(error)(f"row {start + row}: {error}") from None
    return exact
