"""Runs kernels: as machine code or interpreted, on threads, with progress. Start at `execution`.

In: a plain function over flat arrays. Out: its effect. Also the sorts and the heap that kernels
share. Knows no geometry.
"""

from robustspanner.runtime import shadowed_predicates
from robustspanner.runtime.execution import (
    BLOCK,
    CHUNK,
    by_blocks,
    call,
    places_where,
    read_only,
    sweep,
    sweep_marked,
)
from robustspanner.runtime.heap import Heap, new_heap, pop, push
from robustspanner.runtime.hints import hot, prefetch
from robustspanner.runtime.pairs import (
    Keys,
    pack,
    sorted_keys,
    sorted_pairs,
    sorted_rows,
    undirected_keys,
    unpack,
)
from robustspanner.runtime.progress import showing_progress, shown, tracked
from robustspanner.runtime.signatures import Bytes, Counts, Doubles, Flags, Indices, Kernel
from robustspanner.runtime.sorting import merge_kernel, merge_sort
from robustspanner.runtime.threads import each, in_parallel, on_threads, thread_count
