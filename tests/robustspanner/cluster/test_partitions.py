"""Frames whose partitions are not what their `meta` says, and ids."""

import itertools
from fractions import Fraction

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from robustspanner import InputError, Spanner
from robustspanner.cluster import partitions, spanner_edges

pytestmark = pytest.mark.usefixtures("in_process")

XS, YS = [0, 4, 4, 9], [0, 0, 3, 1]
EDGES = Spanner(list(zip(XS, YS, strict=True))).edges.tolist()


@pytest.fixture(autouse=True)
def types_as_given():
    with dask.config.set({"dataframe.convert-string": False}):
        yield


def frame_of(*tables):
    return dd.from_map(
        tables.__getitem__, range(len(tables)), meta=tables[0], enforce_metadata=False
    )


def with_ids(*ids):
    rows = pd.DataFrame({"x": XS, "y": YS})
    return frame_of(rows[:2].assign(id=ids[0]), rows[2:].assign(id=ids[1]))


def pairs(frame, **options):
    edges = spanner_edges(frame, **{"partitions": 2} | options).compute()
    return sorted(edges[["source", "target"]].to_numpy().tolist())


@pytest.mark.parametrize(
    "columns",
    [
        (np.array([0, 1, 2]), np.array([0.25, 0.5, 1.5])),
        (np.array([0.5, 2.0**60]), np.array([2**60 + 1, 2**60 + 2])),
        (np.array([2**53 + 1, 0]), np.array([2.0**53, 1])),
        (np.array([-1, 5]), np.array([2**64 - 1, 2**64 - 2], np.uint64)),
        (np.array([1, 5], np.int8), np.array([2**64 - 1, 2**64 - 2], np.uint64)),
        (np.array([0.1, 1], np.float32), np.array([0.1, 1])),
        (np.array(["0.1", "1/3"], object), np.array([0.1, 1 / 3]), np.array([0.1, 2], np.float32)),
        (np.array([], object), np.array([3, 1]), np.array([], "M8[s]"), np.array([1.0, 2.0])),
        (pd.Categorical([2**60 + 1, 7]), pd.Categorical([2**60, 7])),
    ],
)
def test_partitions_of_mixed_types(columns):
    tables = [pd.DataFrame({"x": column, "y": 0}) for column in columns]
    points = [(Fraction(x), 0) for column in columns for x in column.tolist()]
    assert pairs(frame_of(*tables)) == Spanner(points).edges.tolist()


def test_a_type_that_only_a_later_partition_has_is_refused():
    tables = (pd.DataFrame({"x": column, "y": 0}) for column in ([1, 2], [True, False]))
    with pytest.raises(InputError, match="row 2: the column 'x' has type bool"):
        pairs(frame_of(*tables))


def changing(calls):
    """Each partition has other points, and more, every time that it is computed."""
    counter = itertools.count()

    def draw(k):
        calls.append((k, np.random.default_rng(n := next(counter)).random((20 + n, 2))))
        return pd.DataFrame(calls[-1][1], columns=["x", "y"]).assign(id=lambda t: t.index + 99 * k)

    return dd.from_map(draw, range(3), meta={"x": float, "y": float, "id": int})


@pytest.mark.parametrize("id", [None, "id"])
def test_each_partition_is_computed_once(id):
    found = pairs(changing(calls := []), id=id)
    assert sorted(k for k, _ in calls) == [0, 1, 2]
    parts = [dict(calls)[k] for k in range(3)]
    edges = Spanner(np.concatenate(parts)).edges
    labels = np.concatenate([99 * k + np.arange(len(part)) for k, part in enumerate(parts)])
    assert found == (labels[edges] if id else edges).tolist()


@pytest.mark.parametrize("change", [{"y": [1, 0]}, {"id": ["b", "a"]}])
def test_a_lost_partition_that_comes_back_different_is_refused(monkeypatch, change):
    table, start = pd.DataFrame({"x": [0, 1], "y": [0, 1], "id": ["a", "b"]}), partitions.start

    def lose_the_tables(step, outputs, arguments):
        kept = start(step, outputs, arguments)
        if step is partitions.survey:
            kept[1] = start(step, outputs, {0: (table.assign(**change), arguments[0][1])})[1]
        return kept

    monkeypatch.setattr(partitions, "start", lose_the_tables)
    with pytest.raises(InputError, match="starts at row 0 was lost, and differed"):
        pairs(frame_of(table), id="id")


def in_arrow(values):
    return pd.arrays.ArrowExtensionArray(pa.array(values).dictionary_encode())


@pytest.mark.parametrize(
    "ids",
    [
        (pd.Categorical(["d", "c"]), pd.Categorical(["a", "b"], ["z", "b", "a"])),
        (pd.Categorical([2**60 + 1, 5]), pd.Categorical([2**60, 6])),
        (in_arrow(["d", "c"]), in_arrow(["a", "b"])),
        (np.array(["d", "c"], object), pd.array(["a", "b"], "string[python]")),
        (np.array([1, 2], np.int8), np.array([2**40, 3])),
        (pd.to_datetime([1, 2], unit="D"), pd.to_datetime([4, 3], unit="D")),
    ],
)
def test_ids_of_any_encoding(ids):
    labels = [label for part in ids for label in part]
    edges = spanner_edges(with_ids(*ids), id="id", partitions=2).compute()
    found = zip(edges["source"], edges["target"], strict=True)
    assert sorted(found) == sorted((labels[i], labels[j]) for i, j in EDGES)


@pytest.mark.parametrize(
    ("ids", "message"),
    [
        ((["a", "b"], ["b", "a"]), "row 2: the id 'b' repeats row 1"),
        ((np.array([7, 8], np.int8), [9, 7]), "row 3: the id '7' repeats row 0"),
        ((pd.Categorical(["a", "b"]), pd.Categorical(["c", "b"])), "row 3: the id 'b' repeats"),
        ((pd.Categorical([1, 2]), pd.Categorical([3, None])), "row 3: 'id' is null"),
        (([1, 2], ["3", "4"]), "row 2: the column 'id' has type .* give the ids one type"),
    ],
)
def test_bad_ids(ids, message):
    with pytest.raises(InputError, match=message):
        pairs(with_ids(*ids), id="id")


def test_the_index_has_no_part():
    table = pd.DataFrame({"x": XS, "y": YS}, pd.Index([5, 5, 1, 1], name="row"))
    assert pairs(frame_of(table[:3], table[3:])) == EDGES
    with pytest.raises(InputError, match="there is no column 'x'"):
        pairs(frame_of(table.set_index("x")))


def test_a_repeated_column_name_is_refused():
    with pytest.raises(InputError, match="more than one column 'x'"):
        pairs(frame_of(pd.DataFrame([[0, 1, 2]], columns=["x", "x", "y"])))
