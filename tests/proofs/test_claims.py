"""The theorems and their controls, put to Z3, and the identities that they lean on."""

import pytest
import sympy
import z3

from proofs import degree, detour
from proofs.claims import impossible, possible
from proofs.star import lean, printed

# Generators, so that collecting the tests builds no formulas.
GROUPS = {
    "lean degree is at most 7": lambda: degree.never_reaches(8, lean),
    "printed degree is at most 9": lambda: degree.never_reaches(10, printed),
    "a spoke may be left out": degree.leaving_out_a_spoke,
    "degree controls": degree.controls,
    "detour": detour.claims,
}


@pytest.mark.parametrize("group", GROUPS)
def test_claims(group):
    claims = list(GROUPS[group]())
    assert claims
    assert [claim.name for claim in claims if not claim.holds()] == []


def test_a_false_bound_is_refuted():
    assert not all(claim.holds() for claim in degree.never_reaches(9, printed))


def test_a_wrong_or_unknown_answer_fails(monkeypatch):
    x = z3.Real("x")
    assert not impossible("", [x * x == 2]).holds()
    assert not possible("", [x * x < 0]).holds()
    monkeypatch.setattr(z3.Solver, "check", lambda solver: z3.unknown)
    assert not impossible("", [x * x < 0]).holds()
    assert not possible("", [x * x == 2]).holds()


def test_two_sides_of_a_triangle_from_its_half_angles():
    """The corner's formula. The base runs from r = (0, 0) to p = (1, 0)."""
    i, j = sympy.symbols("i j", positive=True)
    rz, zp = sympy.symbols("rz zp")

    def ray(tangent):
        return sympy.Matrix([1 - tangent**2, 2 * tangent]) / (1 + tangent**2)

    apart = rz * ray(i) - (sympy.Matrix([1, 0]) + zp * sympy.diag(-1, 1) * ray(j))
    sides = sympy.solve(list(apart), [rz, zp])
    assert (sides[rz] + sides[zp] - (1 + i * j) / (1 - i * j)).cancel() == 0
