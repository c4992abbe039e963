"""Where machine code comes back to Python, for the last stage: gmpy2."""

import ctypes
import weakref
from collections.abc import Sequence

from predicates import signs
from predicates.rationals import rational

# The part of Python's C interface that machine code uses. It is handed their addresses, so one
# library serves every Python, and links against nothing.
PYTHON_FUNCTIONS = (
    "PyArg_ParseTuple",
    "PyObject_GetBuffer",
    "PyBuffer_Release",
    "PyEval_SaveThread",
    "PyEval_RestoreThread",
    "PyGILState_Ensure",
    "PyGILState_Release",
    "PyImport_ImportModule",
    "PyObject_CallMethod",
    "PyLong_AsLongLong",
    "Py_DecRef",
)
_TABLE = (ctypes.c_void_p * len(PYTHON_FUNCTIONS))(
    *(ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p) for name in PYTHON_FUNCTIONS)
)
PYTHON_TABLE = ctypes.addressof(_TABLE)

by_handle: "weakref.WeakValueDictionary[int, signs.Points]" = weakref.WeakValueDictionary()


def evaluate(definition: str, a: int, b: int, c: int, d: int, *source: float) -> int:
    """`source` is a key of `by_handle`, or else the coordinates themselves."""
    points = by_handle[int(source[0])] if len(source) == 1 else _paired(source)
    sign: int = getattr(signs, definition)(points, a, b, c, d)
    return sign


def _paired(coordinates: Sequence[float]) -> signs.Points:
    exact = list(map(rational, coordinates))
    return list(zip(exact[::2], exact[1::2], strict=True))
