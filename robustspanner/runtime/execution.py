"""Runs a kernel: as machine code, or interpreted on gmpy2 numbers.

A *kernel* is a plain function over flat arrays that allocates nothing and asks
`predicates.indexed` about sites. Its callers pass `Coordinates` and NumPy arrays.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from itertools import accumulate
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.callback import PYTHON_TABLE
from predicates.coordinates import Coordinates
from robustspanner.runtime.library import FAILED, REFUSED, find_entry
from robustspanner.runtime.progress import tracked
from robustspanner.runtime.signatures import Bytes, Counts, Flags, Kernel, signature
from robustspanner.runtime.threads import each, on_threads, thread_count

Array = TypeVar("Array", bound=NDArray[np.generic])
Result = TypeVar("Result")

CHUNK = 1 << 16  # items between returns to Python, which is where Ctrl-C is noticed
BLOCK = 1 << 18  # the same for light work, so that threads seldom meet at the GIL

_compiled = ContextVar("compiled", default=not os.environ.get("ROBUSTSPANNER_INTERPRET"))


@contextmanager
def forced(*, compiled: bool) -> Iterator[None]:
    """Run every kernel one way, so that the two can be compared."""
    token = _compiled.set(compiled)
    try:
        yield
    finally:
        _compiled.reset(token)


def call(kernel: Kernel, *arguments: object) -> int:
    """Run a kernel once. The result is its integer or its truth value, or 0 if it has neither."""
    entry = find_entry(kernel) if _compiled.get() else None
    if entry is None:
        return _interpret(kernel, arguments)
    first = arguments[0]  # points, if a kernel takes any
    packed = (first.packed(), *arguments[1:]) if type(first) is Coordinates else arguments
    result = entry(PYTHON_TABLE, packed)
    if result > REFUSED:
        return result
    if result == FAILED:
        name = kernel.__name__
        raise AssertionError(f"an assertion failed in {name}; please report these points")
    if any(map(_holds_objects, arguments)):  # lengths beyond the range of doubles
        return _interpret(kernel, arguments)
    raise TypeError(
        f"{kernel.__name__} takes flat, contiguous arrays, {signature(kernel)}, "
        f"and was given {_described(packed)}"
    )


def sweep(kernel: Kernel, count: int, *arguments: object, shared: bool = False) -> None:
    """Call ``kernel(*arguments, start, stop)`` on chunks that cover range(count).

    They come in order, unless they are `shared` among the threads, who get smaller ones if there
    would be few.
    """
    size = CHUNK // 8 if shared and count < 4 * CHUNK and thread_count() > 1 else CHUNK
    if count <= size:
        if count:
            call(kernel, *arguments, 0, count)
        return

    def run(start: int) -> None:
        call(kernel, *arguments, start, min(start + size, count))

    starts = range(0, count, size)
    with nullcontext() if shared else on_threads(1):
        each(run, tracked(starts, len(starts), kernel.__name__))


def by_blocks(function: Callable[[slice], Result], count: int) -> list[Result]:
    """Its result for each block of range(count), in order. The threads share them."""
    if count <= BLOCK:
        return [function(slice(0, count))]
    results, starts = dict[int, Result](), range(0, count, BLOCK)
    each(lambda k: results.__setitem__(k, function(slice(k, min(k + BLOCK, count)))), starts)
    return [results[start] for start in starts]


def places_where(items: Bytes | Flags, test: Callable[..., Flags] = np.asarray) -> Counts:
    """``test(items).nonzero()``, with no temporary as long as the items."""
    if len(items) <= BLOCK:
        return test(items).nonzero()[0]
    return np.concatenate(by_blocks(lambda at: at.start + test(items[at]).nonzero()[0], len(items)))


def sweep_marked(kernel: Kernel, marked: Flags, *arguments: object) -> None:
    """A shared `sweep` that lists what is marked: ``kernel(*arguments, place, start, stop)``.

    `place` is how many are marked before the chunk.
    """
    chunks = [(start, min(start + CHUNK, len(marked))) for start in range(0, len(marked), CHUNK)]
    places = [0, *accumulate(int(np.count_nonzero(marked[a:b])) for a, b in chunks[:-1])]
    each(lambda k: call(kernel, *arguments, places[k], *chunks[k]), range(len(chunks)))


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _holds_objects(value: object) -> bool:
    if isinstance(value, tuple):
        return any(map(_holds_objects, value))
    return isinstance(value, np.ndarray) and value.dtype.hasobject


def _described(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_described, value))})"
    if isinstance(value, np.ndarray):
        return f"{value.dtype} of shape {value.shape} and strides {value.strides}"
    return type(value).__name__


def _interpret(kernel: Kernel, arguments: tuple[object, ...]) -> int:
    return int(kernel(*map(_interpreted, arguments)) or 0)


def _interpreted(value: object) -> object:
    if isinstance(value, Coordinates):
        return value.exact
    if isinstance(value, np.ndarray) and value.dtype != np.object_:
        return value.data  # a memoryview gives Python integers, which never wrap around
    if isinstance(value, tuple) and hasattr(value, "_make"):
        return value._make(map(_interpreted, value))
    return value
