"""Parquet's own types, folders of parts, and files that unpack to far more than their size."""

import json
import uuid
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

import robustspanner
from robustspanner import InputError
from robustspanner.files import Options, parquet_data, read_points

CORNER = [(0, 0), (4, 0), (4, 3)]
TABLE = pd.DataFrame(CORNER, columns=["x", "y"])

pytestmark = pytest.mark.usefixtures("cli")  # for its empty folder


def read(table=None, label=None, **writing):
    if table is not None:
        pq.write_table(pa.table(table), "p.parquet", **writing)
    return read_points("p.parquet", Options(id=label))


class Wkb(pa.ExtensionType):
    def __arrow_ext_serialize__(self):
        return json.dumps({"crs": "EPSG:25832"}).encode()

    @classmethod
    def __arrow_ext_deserialize__(cls, storage, serialized):
        return cls(storage, "geoarrow.wkb")


@pytest.mark.skipif(int(pa.__version__.split(".")[0]) < 21, reason="no GEOMETRY type")
@pytest.mark.parametrize("stored", [True, False])
def test_the_geometry_type_has_a_crs(stored):
    shapes = pa.array(shapely.to_wkb(shapely.points(CORNER)))
    column = pa.ExtensionArray.from_storage(Wkb(pa.binary(), "geoarrow.wkb"), shapes)
    file = read({"place": column}, store_schema=stored)
    assert (file.points.exact, file.crs) == (CORNER, "EPSG:25832")


def test_ids_that_are_no_strings():
    keys = [uuid.UUID(int=k) for k in range(3)]
    for column in (keys, [key.bytes for key in keys], [str(key).encode() for key in keys]):
        assert read({**TABLE, "id": column}, "id").ids == list(map(str, keys))
    frame = TABLE.set_axis(pd.RangeIndex(101, 107, 2, name="well"))
    assert read(frame, "well", row_group_size=2).ids == ["101", "103", "105"]
    with pytest.raises(InputError, match="no such column"):  # the range is out of date
        read(pa.table(frame)[1:], "well")


def test_parts_may_differ_in_their_types_and_unused_columns():
    parts = [{"x": [2**60 + 1], "y": [0], "note": [None]}, {"note": ["a"], "y": [1], "x": [0.5]}]
    for k, part in enumerate([*parts, {"x": ["1/4"], "y": [2]}]):
        Path(f"p.parquet/zone={k}").mkdir(parents=True)
        pq.write_table(pa.table(part), f"p.parquet/zone={k}/0.parquet")
    table = robustspanner.read_points("p.parquet", id="zone")
    assert list(table) == [(2**60 + 1, 0), (0.5, 1), (0.25, 2)]
    assert (list(table.labels), list(table["note"])) == (list("012"), [None, "a", None])


LONG = pa.DictionaryArray.from_arrays(np.zeros(20_000, np.int32), ["1" * 100_000])
DELTA = {"use_dictionary": False, "column_encoding": {"x": "DELTA_BYTE_ARRAY"}}


@pytest.mark.parametrize(
    ("make", "writing"),
    [
        (lambda: np.zeros(3_000_000, np.int8), {}),
        (lambda: LONG, {}),
        (lambda: LONG, {"store_schema": False}),
        (lambda: LONG[:300].dictionary_decode(), DELTA),
        (lambda: ["1" * 30_000_000], {"compression": "zstd"}),
        (lambda: pa.ListArray.from_arrays([0, 3_000_000], np.zeros(3_000_000)), {}),
    ],
    ids=["runs", "categories", "dictionary", "prefixes", "page", "list"],
)
def test_a_small_file_cannot_ask_for_much_memory(monkeypatch, make, writing):
    monkeypatch.setattr(parquet_data, "_GRID", 1 << 24)
    with pytest.raises(InputError, match="200 times its size"):
        read({"x": (xs := make()), "y": np.zeros(len(xs), np.int8)}, **writing)


def test_the_pages_count_and_not_the_footer(monkeypatch):
    def varint(size):
        return bytes([2 * size >> shift & 127 | 128 * (shift < 21) for shift in (0, 7, 14, 21)])

    monkeypatch.setattr(parquet_data, "_GRID", 1 << 24)
    pq.write_table(pa.table({"x": ["1" * 30_000_000], "y": [0]}), "p.parquet", compression="zstd")
    size = pq.read_metadata("p.parquet").row_group(0).column(0).total_uncompressed_size
    path = Path("p.parquet")
    path.write_bytes(path.read_bytes().replace(varint(size), varint(99)))
    assert pq.read_metadata(path).row_group(0).column(0).total_uncompressed_size == 99
    with pytest.raises(InputError, match="200 times its size"):
        read()


def test_a_lattice_and_an_unused_column_are_not_refused():
    x, y = np.divmod(np.arange(1_200_000.0), 1000)
    writing = {"compression": "zstd", "use_dictionary": False, "max_rows_per_page": len(x)}
    assert len(read({"x": x, "y": y}, **writing).points) == len(x)
    assert 200 * Path("p.parquet").stat().st_size < 16 * len(x)
    assert len(read({"x": x[: len(LONG)], "y": y[: len(LONG)], "note": LONG}).points) == len(LONG)


def test_a_part_that_is_a_broken_link_is_not_passed_over():
    Path("p.parquet").mkdir()
    TABLE.to_parquet("p.parquet/a.parquet")
    Path("p.parquet/b.parquet").symlink_to("gone")
    with pytest.raises(InputError, match=r"b\.parquet"):
        read()
