"""Compiles a kernel and what it calls with Numba, through a disk cache that is never stale.

Numba's cache notices a change to the kernel's own file only. So the name that a kernel is
cached under includes a digest of every source file and constant that it can reach.
"""

import functools
import gc
import hashlib
import inspect
import sys
import threading
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.core import event
from numba.extending import register_jitable

import predicates.compiled
from robustspanner.runtime.cache import Cache
from robustspanner.runtime.progress import on_terminal

_PREDICATE_SOURCES = sorted(Path(predicates.__file__).parent.glob("*.py"))
_registered: set[FunctionType] = set()
_lock = threading.Lock()


@functools.cache
def compile_kernel(kernel: Any) -> Any:
    """A function that compiles, or loads, on its first call. None if Numba is switched off."""
    if numba.config.DISABLE_JIT:
        return None
    functions, constants = _reachable(kernel)
    with _lock:
        for function in functions - _registered - {kernel}:
            register_jitable(forceinline=True)(function)
            _registered.add(function)
    files = sorted({Path(inspect.getfile(function)) for function in functions})
    digests = _digest(Path(__file__), *_PREDICATE_SOURCES), _digest(*files, repr(sorted(constants)))
    named = FunctionType(kernel.__code__, kernel.__globals__, closure=kernel.__closure__)
    named.__qualname__ = f"{kernel.__name__}_{''.join(digests)}"
    # Kernels allocate nothing, so they can do without reference counting (_nrt), which would
    # otherwise cost more than the predicates do.
    compiled = numba.njit(named, nogil=True, _nrt=False, error_model="numpy")
    with suppress(RuntimeError):  # neither the package's folder nor the user's cache is writable
        compiled._cache = Cache(named)  # noqa: SLF001
    return compiled


@functools.cache
def is_cached(kernel: Any) -> bool:
    cache = getattr(compile_kernel(kernel), "_cache", None)
    return isinstance(cache, Cache) and not cache.is_empty()


@functools.cache
def _digest(*parts: Path | str) -> str:
    texts = (part.read_bytes() if isinstance(part, Path) else part.encode() for part in parts)
    return hashlib.sha256(b"".join(texts)).hexdigest()[:8]


def _reachable(kernel: FunctionType) -> tuple[set[FunctionType], set[str]]:
    """The functions that `kernel` calls by name, outside `predicates`, and their constants."""
    functions, constants, pending = {kernel}, set(), [kernel]
    while pending:
        caller = pending.pop()
        known = inspect.getclosurevars(caller)
        for name, value in {**known.globals, **known.nonlocals}.items():
            if isinstance(value, int | float):
                constants.add(f"{name}={value}")
            elif (
                isinstance(value, FunctionType)
                and value not in functions
                and not value.__module__.startswith("predicates.")
            ):
                functions.add(value)
                pending.append(value)
    return functions, constants


class _Compilations(event.Listener):  # type: ignore[misc]
    """Explains the wait, once, and pauses the garbage collector, which would add a sixth to it."""

    explained, paused_for = False, None

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        if not str(dispatcher.py_func.__module__).startswith("robustspanner."):
            return
        if gc.isenabled():
            self.paused_for = dispatcher
            gc.disable()
        if not self.explained and on_terminal():
            self.explained = True
            print("robustspanner: compiling; this happens once", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"] is self.paused_for:
            self.paused_for = None
            gc.enable()


event.register("numba:compile", _Compilations())
