"""Finds a kernel's machine code. It is in the shared library that was built with the package.

If there is no library, or this is a checkout and the kernel has changed, see `first_use`.
"""

import ctypes
import functools
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

from robustspanner.runtime.signatures import Kernel

Entry: TypeAlias = Callable[[int, Sequence[object]], int]  # see `entries`

LIBRARY = Path(__file__).with_name("kernels.dll" if os.name == "nt" else "kernels.so")
FAILED = -(2**63)  # an entry's result if its kernel raised
REFUSED = FAILED + 1  # or if an array was not of the kernel's type

# An entry releases the GIL itself. So ctypes holds it, and passes on an exception from gmpy2.
_PROTOTYPE = ctypes.PYFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, ctypes.py_object)
_IN_CHECKOUT = (Path(__file__).parents[2] / "native" / "kernels.py").exists()


def symbol(kernel: Kernel) -> str:
    return f"{kernel.__module__}.{kernel.__name__}".replace(".", "_")


@functools.cache
def find_entry(kernel: Kernel) -> Entry | None:
    """None if there is neither machine code nor a compiler."""
    if is_prebuilt(kernel):
        return _PROTOTYPE((symbol(kernel), _library()))  # type: ignore[arg-type]
    from robustspanner.runtime.first_use import compiled_address

    address = compiled_address(kernel)
    return None if address is None else _PROTOTYPE(address)


def is_prebuilt(kernel: Kernel) -> bool:
    name = symbol(kernel)
    if _IN_CHECKOUT:
        from robustspanner.runtime.fingerprints import fingerprint

        name += f"_{fingerprint(kernel)}"
    return hasattr(_library(), name)


@functools.cache
def _library() -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(str(LIBRARY))
    except OSError:
        return None
