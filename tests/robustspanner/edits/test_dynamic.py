"""A `DynamicSpanner` against a fresh `Spanner`, after every edit."""

import gc
import math
import pickle
import sys
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from fuzz.edits import Follower, edit_at_random
from robustspanner import Delaunay, DynamicSpanner, InputError, Spanner
from robustspanner.edits import plane, rebuilding
from robustspanner.runtime.execution import forced
from tests.inputs import FAMILIES, case, family, point_sets
from tests.robustspanner.queries.test_search import wheel

CROWDED = [case(f"degree_{degree}_as_printed") for degree in (8, 9)]
STRANGERS = [(0.1, "0.1"), (Fraction(1, 3), Decimal("2.5")), (2**200, -1), (5e-324, -1e300)]


class Edits(RuleBasedStateMachine):
    @initialize(points=point_sets | st.sampled_from(CROWDED), share=st.sampled_from([0, 0.5, 1]))
    def begin(self, points, share):
        self.pool, self.follower = points or [(0, 0)], Follower(points[: int(share * len(points))])

    @rule(index=st.integers(0, 99))
    def insert(self, index):
        self.follower.insert(self.pool[index % len(self.pool)])

    @rule(point=st.sampled_from(STRANGERS))
    def insert_a_stranger(self, point):
        self.follower.insert(point)

    @precondition(lambda self: self.follower.points)
    @rule(index=st.integers(0, 99))
    def remove(self, index):
        rows = list(self.follower.points)
        self.follower.remove(rows[index % len(rows)])

    @rule()
    def store_and_load(self):
        self.follower.live = pickle.loads(pickle.dumps(self.follower.live))

    @precondition(lambda self: self.follower.points)
    @rule()
    def ask(self):
        live, points = self.follower.live, self.follower.points
        rows, queries = np.array(list(points)), self.pool + STRANGERS
        nearest = rows[Delaunay(list(points.values())).nearest(queries)]
        assert live.nearest(queries).tolist() == nearest.tolist()
        assert [live.nearest(query) for query in queries[-6:]] == nearest[-6:].tolist()
        frozen = live.freeze()
        assert frozen.labels.tolist() == live.rows.tolist() == rows.tolist()
        assert np.array_equal(frozen.labels[frozen.edges], live.edges)
        for row, name in zip(rows, rows[frozen.representative], strict=True):
            ends = live.edges[(live.edges == name).any(axis=1)]
            assert live.neighbors(row).tolist() == ends[ends != name].tolist()


def test_any_sequence_of_edits(either_way):
    run_state_machine_as_test(Edits, settings=settings(max_examples=40, stateful_step_count=25))


@pytest.mark.parametrize("name", FAMILIES)
def test_families_from_half_to_full_to_empty(name):
    with forced(compiled=True):
        assert edit_at_random(family(name, 50), seed=0).live.edges.shape == (0, 2)


@pytest.mark.parametrize("points", CROWDED)
def test_the_trim_follows_each_point_of_a_crowded_set(points):
    follower = Follower(points)
    assert len(Spanner(points, trim=False).edges) > len(follower.live.edges)
    for row, point in enumerate(points):
        follower.remove(row)
        follower.insert(point)


def test_a_hub_leaves_a_cocircular_hole(either_way):
    follower = Follower(wheel(60))
    follower.remove(0)
    follower.insert((0, 0))
    assert len(follower.live.neighbors(61)) <= 7


def test_growing_and_shrinking_triangulate_nothing_anew(monkeypatch):
    points = np.random.default_rng(0).random((600, 2)).tolist()
    live = DynamicSpanner(points[:3])
    monkeypatch.delattr(rebuilding, "triangulate")
    with forced(compiled=True):
        for point in points[3:]:
            live.insert(point)
        assert np.array_equal(live.edges, Spanner(points).edges)
        for row in range(599, 19, -1):
            live.remove(row)
    assert np.array_equal(live.edges, Spanner(points[:20]).edges)


