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
    printed,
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
    """The step that `never_reaches` repeats. It touches only the spoke's two neighbours in the
    list, so five spokes show every position that it can have relative to the first.
    """
    for size in range(2, 6):
        star = unknown_star(size)
        for k in range(1, size):
            name, rest = f"without spoke {k} of {size}", star[:k] + star[k + 1 :]
            yield impossible(f"{name}, the axioms hold", [lawful(star), ~lawful(rest)])
            lost = _loses_more(star, k, lean) | _loses_more(star, k, printed)
            yield impossible(f"{name}, only what it adds is lost", [lawful(star), lost])


def _loses_more(star: Star, k: int, rule: Rule) -> Formula:
    """Leaving out spoke k loses another edge, which is not one that k adds."""
    z, were = star[k], edges(star, rule)
    remain = edges(star[:k] + star[k + 1 :], rule)
    remain.insert(k, were[k])
    remain[k - 1] |= adds(z, z.before, z.after, rule)
    remain[(k + 1) % len(star)] |= adds(z, z.after, z.before, rule)
    return z3.Or([was & ~remains for was, remains in zip(were, remain, strict=True)])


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
