"""Runs a kernel: interpreted on gmpy2 numbers until compiled code is worth its start-up.

A *kernel* is a plain function over flat arrays that allocates nothing and asks
`predicates.indexed` about sites. Its callers pass `Coordinates` and NumPy arrays.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from predicates.coordinates import Coordinates
from robustspanner.errors import InputError
from robustspanner.runtime.progress import tracked

Kernel: TypeAlias = Callable[..., Any]
Indices: TypeAlias = NDArray[np.uint32]
Counts: TypeAlias = NDArray[np.int64]
Bytes: TypeAlias = NDArray[np.uint8]
Array = TypeVar("Array", bound=NDArray[Any])

COMPILE_FROM = 3_000  # sites: interpreting this many takes as long as loading compiled code
CHUNK = 1 << 16  # items between returns to Python, which is where Ctrl-C is noticed

# Small calls are interpreted until they have cost what the alternative would: in seconds, loading
# Numba; and compiling one kernel, without predicates or with them.
_LOADING, _COMPILING = 0.4, (0.3, 1.5)

_forced: ContextVar[bool | None] = ContextVar("forced", default=None)
_loaded: dict[Kernel, Kernel | None] = {}
_seconds: dict[Kernel, float] = {}  # spent interpreting


@contextmanager
def forced(*, compiled: bool) -> Iterator[None]:
    """Run every kernel one way, whatever the size, so that the two can be compared."""
    token = _forced.set(compiled)
    try:
        yield
    finally:
        _forced.reset(token)


def bind(kernel: Kernel, size: int, *arguments: Any) -> Kernel:
    """Give `kernel` its first arguments, in the form that suits an input of `size` sites."""
    wanted = _forced.get()
    if wanted is None:
        wanted = kernel in _loaded or size >= COMPILE_FROM or _has_earned_it(kernel, arguments)
    if wanted and not _holds_objects(arguments):
        if kernel not in _loaded:
            from robustspanner.runtime.compiler import compile_kernel

            _loaded[kernel] = compile_kernel(kernel)
        if compiled := _loaded[kernel]:
            packed = [part.packed() if type(part) is Coordinates else part for part in arguments]
            return partial(compiled, *packed)
    return partial(_interpret, kernel, *map(_interpreted, arguments))


def _has_earned_it(kernel: Kernel, arguments: tuple[Any, ...]) -> bool:
    if kernel not in _seconds or sum(_seconds.copy().values()) < _LOADING:
        return False
    from robustspanner.runtime.compiler import is_cached

    return is_cached(kernel) or _seconds[kernel] > _COMPILING[Coordinates in map(type, arguments)]


def _interpret(kernel: Kernel, *arguments: Any) -> Any:
    start = time.thread_time()
    result = kernel(*arguments)
    _seconds[kernel] = _seconds.get(kernel, 0) + time.thread_time() - start
    return result


def sweep(kernel: Kernel, size: int, count: int, *arguments: Any, workers: int = 1) -> None:
    """Call ``kernel(*arguments, start, stop)`` on chunks that cover range(count)."""
    if not count:
        return
    bound = bind(kernel, size, *arguments)
    if count <= CHUNK:
        bound(0, count)
        return
    starts = range(0, count, CHUNK * max(1, count // max(size, 1)))

    def run(start: int) -> None:
        bound(start, min(start + starts.step, count))

    if workers == 1 or len(starts) < 2:
        for start in tracked(starts, len(starts), kernel.__name__):
            run(start)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(workers) as pool:  # never kept, so a fork inherits no dead threads
        for _ in tracked(pool.map(run, starts), len(starts), kernel.__name__):
            pass


def thread_count(workers: int) -> int:
    """Interpret ``workers=`` as SciPy does: -1 is one for each core."""
    if workers == -1:
        return os.cpu_count() or 1
    if not isinstance(workers, int | np.integer) or workers < 1:
        raise InputError(f"workers must be a positive integer, or -1 for all cores: {workers!r}")
    return int(workers)


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _holds_objects(values: tuple[Any, ...]) -> bool:
    for value in values:
        if (
            value.dtype.hasobject
            if type(value) is np.ndarray
            else (isinstance(value, tuple) and _holds_objects(value))
        ):
            return True
    return False


def _interpreted(value: Any) -> Any:
    if isinstance(value, Coordinates):
        return value.exact
    if isinstance(value, np.ndarray) and value.dtype != np.object_:
        return value.data  # a memoryview gives Python integers, which never wrap around
    if isinstance(value, tuple) and hasattr(value, "_make"):
        return value._make(map(_interpreted, value))
    return value