def test_memory_follows_the_live_points():
    points = np.random.default_rng(0).random((850, 2)).tolist()
    ours = [
        tracemalloc.Filter(True, f"*/{name}/*") for name in ("robustspanner", "predicates", "numpy")
    ]
    # Each call of a kernel makes attribute names, of which CPython caches the last few thousand.
    forget_names = getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache
    live, held = DynamicSpanner(points[:100]), []
    with forced(compiled=True):
        live.remove(live.insert((2, 2)))
        tracemalloc.start()
        for point in points[100:]:
            live.remove(live.rows[0])
            if live.insert(point) % 400 == 0:
                gc.collect()
                forget_names()
                traces = tracemalloc.take_snapshot().filter_traces(ours).traces
                held.append(sum(trace.size for trace in traces))
        tracemalloc.stop()
    assert held[1] - held[0] < 400 * 32


@pytest.mark.parametrize(
    ("edit", "argument", "message"),
    [
        ("insert", (math.nan, 0), "row 4"),
        ("insert", ("one", 0), "row 4"),
        ("insert", (1, 2, 3), "3"),
        ("insert", 5, "point|pair"),
        ("remove", 1, "row 1 has been removed"),
        ("remove", -1, "no row -1"),
        ("remove", 4, "no row 4"),
        ("remove", 2.0, "an integer"),
        ("remove", True, "an integer"),
    ],
)
def test_a_refused_edit_changes_nothing(edit, argument, message):
    live = DynamicSpanner([(0, 0), (4, 0), (0, 4), (5, 5)])
    live.remove(1)
    before = pickle.dumps(live)
    with pytest.raises(InputError, match=message):
        getattr(live, edit)(argument)
    assert pickle.dumps(live) == before


def interrupted(call, lines):
    """Raise KeyboardInterrupt at this line of the edit itself. Gives whether it got so far."""

    def trace(frame, event, argument):
        nonlocal lines
        name = frame.f_code.co_filename
        outermost = frame.f_code.co_qualname in ("DynamicSpanner._edit", "DynamicSpanner.insert")
        if "robustspanner/" not in name or outermost:  # whose last lines come after the edit
            return None
        lines -= event == "line"
        if lines < 0:
            raise KeyboardInterrupt
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(previous)
    return False


@pytest.mark.parametrize(
    ("edit", "argument"), [("insert", (2, 1)), ("insert", (4, 0)), ("remove", 1), ("remove", 4)]
)
def test_an_interrupted_edit_changes_nothing(edit, argument):
    follower, lines = Follower([(0, 0), (4, 0), (0, 4), (5, 5), (1, 2), (4, 0)]), 0
    with forced(compiled=False):
        while interrupted(lambda: getattr(follower.live, edit)(argument), lines):
            assert follower.live.rows.tolist() == list(range(6))
            assert follower.live.edges.tolist() == follower.expected()
            assert not len(follower.live.changes.added)
            follower.live.neighbors(0)
            lines += 1 + lines // 20
    assert lines > 20


def test_nothing_to_begin_with():
    live = DynamicSpanner()
    assert live.edges.shape == live.changes.added.shape == live.freeze().edges.shape == (0, 2)
    with pytest.raises(InputError, match="no points"):
        live.nearest((0, 0))
    assert [live.insert(point) for point in np.eye(2)] == [0, 1]
    assert repr(live) == "<DynamicSpanner: 2 sites, 1 edges>"


def test_rows_of_a_frame_are_positions():
    live = DynamicSpanner(pd.DataFrame({"x": [0, 1], "y": [0, 1]}, index=[7, 9]))
    assert live.freeze().labels.tolist() == [0, 1]


def test_a_hub_is_built_anew_and_its_changes_are_listed(monkeypatch):
    monkeypatch.setattr(plane, "_FEW", 10)
    monkeypatch.setattr(plane, "_SITES_PER_SPOKE", 100)
    follower = Follower(
        [(x, y) for x in range(-25, 26) for y in range(-25, 26) if x * x + y * y == 625]
    )
    for edit, argument in ((follower.insert, (0, 1)), (follower.remove, 20)):
        shape = follower.live._state[1]
        edit(argument)
        assert follower.live._state[1] is not shape


@pytest.mark.parametrize("number", [lambda k: f"{k}.3", lambda k: 10**40 + k])
def test_one_that_starts_empty_finds_the_grid_of_its_points(number):
    live, random = DynamicSpanner(), np.random.default_rng(0)
    points = [tuple(map(number, pair)) for pair in random.integers(999, size=(300, 2)).tolist()]
    for point in points:
        live.insert(point)
    assert not live._state[0].points.moved.any()
    assert live.edges.tolist() == live.freeze().edges.tolist() == Spanner(points).edges.tolist()
