"""Last stage: from compiled code back to Python, and so to gmpy2.

This calls Python's C interface itself. Numba's `objmode` turns an exception that a signal raises,
such as Ctrl-C's, into a SystemError.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function, is_null, unpack_tuple, voidptr_t
from numba.extending import intrinsic

from predicates import signs
from predicates.coordinates import by_handle
from predicates.rationals import rational

_INT, _LONG, _VOID = ir.IntType(32), ir.IntType(64), ir.VoidType()
_FORMATS = {types.int64: "L", types.uint64: "K", types.float64: "d"}


def evaluate(definition: str, a: int, b: int, c: int, d: int, *source: Any) -> Any:
    """`source` is a key of `by_handle`, or else the coordinates themselves."""
    if len(source) == 1:
        return getattr(signs, definition)(by_handle[source[0]], a, b, c, d)
    exact = list(map(rational, source))
    return getattr(signs, definition)(list(zip(exact[::2], exact[1::2], strict=True)), a, b, c, d)


def rational_stage(definition: str) -> Any:
    """An intrinsic that calls `evaluate` with a tuple of numbers, and passes on its exception."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def call(name: str, result: Any, *fixed: Any, more: Any = ()) -> Any:
            kind = ir.FunctionType(result, [value.type for value in fixed], var_arg=bool(more))
            return builder.call(get_or_insert_function(builder.module, kind, name), [*fixed, *more])

        def text(string: str) -> Any:
            return context.insert_const_string(builder.module, string)

        def checked(result: Any) -> Any:
            with builder.if_then(is_null(builder, result), likely=False):
                call("PyGILState_Release", _VOID, lock)
                context.call_conv.return_exc(builder)
            return result

        numbers = [text(definition), *unpack_tuple(builder, *arguments)]
        formats = text("s" + "".join(_FORMATS[kind] for kind in signature.args[0]))
        lock = call("PyGILState_Ensure", _INT)
        module = checked(call("PyImport_ImportModule", voidptr_t, text(__name__)))
        answer = call(
            "PyObject_CallMethod", voidptr_t, module, text("evaluate"), formats, more=numbers
        )
        call("Py_DecRef", _VOID, module)
        sign = call("PyLong_AsLongLong", _LONG, checked(answer))
        call("Py_DecRef", _VOID, answer)
        call("PyGILState_Release", _VOID, lock)
        return sign

    return intrinsic(lambda context, numbers: (types.int64(numbers), generate))
