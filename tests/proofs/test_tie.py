"""Real stars obey the model, and reach its rare branches."""

from collections import Counter
from random import Random

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from examples import reference
from proofs import star, tie
from proofs.angles import Angle
from proofs.builds import Build
from tests.inputs import case, lattice_sets

ORIGIN, EAST = (0, 0), (1, 0)
vectors = st.tuples(st.integers(-5, 5), st.integers(-5, 5)).filter(any)


def stars(build):
    return [list(tie.star_of(build, p).values()) for p in build.neighbours]


@given(vectors, vectors, vectors)
def test_angles_agree_with_arctangents_and_add_exactly(u, v, w):
    angle = Angle.clockwise(ORIGIN, u, v)
    turned = mpmath.expj(angle.eighths * mpmath.pi / 4 + mpmath.atan(float(angle.tangent)))
    assert abs(mpmath.arg(complex(*v) * turned / complex(*u))) < 1e-12
    total, direct = angle + Angle.clockwise(ORIGIN, v, w), Angle.clockwise(ORIGIN, u, w)
    assert total == direct or total == direct + 8


def test_angles_tell_a_tie_from_a_near_tie():
    big = 10**40
    assert Angle.at(ORIGIN, EAST, (2, 1)) + Angle.at(ORIGIN, EAST, (3, 1)) == 1
    assert Angle.at(ORIGIN, EAST, (2, 1)) + Angle.at(ORIGIN, EAST, (3 * big, big + 1)) > 1


def test_real_stars_obey_the_model(builds):
    assert [(name, wrong) for name, build in builds for wrong in tie.discrepancies(build)] == []


@given(lattice_sets())
def test_lattice_stars_obey_the_model(points):
    assert list(tie.discrepancies(Build.of(points))) == []


def test_the_real_stars_include_every_tie_and_rare_shape(builds):
    seen = Counter()
    for _, build in builds:
        seen["trimmed edge"] += len(build.printed - build.trimmed)
        for p, ring in build.neighbours.items():
            seen["equal lengths"] += len({reference.square(p, q) for q in ring}) < len(ring)
        for spokes in stars(build):
            seen["one neighbour"] += len(spokes) == 1
            seen["more spokes than Z3 is shown"] += len(spokes) >= 20
            for y, z in star.pairs(spokes):
                seen["on a cone boundary"] += y.direction > 0 and y.direction.tangent == 0
                seen["cocircular"] += y.before.at_w + y.after.at_w == 4
                seen["right angle"] += y.greedy & y.after.w_inside & (y.after.at_p == 2)
                seen["hull corner"] += y.after.at_p > 4
                seen["hull side"] += y.after.at_p == 4
                seen["two flankers"] += y.p_inside & z.p_inside & ~y.greedy & ~z.greedy
    assert [what for what, count in seen.items() if not count] == []


def test_the_models_lean_graph_is_the_references(builds):
    for name, build in builds:
        if len(build.neighbours) <= 15:
            assert tie.lean_edges(build) == reference.spanner(build.neighbours).lean, name


@pytest.mark.parametrize(
    ("name", "rule", "degree"),
    [
        ("degree_9_as_printed", star.printed, 9),
        ("degree_9_as_printed", star.lean, 7),
        ("trim_uncovered", star.without_condition_1, 8),
        ("degree_8_as_printed", star.without_condition_2, 8),
    ],
)
def test_real_points_attain_the_controls(name, rule, degree):
    assert max(sum(star.edges(spokes, rule)) for spokes in stars(Build.of(case(name)))) == degree


def test_a_short_list_keeps_the_axioms_and_the_edges(builds):
    """The choice of spokes in `docs/theory/proofs.md`, made on real stars."""
    shortened = 0
    for spokes in (spokes for _, build in builds for spokes in stars(build)):
        for rule in star.lean, star.printed:
            kept = {k for k, is_edge in enumerate(star.edges(spokes, rule)) if is_edge}
            degree = len(kept)
            for k in [k for k in kept if not spokes[k].greedy]:
                y = spokes[k - 1]
                kept.add((k - 1 if star.adds(y, y.after, y.before, rule) else k + 1) % len(spokes))
            short = [spokes[k] for k in sorted(kept)]
            assert degree <= len(short) < 2 * degree
            assert tie.broken_axioms(short) == set()
            assert sum(star.edges(short, rule)) == degree
            shortened += degree < len(short) < len(spokes)
    assert shortened


def test_every_axiom_can_reject_a_star():
    random, real = Random(0), stars(Build.of(case("degree_9_as_printed")))

    def damaged(record):
        field = random.choice(record._fields)
        value = getattr(record, field)
        if isinstance(value, star.Side):
            return record._replace(**{field: damaged(value)})
        return record._replace(**{field: ~value if isinstance(value, np.bool_) else value + 2})

    unused = set(dict(star.axioms(real[0])))
    for _ in range(3000):
        spokes = list(random.choice(real))
        k = random.randrange(len(spokes))
        spokes[k] = damaged(spokes[k])
        unused -= tie.broken_axioms(spokes)
        if not unused:
            break
    assert unused == set()
