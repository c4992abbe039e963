"""The predicates as Numba compiles them. Start at `stages`.

These modules import Numba. They are used when the library of machine code is built, and when a
user's own Numba function calls a predicate. Nothing else imports them.
"""
