"""Hints to the processor and the compiler. They change no result, and interpreted do nothing."""

from predicates.signs import Points
from robustspanner.runtime.signatures import Bytes, Flags, Indices, Kernel

HOT: set[Kernel] = set()


def prefetch(items: Points | Indices | Bytes | Flags, index: int) -> None:
    """Start to bring this item into the cache. The index may be out of range."""


def hot(kernel: Kernel) -> Kernel:
    """Have it compiled a second time, for `plain` points, whose filters test less."""
    HOT.add(kernel)
    return kernel
