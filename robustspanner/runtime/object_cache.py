"""Object files on disk, one for each kernel and target, so that only a changed one is compiled.

A stale or damaged file counts as a miss, and a folder that cannot be written as no cache.

Only an object that was compiled `for_library` may be linked into one. Any other has been through
Numba's own optimiser, which turns some loops into calls of the C library.
"""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from robustspanner.runtime.fingerprints import fingerprint, toolchain_fingerprint
from robustspanner.runtime.library import symbol
from robustspanner.runtime.signatures import Kernel


def object_code(kernel: Kernel | None, triple: str, for_library: bool = False) -> bytes:
    """In place of a kernel, None stands for the predicates' cold stages."""
    if (code := cached_code(kernel, triple, for_library)) is None:
        from robustspanner.runtime.compiler import cold_stages_object, kernel_object

        code = kernel_object(kernel, triple) if kernel else cold_stages_object(triple)
        for path in _paths(kernel, triple):
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(_seal(kernel, code, for_library) + code)
                break
    return code


def cached_code(kernel: Kernel | None, triple: str, for_library: bool = False) -> bytes | None:
    for path in _paths(kernel, triple):
        with suppress(OSError):
            stored = path.read_bytes()
            if any(stored[:32] == _seal(kernel, stored[32:], kind) for kind in {True, for_library}):
                return stored[32:]
    return None


def _seal(kernel: Kernel | None, code: bytes, for_library: bool) -> bytes:
    """It also exposes a file that another process has only half written."""
    source = fingerprint(kernel) if kernel else toolchain_fingerprint(with_predicates=True)
    return hashlib.sha256(f"{source} {version('numba')} {for_library}".encode() + code).digest()


def _paths(kernel: Kernel | None, triple: str) -> Iterator[Path]:
    """Where Numba itself would keep it."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    users = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for folder in [chosen] if chosen else [str(Path(__file__).with_name("__pycache__")), users]:
        yield Path(folder, "robustspanner", triple, symbol(kernel) if kernel else "cold_stages")
