"""Last stage: from compiled code back to `predicates.callback`, and so to gmpy2.

This calls Python's C interface itself. Numba's `objmode` turns an exception that a signal raises,
such as Ctrl-C's, into a SystemError.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function, is_null, unpack_tuple, voidptr_t
from numba.extending import intrinsic

from predicates import callback

_INT, _LONG, _VOID = ir.IntType(32), ir.IntType(64), ir.VoidType()
_FORMATS = {types.int64: "L", types.uint64: "K", types.float64: "d"}


def call_python(
    builder: ir.IRBuilder,
    table: ir.Value | None,
    name: str,
    result: ir.Type,
    *fixed: ir.Value,
    more: Sequence[ir.Value] = (),
) -> ir.Value:
    """One of `PYTHON_FUNCTIONS`: from the table at this address, or with none, by its symbol."""
    kind = ir.FunctionType(result, [value.type for value in fixed], var_arg=bool(more))
    if table is None:
        return builder.call(get_or_insert_function(builder.module, kind, name), [*fixed, *more])
    place = builder.add(table, _LONG(8 * callback.PYTHON_FUNCTIONS.index(name)))
    address = builder.load(builder.inttoptr(place, _LONG.as_pointer()))
    return builder.call(builder.inttoptr(address, kind.as_pointer()), [*fixed, *more])


def rational_stage(definition: str) -> Any:
    """An intrinsic of four indices and a `source`, which passes on the exception of `evaluate`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        numbers = [number for part in arguments for number in unpack_tuple(builder, part)]
        kinds = [kind for part in signature.args for kind in part]
        is_packed = len(signature.args[1]) == 2  # a handle and the table, not eight coordinates
        table = numbers.pop() if is_packed else None
        call = partial(call_python, builder, table)

        def text(string: str) -> ir.Value:
            return context.insert_const_string(builder.module, string)

        def checked(result: ir.Value) -> ir.Value:
            with builder.if_then(is_null(builder, result), likely=False):
                call("PyGILState_Release", _VOID, lock)
                context.call_conv.return_exc(builder)
            return result

        formats = text("s" + "".join(_FORMATS[kind] for kind in kinds[: len(numbers)]))
        lock = call("PyGILState_Ensure", _INT)
        module = checked(call("PyImport_ImportModule", voidptr_t, text(callback.__name__)))
        fixed, more = (module, text("evaluate"), formats), (text(definition), *numbers)
        answer = call("PyObject_CallMethod", voidptr_t, *fixed, more=more)
        call("Py_DecRef", _VOID, module)
        sign = call("PyLong_AsLongLong", _LONG, checked(answer))
        call("Py_DecRef", _VOID, answer)
        call("PyGILState_Release", _VOID, lock)
        return sign

    return intrinsic(lambda context, indices, source: (types.int64(indices, source), generate))
