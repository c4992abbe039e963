"""Progress bars, which only the command line turns on, and only on a terminal."""

import sys
from collections.abc import Iterable
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

wanted: ContextVar[bool] = ContextVar("progress", default=False)


def on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def shown() -> bool:
    return wanted.get() and on_terminal()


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
