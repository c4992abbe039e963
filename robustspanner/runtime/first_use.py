"""Compiles a kernel that the library lacks, and loads it with no linker."""

import functools
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec

from predicates.signs import Points
from robustspanner.runtime.library import LIBRARY, symbol
from robustspanner.runtime.object_cache import cached_code, object_code
from robustspanner.runtime.progress import on_terminal
from robustspanner.runtime.signatures import Kernel, annotations

_lock = threading.Lock()
_engines: list[object] = []  # each owns the memory of its code


def compiled_address(kernel: Kernel) -> int | None:
    """None if there is no compiler."""
    if not _has_numba():
        return None
    pool = ThreadPoolExecutor(1)  # Ctrl-C would leave Numba half imported, and never hits a thread
    try:
        return pool.submit(_load, kernel).result()
    finally:
        pool.shutdown(wait=False)


@functools.cache
def _has_numba() -> bool:
    if not (found := find_spec("numba") is not None):
        warnings.warn(
            f"robustspanner runs interpreted, and slowly: {LIBRARY} is missing or out of date. "
            "Install the package again, or install its extra 'numba' to compile on first use",
            RuntimeWarning,
            stacklevel=1,
        )
    return found


def _load(kernel: Kernel) -> int | None:
    with _lock:
        import llvmlite.binding as llvm

        triple = llvm.get_process_triple()
        parts = [None, kernel] if Points in annotations(kernel) else [kernel]
        if not all(cached_code(part, triple) for part in parts):
            import numba

            if numba.config.DISABLE_JIT:
                return None
            _explain_the_wait()
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        machine = llvm.Target.from_triple(triple).create_target_machine()
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        for part in parts:
            engine.add_object_file(llvm.ObjectFileRef.from_data(_code(part, triple)))
        engine.finalize_object()
        _engines.append(engine)
        address: int = engine.get_function_address(symbol(kernel))
        return address


_code = functools.cache(object_code)


@functools.cache
def _explain_the_wait() -> None:
    excuse = LIBRARY.with_name("no_library.txt")  # left by the build
    reason = excuse.read_text("utf-8") if excuse.exists() else f"{LIBRARY} is missing or stale"
    if on_terminal():
        print(f"robustspanner: compiling, which happens once: {reason}", file=sys.stderr)
