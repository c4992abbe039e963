"""Compiles what has changed, on every core, and links it all."""

import gc
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import llvmlite.binding as llvm

from native.kernels import GROUPS
from native.linker import find_linker, link
from native.targets import Target
from robustspanner.runtime.object_cache import cached_code, object_code

_PARTS = {"cold stages": (None,), **GROUPS}


def build_library(target: Target, library: Path) -> None:
    linker = find_linker(target)  # first, since without one the rest is wasted
    cached = partial(cached_code, triple=target.triple, for_library=True)
    done = [list(map(cached, part)) for part in _PARTS.values()]
    stale = [name for name, codes in zip(_PARTS, done, strict=True) if not all(codes)]
    # Numba would optimise each function again at every level of calls. We do it once, at the end.
    os.environ.update(NUMBA_OPT="0", NUMBA_DISABLE_JIT="0")
    workers, fresh = min(os.cpu_count() or 1, 4), multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(workers, fresh, initializer=_prepare) as pool:
        done = [*filter(all, done), *pool.map(partial(_compiled, target.triple), stale)]
    code = link(linker, [code for codes in done for code in codes if code], library.name)
    written = library.with_name(f"{library.name}.{os.getpid()}")
    written.write_bytes(code)
    written.replace(library)  # a running program keeps the file that it has loaded


def _prepare() -> None:
    gc.disable()
    # LLVM would turn selections into branches, and ours are mostly coin tosses.
    llvm.set_option("", "-x86-cmov-converter=false")


def _compiled(triple: str, part: str) -> list[bytes | None]:
    return [object_code(kernel, triple, for_library=True) for kernel in _PARTS[part]]
