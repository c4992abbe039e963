"""A question for Z3, with the answer that we assert."""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import z3

Formula: TypeAlias = Any


class Claim(NamedTuple):
    """A theorem says that its formulas have no common solution. A control says that they do."""

    name: str
    formulas: list[Formula]
    satisfiable: bool

    def holds(self) -> bool:
        """`unknown` is neither answer, so it fails theorems and controls alike."""
        # A fresh context keeps the search independent of what was asked before.
        context = z3.Context()
        solver = z3.Solver(ctx=context)
        solver.add(z3.And(self.formulas).translate(context))
        return bool(solver.check() == (z3.sat if self.satisfiable else z3.unsat))


def impossible(name: str, formulas: Iterable[Formula]) -> Claim:
    return Claim(name, list(formulas), satisfiable=False)


def possible(name: str, formulas: Iterable[Formula]) -> Claim:
    return Claim(name, list(formulas), satisfiable=True)
