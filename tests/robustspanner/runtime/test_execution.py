"""Arguments, threads, forks and interrupts."""

import multiprocessing
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from predicates import callback
from predicates.coordinates import Coordinates
from robustspanner import InputError, Spanner
from robustspanner.construction import order
from robustspanner.runtime import (
    call,
    each,
    execution,
    in_parallel,
    on_threads,
    pairs,
    sorting,
    thread_count,
)
from tests.inputs import family, python

POINTS = np.random.default_rng(0).integers(0, 700, (150_000, 2))  # several chunks, with many ties


KEYS = np.arange(8)


@pytest.mark.parametrize(
    "keys",
    [
        KEYS.astype(np.int32),
        KEYS.astype(np.uint64),
        KEYS.astype(float),
        KEYS.astype(">i8"),
        KEYS[::2],
        KEYS[::-1],
        KEYS.reshape(2, 4),
        np.broadcast_to(KEYS[:1], 8),
        KEYS[0].reshape(()),
        KEYS.tolist(),
        None,
    ],
    ids=repr,
)
def test_a_wrong_dtype_or_stride_is_an_exception(keys):
    with pytest.raises(TypeError, match=r"flat, contiguous|bytes-like"):
        call(pairs._deal, keys, np.empty(8, np.int64), np.zeros(8, np.int64), 0)


def test_a_wrong_scalar_or_count_is_an_exception():
    arrays = KEYS, np.empty(8, np.int64), np.zeros(8, np.int64)
    with pytest.raises(TypeError, match="integer"):
        call(pairs._deal, *arrays, 0.5)
    with pytest.raises(TypeError, match="4 arguments"):
        call(pairs._deal, *arrays)


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_an_exception_in_the_gmpy2_stage_reaches_the_caller(error, monkeypatch):
    def fail(*arguments):
        raise error

    points = family("big-rationals", 300)
    expected = Spanner(points).edges
    with monkeypatch.context() as patch:
        patch.setattr(callback, "evaluate", fail)
        with pytest.raises(error):
            Spanner(points)
    assert np.array_equal(Spanner(points).edges, expected)


@pytest.mark.skipif(os.name != "posix", reason="needs an interval timer")
def test_an_interrupt_at_any_moment_leaves_the_library_usable():
    """Each child is forked before any call, and is interrupted a little later than the last.

    The timer repeats, because Python drops an interrupt that lands in a weak reference's callback.
    """
    script = """if True:
        import os, signal, numpy, robustspanner as r
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        points = numpy.indices((20, 20)).reshape(2, -1).T
        def work():
            edges = r.Spanner(points).edges
            return r.verify(points, edges).ok and r.Delaunay(points).nearest([(1, 1)])[0] == 21
        for step in range(40):
            if not os.fork():
                try:
                    signal.setitimer(signal.ITIMER_REAL, 1e-4 * 1.2**step, 5)
                    while True:
                        work()
                except KeyboardInterrupt:
                    signal.setitimer(signal.ITIMER_REAL, 0)
                    os._exit(not work())
            print(os.wait()[1], end="")"""
    assert python(script) == "0" * 40


def test_the_edges_do_not_depend_on_threads():
    expected = Spanner(POINTS).edges
    with ThreadPoolExecutor(2) as pool:
        for spanner in pool.map(lambda workers: Spanner(POINTS, workers=workers), (1, 2, 5, -1)):
            assert np.array_equal(spanner.edges, expected)
    with pytest.raises(InputError, match="workers"):
        Spanner(POINTS, workers=0)


@pytest.mark.parametrize("name", ["big-rationals", "one-ulp", "rings"])
def test_threads_can_call_back_to_gmpy2(name, monkeypatch):
    points = family(name, 3500)
    expected = Spanner(points).edges
    monkeypatch.setattr(execution, "CHUNK", 128)
    assert np.array_equal(Spanner(points, workers=3).edges, expected)


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_build_after_fork():
    expected = Spanner(POINTS, workers=2).edges

    def child():
        sys.exit(not np.array_equal(Spanner(POINTS, workers=2).edges, expected))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode == 0


def test_an_interrupt_stops_a_sweep_at_the_end_of_a_chunk():
    starts = []

    def kernel(start, stop):
        starts.append(start)
        signal.raise_signal(signal.SIGINT)

    with execution.forced(compiled=False), pytest.raises(KeyboardInterrupt):
        execution.sweep(kernel, 10**7)
    assert starts == [0]


@pytest.mark.parametrize("count", [0, execution.BLOCK, 3 * execution.BLOCK + 1])
def test_blocks_give_their_results_in_order(count):
    items = np.random.default_rng(0).integers(9, size=count, dtype=np.uint8)
    with on_threads(9):
        places = execution.places_where(items, lambda some: some == 3)
    assert np.array_equal(places, np.flatnonzero(items == 3))


@pytest.mark.parametrize("top", [1, 2**13, 2**32])
@pytest.mark.parametrize("threads", [1, 9])
def test_radix_sort(top, threads):
    first, second = np.random.default_rng(0).integers(top, size=(2, 600_000), dtype=np.uint32)
    keys = pairs.pack(first, second)
    with on_threads(threads):
        in_order = pairs.sorted_rows(np.array_split(keys, 3))
        by_first = pairs.sorted_pairs(first, second)[1]
    assert np.array_equal(pairs.pack(*in_order.T), np.sort(keys))
    assert np.array_equal(by_first, second[first.argsort(kind="stable")])


@pytest.mark.parametrize("count", [0, 1, 2, 7, 100, 1001])
def test_merge_sort_is_stable(count, either_way, monkeypatch):
    monkeypatch.setattr(sorting, "CHUNK", 48)
    line = Coordinates(np.column_stack([np.arange(21.0), np.zeros(21)]))
    ends = np.random.default_rng(count).integers(1, 21, (count, 2), np.uint32) * np.uint32([0, 1])
    result = sorting.merge_sort(order._merge_edges, line, ends.ravel(), np.arange(count))
    assert np.array_equal(result, ends[:, 1].argsort(kind="stable"))


def test_a_fault_on_any_thread_ends_the_work_and_reaches_the_caller():
    done = []

    def action(item):
        if item == 5:
            raise KeyError(item)
        time.sleep(0.001)
        done.append(item)

    with on_threads(4), pytest.raises(KeyError):
        each(action, range(10_000))
    assert len(done) < 5_000


def test_results_from_threads_come_in_order_and_threads_do_not_nest():
    with on_threads(5):
        found = list(in_parallel(lambda item: (item, thread_count()), range(100)))
    assert found == [(item, 1) for item in range(100)]
