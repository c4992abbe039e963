"""How our functions join compiled code.

Numba passes a caller's flags down to what it calls. `fastmath` would void the error bounds, so
each function here turns it off by name.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

from llvmlite.binding import add_symbol, address_of_symbol
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic, overload

Function = TypeVar("Function", bound=Callable[..., object])

UNSURE = 2  # a stage's answer, in place of a sign

_namesakes: Counter[str] = Counter()


def implement(function: object, choose: Callable[..., object], inline: bool = True) -> None:
    """In compiled code, a call of `function` runs what `choose` gives for its arguments' types."""
    overload(function, strict=False, jit_options={"fastmath": False, "forceinline": inline})(choose)


def named_apart(function: Function) -> Function:
    """Give each closure of one function a name of its own, the same in every process.

    A symbol is made of that name and a count of this process's compilations. Two cached kernels
    from two processes could otherwise share one, and the second would call the first's polynomial.
    """
    if function.__closure__:
        _namesakes[function.__qualname__] += 1
        function.__qualname__ += f"_{_namesakes[function.__qualname__]}"
    return function


def inlined(function: Function) -> Function:
    implement(named_apart(function), lambda *types: function)
    return function


def outlined(function: Function) -> Function:
    """For a cold path, which should not crowd the hot one."""
    implement(named_apart(function), lambda *types: function, inline=False)
    return function


def in_library(symbol: str) -> Any:
    """An intrinsic that calls a sign of points and four indices, which is compiled apart."""
    if not address_of_symbol(symbol):
        add_symbol(symbol, 1)  # Numba links what it compiles, though it never runs that copy

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        convention, kinds = context.call_conv, (signature.return_type, signature.args)
        callee = get_or_insert_function(
            builder.module, convention.get_function_type(*kinds), symbol
        )
        status, sign = convention.call_function(builder, callee, *kinds, arguments)
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return sign

    return intrinsic(lambda _, points, a, b, c, d: (types.int64(points, a, b, c, d), generate))
