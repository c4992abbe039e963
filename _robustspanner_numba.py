"""What Numba calls before it first compiles, in any program where robustspanner is installed.

It imports nothing that the program has not: `predicates` may well be a module of the user's own.
If ours is imported later, it sees that Numba is there and registers itself.
"""

import sys


def register() -> None:
    if getattr(sys.modules.get("predicates"), "__robustspanner__", False):
        import predicates.compiled.extension  # noqa: F401
