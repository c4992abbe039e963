"""The degree theorem and its controls, as claims about the model in `star`."""

from collections.abc import Iterator

import z3

from proofs.claims import Claim, Formula, impossible, possible
from proofs.star import (
    Rule,
    Side,
    Spoke,
    Star,
    adds,
    axioms,
    edges,
    lean,
    pair_axioms,
    printed,
    spoke_axioms,
    without_condition_1,
    without_condition_2,
)


def unknown_star(size: int) -> Star:
    def side(name: str) -> Side:
        return Side._make(
            (z3.Real if field.startswith("at_") else z3.Bool)(f"{name}.{field}")
            for field in Side._fields
        )

    return [
        Spoke(
            z3.Real(f"{k}.direction"),
            z3.Bool(f"{k}.greedy"),
            z3.Bool(f"{k}.p_inside"),
            side(f"{k}.before"),
            side(f"{k}.after"),
        )
        for k in range(size)
    ]


def lawful(star: Star, without: str | None = None) -> Formula:
    return z3.And([axiom for name, axiom in axioms(star) if name != without])


def reaches(degree: int, rule: Rule, size: int, without: str | None = None) -> list[Formula]:
    """A star of this size has so many edges, and each of its spokes is one or adds one."""
    star = unknown_star(size)
    is_edge = edges(star, rule)
    no_bystander = [
        edge | adds(z, z.before, z.after, rule) | adds(z, z.after, z.before, rule)
        for edge, z in zip(is_edge, star, strict=True)
    ]
    return [lawful(star, without), z3.AtLeast(*is_edge, degree), *no_bystander]


def never_reaches(degree: int, rule: Rule) -> Iterator[Claim]:
    """Of any star with so many edges, keep the first, `degree - 1` more, and an adder for each."""
    for size in range(degree, 2 * degree):
        name = f"{rule.__name__} degree is below {degree}, with {size} spokes"
        yield impossible(name, reaches(degree, rule, size))


def leaving_out_a_spoke() -> Iterator[Claim]:
    """The step that `never_reaches` repeats: if y, z, w are consecutive, y and w may be.

    Nothing is assumed of the rest of the list or of the first edge, so this holds at any place in
    a list of any length.
    """
    y, z, w = unknown_star(3)
    given = [*spoke_axioms(y), *spoke_axioms(z), *spoke_axioms(w)]
    given += [*pair_axioms(y, z), *pair_axioms(z, w)]
    unlinked = ~z3.And([axiom for _, axiom in pair_axioms(y, w)])
    yield impossible("a spoke may be left out", [*(axiom for _, axiom in given), unlinked])
    yield possible("three spokes may be consecutive", (axiom for _, axiom in given))
    weaker = [axiom for name, axiom in given if name != "angles"]
    yield possible("without 'angles', a spoke may not be left out", [*weaker, unlinked])


def controls() -> Iterator[Claim]:
    """The bounds are attained, and no part of the repair or of the model can be spared."""
    yield possible("lean degree reaches 7", reaches(7, lean, 8))
    yield possible("printed degree reaches 9", reaches(9, printed, 11))
    yield possible("without condition 1, degree reaches 8", reaches(8, without_condition_1, 10))
    yield possible("without condition 2, degree reaches 8", reaches(8, without_condition_2, 10))
    for name in dict(axioms(unknown_star(2))):
        yield possible(f"without '{name}', lean degree reaches 8", reaches(8, lean, 11, name))


def claims() -> Iterator[Claim]:
    yield from never_reaches(8, lean)
    yield from never_reaches(10, printed)
    yield from leaving_out_a_spoke()
    yield from controls()
