"""Each named graph against its definition, and the work that it takes."""

import json
import sys
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from robustspanner import plane_graph
from robustspanner.runtime.execution import forced
from tests.definitions import DEFINITIONS, STEPS_TAKEN, by_definition, exactly
from tests.inputs import CASES, FAMILIES, case, family

EXPECTED = json.loads((CASES / "other_graphs.json").read_text())

each_graph = pytest.mark.parametrize("name", DEFINITIONS)


def built(points, name):
    return plane_graph(points, name).edges.tolist()


@each_graph
def test_known_answers(name, either_way):
    for file, answers in EXPECTED.items():
        assert built(case(file.removesuffix(".csv")), name) == answers[name], file


def small_sets():
    random = Random(0)
    yield from (family(name, 16, seed) for name in FAMILIES for seed in range(2))
    yield from ([], [(1, 2)] * 2)
    for _ in range(60):  # lattices, some with sides near 60°, where spans and heights tie
        (a, b), shear = random.choice([(1, 1), (1, 2), (3, 1), (4, 7), (7, 4)]), random.randrange(2)
        cells = [(random.randrange(7), random.randrange(7)) for _ in range(random.randrange(24))]
        yield [(a * (x + shear * x + shear * y), b * y) for x, y in cells]
    rare = exactly(case("other_rare_steps"))
    yield from (rare, [(-x, y) for x, y in rare])


@each_graph
def test_definitions_hold_either_way_and_in_any_row_order(name):
    random = Random(1)
    for points in small_sets():
        expected, sites = by_definition(name, points), exactly(points)
        with forced(compiled=False):
            assert built(points, name) == expected, points
        rows = random.sample(range(len(points)), len(points))
        with forced(compiled=True):
            shuffled = built([points[row] for row in rows], name)
        assert (
            sorted(sorted(sites.index(sites[rows[k]]) for k in edge) for edge in shuffled)
            == expected
        )


def test_the_sets_reach_the_rare_steps():
    STEPS_TAKEN.clear()
    for name in ("degree6", "degree4"):
        by_definition(name, case("other_rare_steps"))
    assert set(STEPS_TAKEN) == {"B3", "B4", "C4", "C6", "undo C5"}


def test_a_relative_edge_is_spoiled_from_afar():
    points = [(-10, 0), (10, 0), (1, 15), (-9, 8), (9, 7)]
    delaunay = built(points, "delaunay")
    assert [0, 1] in built(points, "gabriel") and [0, 2] not in delaunay and [1, 2] not in delaunay
    assert [0, 1] not in built(points, "relative")
    assert [0, 1] in built(points[:2] + points[3:], "relative")


def circle(count, growth=0):
    """With `growth`, each site is a little further out, and in the lunes of many later spokes."""
    slopes = (Fraction(k, count // 4) for k in range(-count // 4, count // 4))
    half = [((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)) for t in slopes]
    whole = half + [(-x, -y) for x, y in half]
    return [(x + x * k * growth, y + y * k * growth) for k, (x, y) in enumerate(whole)]


SHAPES = {
    "line": lambda count: [(3 * k, k) for k in range(count)],
    "two lines": lambda count: [(k // 2, k % 2 * count) for k in range(count)],
    "hub": lambda count: [(0, 0), *circle(count)],
    "spiral": lambda count: [(0, 0), *circle(count, Fraction(1, count**4))],
    "grid": lambda count: [divmod(k, int(count**0.5)) for k in range(count)],
    "parabola": lambda count: [(k * count, k * k) for k in range(-count // 2, count // 2)],
    "far grid": lambda count: [(10**40 * (k % 2) + k // 16, k % 16) for k in range(count)],
    # One long white fan, in which every other member starts a shortcut.
    "zigzag": lambda count: [(-6 * count, -1), *((k // 2 * -10, k) for k in range(count))],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_relative_edges_on_long_walks(shape):
    points = SHAPES[shape](60)
    xy = np.array(exactly(points), object)
    squares = ((xy[:, None] - xy) ** 2).sum(axis=2)
    ranks = np.unique(squares, return_inverse=True)[1].reshape(squares.shape)
    clear = np.maximum(ranks[:, None], ranks).min(axis=2) >= ranks
    assert built(points, "relative") == np.argwhere(np.triu(clear, 1)).tolist()


def lines_run(points, name):
    """In `other_graphs`, which is where the loops are that a degenerate set could lengthen."""
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace if "other_graphs" in frame.f_code.co_filename else None

    previous = sys.gettrace()
    with forced(compiled=False):
        sys.settrace(trace)
        try:
            plane_graph(points, name)
        finally:
            sys.settrace(previous)
    return count


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", ["degree4", "mst"])  # these include the kernels of the rest
def test_work_grows_nearly_linearly(name, shape):
    small, large = (lines_run(SHAPES[shape](count), name) for count in (64, 512))
    assert large < 2 * 8 * small
