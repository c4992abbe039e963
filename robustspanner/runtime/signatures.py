"""A kernel's annotations are its signature."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Packed
from predicates.signs import Points

Kernel: TypeAlias = Callable[..., Any]
Indices: TypeAlias = NDArray[np.uint32]
Counts: TypeAlias = NDArray[np.int64]
Bytes: TypeAlias = NDArray[np.uint8]
Flags: TypeAlias = NDArray[np.bool_]
Doubles: TypeAlias = NDArray[np.float64]

# A dtype stands for a flat, contiguous array, and a tuple for a tuple of those kinds.
Kind: TypeAlias = "np.dtype[np.generic] | type | tuple[Kind, ...]"


def annotations(kernel: Kernel) -> list[object]:
    """Those of its parameters."""
    code = kernel.__code__
    return [kernel.__annotations__[name] for name in code.co_varnames[: code.co_argcount]]


def signature(kernel: Kernel) -> tuple[Kind, ...]:
    return tuple(map(kind_of, annotations(kernel)))


def members(annotation: object) -> Sequence[object]:
    """The annotations within that of a tuple, named or not. Others have none."""
    if annotation is Points:
        return members(Packed)
    if hasattr(annotation, "_fields"):
        return list(annotation.__annotations__.values())
    return get_args(annotation) if get_origin(annotation) is tuple else ()


def kind_of(annotation: object) -> Kind:
    if parts := members(annotation):
        return tuple(map(kind_of, parts))
    if annotation in (int, bool, float):
        return annotation
    while get_args(annotation):
        annotation = get_args(annotation)[-1]
    if not (isinstance(annotation, type) and issubclass(annotation, np.generic)):
        raise TypeError(f"a kernel cannot take {annotation}")
    return np.dtype(annotation)
