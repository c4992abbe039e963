"""The arrays that kernels get: NumPy's, except that an index never counts from the end.

Testing each index for that took a sixth of a build's time.
"""

import operator
from typing import Any

from numba import types
from numba.extending import lower_builtin, models, register_model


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
