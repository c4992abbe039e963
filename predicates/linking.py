"""How our functions join compiled code.

Numba passes a caller's flags down to what it calls. `fastmath` would void the error bounds, so
each function here turns it off by name.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.extending import overload

Function = TypeVar("Function")

UNSURE = 2  # a stage's answer, in place of a sign


def implement(function: Any, choose: Callable[..., Any], inline: bool = True) -> None:
    """In compiled code, a call of `function` runs what `choose` gives for its arguments' types."""
    overload(function, strict=False, jit_options={"fastmath": False, "forceinline": inline})(choose)


def inlined(function: Function) -> Function:
    implement(function, lambda *types: function)
    return function


def outlined(function: Function) -> Function:
    """For a cold path, which should not crowd the hot one."""
    implement(function, lambda *types: function, inline=False)
    return function
