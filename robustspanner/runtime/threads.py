"""How many threads share the work. A public call sets that, so no step below has to pass it on."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from itertools import islice
from operator import length_hint
from threading import Lock, Thread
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


def each(action: Callable[[Item], object], items: Iterable[Item]) -> None:
    """Act on them all, in any order. Each action has one thread, and otherwise our context.

    This thread works too, so it notices Ctrl-C, and then waits for nobody. No thread is kept, so a
    fork inherits no dead ones.
    """
    count = min(_count.get(), length_hint(items, _count.get()))
    if count < 2:
        for item in items:
            action(item)
        return
    rest, turn, faults = iter(items), Lock(), list[BaseException]()

    def work() -> None:
        _count.set(1)
        try:
            while not faults:
                with turn:
                    taken = list(islice(rest, 1))
                if not taken:
                    return
                action(taken[0])
        except BaseException as fault:
            faults.append(fault)

    others = [Thread(target=copy_context().run, args=[work]) for _ in range(count - 1)]
    try:
        for thread in others:
            thread.start()
        copy_context().run(work)
        for thread in others:
            if not faults:
                thread.join()
    except BaseException as fault:
        faults.append(fault)
    if faults:
        raise faults[0]


def in_parallel(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """As ``map``, by `each`, a few items at a time."""
    rest, results = iter(items), dict[int, Result]()
    while some := list(enumerate(islice(rest, _AHEAD * _count.get()))):
        each(lambda pair: results.__setitem__(pair[0], function(pair[1])), some)
        yield from map(results.pop, range(len(some)))
