"""The arrays that kernels get: NumPy's, except that an index never counts from the end.

Testing each index for that took a sixth of a build's time.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function, int32_t, voidptr_t
from numba.extending import intrinsic, lower_builtin, models, overload, register_model

from robustspanner.runtime.hints import prefetch


class FlatArray(types.Array):  # type: ignore[misc]
    """One that is `constant` does not change during a call, so LLVM need read each item once."""

    def __init__(self, dtype: types.Type, constant: bool) -> None:
        super().__init__(dtype, 1, "C", name=f"flat({dtype}, {constant})")
        self.constant = constant

    @property
    def key(self) -> tuple[types.Type, bool]:
        return self.dtype, self.constant


register_model(FlatArray)(models.ArrayModel)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    if getattr(index, "constant", 0) < 0:
        raise IndexError("a kernel may not count from the end of an array")
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [index], inbounds=True)


@lower_builtin(operator.getitem, FlatArray, types.Integer)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, item = signature.args[0], builder.load(_address(context, builder, signature, arguments))
    if kind.constant:
        item.set_metadata("invariant.load", builder.module.add_metadata([]))
    return context.data_model_manager[kind.dtype].from_data(builder, item)


@lower_builtin(operator.setitem, FlatArray, types.Integer, types.Any)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    dtype = signature.args[0].dtype
    item = context.cast(builder, arguments[2], signature.args[2], dtype)
    context.pack_value(builder, dtype, item, _address(context, builder, signature, arguments))


@intrinsic  # type: ignore[untyped-decorator]
def _prefetch_item(_: Any, array: types.Type, index: types.Type) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, arguments[1:]), voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [voidptr_t, int32_t, int32_t, int32_t])
        hint = get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [address, *map(int32_t, (0, 2, 1))])  # to read; second level; data

    return types.none(array, types.int64), generate


@overload(prefetch, strict=False, jit_options={"forceinline": True})  # type: ignore[untyped-decorator]
def _prefetch(items: types.Type, index: types.Type) -> Any:
    def of_point(points: Any, index: int) -> None:
        _prefetch_item(points.high, 2 * index)
        _prefetch_item(points.low, 2 * index if len(points.low) else 0)

    return (lambda a, k: _prefetch_item(a, k)) if isinstance(items, FlatArray) else of_point
