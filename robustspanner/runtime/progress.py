"""Progress bars, which only the command line turns on, and only on a terminal."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

_wanted: ContextVar[bool] = ContextVar("progress", default=False)


@contextmanager
def showing_progress() -> Iterator[None]:
    token = _wanted.set(True)
    try:
        yield
    finally:
        _wanted.reset(token)


def on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def shown() -> bool:
    return _wanted.get() and on_terminal()


def tracked(items: Iterable[Item], total: int, label: str) -> Iterable[Item]:
    if total < 8 or not shown():
        return items
    from tqdm import tqdm

    bar: Iterable[Item] = tqdm(
        items,
        desc=label.strip("_").replace("_", " "),
        total=total,
        leave=False,
        bar_format="{desc:<22}{percentage:3.0f}%|{bar}| {remaining} left",
    )
    return bar
