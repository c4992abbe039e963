"""A query owes nothing to other queries, whether in its own call or in another."""

import multiprocessing
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import count

import numpy as np
import pandas as pd
import pytest

from predicates.lazy import cached_property
from robustspanner import Delaunay, DynamicSpanner, Spanner
from robustspanner.queries import interpolation
from tests.inputs import family
from tests.robustspanner.queries.test_search import awkward_queries, exact

PATIENCE = 60  # seconds, after which a call has hung


@pytest.mark.parametrize("name", ["lattice", "decimals", "doubles", "line"])
@pytest.mark.parametrize("kind", [int, float, Decimal, Fraction])
def test_no_bit_depends_on_the_other_queries(name, kind, monkeypatch):
    random = np.random.default_rng(0)
    cells = random.integers(0, 10, (25, 2)).tolist()
    points = {
        "lattice": cells,
        "decimals": [(f"{x}.1", f"{y}.7") for x, y in cells],
        "doubles": random.random((25, 2)) * 10,
        "line": [(x, x) for x, _ in cells],
    }[name]
    built, values = Delaunay(points), random.random(25)
    steps = random.integers(0, 100, (60, 2)).tolist()
    steps += [(x, x) for x, _ in steps[:20]]
    queries = [(kind(Decimal(x) / 10), kind(Decimal(y) / 10)) for x, y in steps]
    alone = np.array([built.interpolate(values, query) for query in queries])
    assert np.isfinite(alone).sum() > 10
    monkeypatch.setattr(interpolation, "_LEAST_BATCH", 512)
    for others in [], [(2**80, 1)], [(Fraction(1, 3), 1e-300)], [(0.1, 0.3)], queries * 15:
        together = built.interpolate(values, others + queries)[len(others) :]
        assert together.tobytes() == alone.tobytes()


@pytest.mark.parametrize("name", ["grid", "circle", "uniform"])
def test_nor_on_their_order(name):
    given = family(name, 60)
    built, values = Delaunay(given), np.random.default_rng(0).random(len(given))
    queries = awkward_queries(exact(given), built.simplices.tolist(), 60)
    alone = np.array([built.interpolate(values, query) for query in queries])
    assert built.interpolate(values, queries[::-1])[::-1].tobytes() == alone.tobytes()


@pytest.mark.parametrize("form", ["wide", "float32", "array", "grid", "frame"])
def test_interpolation_needs_little_more_memory_than_its_result(form):
    random = np.random.default_rng(0)
    built, values = Delaunay(random.random((2000, 2))), random.random(2000)
    queries = random.random((400_000, 2))
    if form in ("wide", "float32"):
        values = random.random((2000, 100), np.float32 if form == "float32" else np.float64)
        queries = queries[:5000]
    elif form == "grid":
        queries = queries[:800, :1], queries[:800, 1]
    elif form == "frame":
        queries[5, 0] = np.nan
        queries = pd.DataFrame(queries, columns=["x", "y"])
    built.interpolate(values, pd.DataFrame(random.random((5000, 2))))
    tracemalloc.start()
    try:
        result = built.interpolate(values, queries)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak <= 1.5 * result.nbytes


def at_step(step, action, call):
    """Runs `call`, with `action` before its line of that number. Whether it had so many."""
    steps = count()

    def trace(frame, event, argument):
        if event == "line" and next(steps) == step:
            action()
        return trace if frame.f_globals.get("__name__", "").startswith(OURS) else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    finally:
        sys.settrace(before)
    return next(steps) > step


OURS = "robustspanner.queries", "robustspanner.dynamic", "robustspanner.edits", "predicates.coord"
OURS += "robustspanner.paths.dijkstra", "robustspanner.spanner"
TRIANGLE = [(0, 0), (4, 0), (0, 4)]


def from_a_thread(call):
    answers = []
    thread = threading.Thread(target=lambda: answers.append(call()), daemon=True)
    thread.start()
    thread.join(PATIENCE)
    return answers


@pytest.mark.parametrize("make", [Delaunay, DynamicSpanner])
def test_a_query_may_be_interrupted_at_any_line(make):
    def interrupt():
        raise KeyboardInterrupt

    kept = []  # as a prompt keeps the last traceback
    for step in count():
        built = make(TRIANGLE)
        try:
            at_step(step, interrupt, lambda built=built: built.nearest((Fraction(1, 3), 3)))
            break
        except KeyboardInterrupt as error:
            kept.append(error)
        assert from_a_thread(lambda built=built: built.nearest((3, 1))) == [1]
    assert len(kept) > 50


@pytest.mark.parametrize("make", [Delaunay, DynamicSpanner])
def test_another_thread_may_ask_at_any_line(make):
    for step in count():
        built, answers = make(TRIANGLE), []
        built.nearest((0, 0))

        def other(built=built, answers=answers):
            answers += from_a_thread(lambda: built.nearest((3, 1)))

        def own(built=built, answers=answers):
            answers.append(built.nearest((1, 3)))

        if not at_step(step, other, own):
            break
        assert answers == [1, 2]
    assert step > 50


def test_another_path_may_be_asked_at_any_line():
    built = Spanner([(0, 0), (2, 0), (2, 1)])
    built.path(0, 1)
    for step in count():
        answers = []

        def other(answers=answers):
            answers += from_a_thread(lambda: built.path(2, 0))

        if not at_step(step, other, lambda answers=answers: answers.append(built.path(0, 2))):
            break
        assert answers == [[2, 1, 0], [0, 1, 2]]
    assert step > 20


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_beside_a_busy_thread():
    built, stop = Delaunay(TRIANGLE), threading.Event()
    built.nearest((1, 1))

    def ask():
        while not stop.is_set():
            built.nearest((1, 1))
            Delaunay(TRIANGLE).find_simplex((1, 1))

    def child():
        assert built.nearest((3, 1)) == 1 and Delaunay(TRIANGLE).find_simplex((1, 1)) == 0

    with ThreadPoolExecutor(1) as pool:
        pool.submit(ask)
        try:
            for _ in range(8):
                process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
                process.start()
                process.join(PATIENCE)
                assert process.exitcode == 0
        finally:
            stop.set()


def test_a_cached_property_waits_for_no_other():
    class Nested:
        def __init__(self, inner=None):
            self.inner = inner

        @cached_property
        def value(self):
            return self.inner and from_a_thread(lambda: self.inner.value)

    outer = Nested(Nested())
    assert outer.value == [None] and outer.value is outer.value
