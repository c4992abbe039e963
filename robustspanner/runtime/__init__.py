"""Runs kernels: interpreted or compiled, on threads, with progress.

In: a plain function over flat arrays. Out: its effect. Also the sorts and the heap that kernels
share. Knows no geometry.
"""

from robustspanner.runtime.execution import (
    CHUNK,
    COMPILE_FROM,
    Bytes,
    Counts,
    Indices,
    Kernel,
    bind,
    read_only,
    sweep,
    thread_count,
)
from robustspanner.runtime.heap import Heap, new_heap, pop, push
from robustspanner.runtime.pairs import (
    Keys,
    pack,
    sorted_in_place,
    sorted_keys,
    sorted_pairs,
    undirected_keys,
    unpack,
)
from robustspanner.runtime.progress import showing_progress, shown, tracked
from robustspanner.runtime.sorting import merge_sorter

__all__ = [
    "CHUNK",
    "COMPILE_FROM",
    "Bytes",
    "Counts",
    "Heap",
    "Indices",
    "Kernel",
    "Keys",
    "bind",
    "merge_sorter",
    "new_heap",
    "pack",
    "pop",
    "push",
    "read_only",
    "showing_progress",
    "shown",
    "sorted_in_place",
    "sorted_keys",
    "sorted_pairs",
    "sweep",
    "thread_count",
    "tracked",
    "undirected_keys",
    "unpack",
]
