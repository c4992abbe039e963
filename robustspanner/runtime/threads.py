"""How many threads share the work. A public call sets that, so no step below has to pass it on."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import TypeVar

import numpy as np

from robustspanner.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD = 4  # results for each thread, that may wait to be used

_count = ContextVar("threads", default=1)


@contextmanager
def on_threads(workers: int) -> Iterator[None]:
    """Interpret ``workers=`` as SciPy does: -1 is one for each core."""
    if not isinstance(workers, int | np.integer) or (workers < 1 and workers != -1):
        raise InputError(f"workers must be a positive integer, or -1 for all cores: {workers!r}")
    token = _count.set(_cores() if workers == -1 else int(workers))
    try:
        yield
    finally:
        _count.reset(token)


def thread_count() -> int:
    return _count.get()


def _cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """As ``map``. Each call has one thread, and otherwise the caller's context."""
    if _count.get() == 1 or len(items := list(items)) < 2:
        yield from map(function, items)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    context = copy_context()
    context.run(_count.set, 1)
    pool = ThreadPoolExecutor(_count.get())  # never kept, so a fork inherits no dead threads
    begun: deque[Future[Result]] = deque()
    try:
        for item in items:
            begun.append(pool.submit(context.copy().run, function, item))
            if len(begun) > _AHEAD * _count.get():
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()
    finally:
        pool.shutdown(wait=not begun, cancel_futures=True)  # Ctrl-C waits for nobody


def each(action: Callable[[Item], object], items: Iterable[Item]) -> None:
    """Act on them all, in any order."""
    for _ in in_parallel(action, items):
        pass
