"""Parquet data sets as other programs write them, and the places where they are kept."""

import shutil
import uuid
from pathlib import Path

import fsspec
import geopandas
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet as pq
import pytest
import shapely

from robustspanner import InputError, Spanner
from robustspanner.cluster import build_parquet, dask_frames, dataset
from robustspanner.errors import ClusterError
from robustspanner.files import Options

pytestmark = pytest.mark.xdist_group("cluster")

POINTS = np.random.default_rng(0).random((24, 2))
TABLE = pd.DataFrame(POINTS, columns=["x", "y"])
EDGES = Spanner(POINTS).edges.tolist()


@pytest.fixture
def build(threads, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source="p.parquet", output="e.parquet", **flags):
        rest = {"partitions": 2, "duplicates": "error", "trim": True}
        build_parquet(source, output, Options(**flags), scheduler=threads.scheduler.address, **rest)
        return written(output)

    return run


@pytest.fixture
def memory():
    system = fsspec.filesystem("memory")
    yield system
    system.store.clear()
    system.pseudo_dirs[:] = [""]


def written(name):
    system, path = fsspec.url_to_fs(name)
    edges = pd.concat(pd.read_parquet(system.open(part)) for part in system.find(path))
    return sorted(edges[["source", "target"]].to_numpy().tolist())


def write(name, table, **options):
    system, path = fsspec.url_to_fs(name)
    system.makedirs(path.rpartition("/")[0], exist_ok=True)
    system.pipe_file(path, table.to_parquet(**options))


def test_the_files_are_those_that_pyarrow_takes(build):
    for name in ("_temporary/0/part-0.parquet", "b/.staging/part-0.parquet", "_metadata"):
        write(f"_in/p.parquet/{name}", TABLE + 1)
    write("_in/p.parquet/a/part-2.parquet", TABLE[:5])
    write("_in/p.parquet/a/part-3.parquet", TABLE[:0][["x"]])
    write("_in/p.parquet/a/part-10.parquet", TABLE[5:9][["y", "x"]])
    write("_in/p.parquet/b/000000_0", TABLE[9:20].assign(z=1))
    write("elsewhere/part.parquet", TABLE[20:])
    Path("_in/p.parquet/c").symlink_to(Path("elsewhere").resolve())
    for name in ("_SUCCESS", "a/.part-2.parquet.crc"):
        Path("_in/p.parquet", name).touch()
    assert pyarrow.dataset.dataset("_in/p.parquet").count_rows() == len(TABLE)
    assert build("_in/p.parquet") == EDGES


def test_no_name_is_a_pattern(build):
    write("run1/p.parquet/a1.parquet", TABLE + 1)
    write("run[1]/p.parquet/a[1].parquet", TABLE[:9])
    write("run[1]/p.parquet/b*?.parquet", TABLE[9:])
    assert build("run[1]/p.parquet", "run[1]/e[2].parquet") == EDGES


@pytest.mark.parametrize("scheme", ["file", "memory"])
def test_urls(build, memory, tmp_path, scheme):
    folder = f"{scheme}://{tmp_path}/run[1]"
    write(f"{folder}/one.parquet", TABLE[:7])
    write(f"{folder}/p.parquet/part-0.parquet", TABLE)
    write(f"{folder}/p.parquet/_temporary/part-1.parquet", TABLE)
    write(f"{folder}/e.parquet/edges-00007.parquet", TABLE)
    assert build(f"{folder}/one.parquet") == Spanner(POINTS[:7]).edges.tolist()
    assert build(f"{folder}/p.parquet/", f"{folder}/e.parquet") == EDGES
    write(f"{folder}/twice.parquet", pd.concat([TABLE, TABLE]))
    with pytest.raises(InputError, match="same point"):
        build(f"{folder}/twice.parquet", f"{folder}/e.parquet")
    assert written(f"{folder}/e.parquet") == EDGES
    for output in ("p", "p.parquet/e"):
        with pytest.raises(InputError, match="overwrite the input"):
            build(f"{folder}/p.parquet", f"{folder}/{output}.parquet")
    with pytest.raises(InputError, match="our Parquet parts alone"):
        build(f"{folder}/one.parquet", f"{folder}/p.parquet")
    system, path = fsspec.url_to_fs(folder)
    assert not [name for name in system.ls(path, detail=False) if "partial" in name]


@pytest.mark.parametrize("output", ["e.parquet", "memory://run/e.parquet"])
def test_the_command_takes_urls(cli, threads, memory, output):
    write("memory://p.parquet", TABLE)
    flags = "-o", output, "--engine", "dask", "--scheduler", threads.scheduler.address
    assert cli("build", "memory://p.parquet", *flags)[0] == 0
    assert written(output) == EDGES
    status, _, err = cli("build", "memory://q.parquet", *flags)
    assert status == 2 and "q.parquet: No such file" in err


def test_files_of_mixed_types_and_categorical_ids(build):
    xs, names = [2**60 + 1, 2**60 + 2, 0.5, 2.0**60], ["a", "b", "c", "d"]
    for k in (0, 2):
        part = {"x": xs[k : k + 2], "y": 0, "name": pd.Categorical(names[k : k + 2])}
        write(f"p.parquet/{k}.parquet", pd.DataFrame(part))
    assert build(id="name") == [["a", "b"], ["a", "d"], ["c", "d"]]


def test_a_folder_gives_its_files_a_column(build):
    table = pd.DataFrame({"x": [1, 1, 2, 10], "y": [0, 5, 1, 3], "height": [7, 3, 9, 4]})
    pq.write_to_dataset(pa.table(table), "p.parquet", partition_cols=["x"])
    assert build() == Spanner(table[["x", "y"]]).edges.tolist()
    write("p.parquet/x=__HIVE_DEFAULT_PARTITION__/0.parquet", table[["y"]])
    with pytest.raises(InputError, match="row 4: 'x' is null"):
        build()


@pytest.mark.parametrize("name", [None, "station"])
def test_a_stored_index_is_no_coordinate(build, name):
    table = TABLE.set_axis(["a", "b"], axis=1).set_axis(pd.Index(np.arange(24) ** 2, name=name))
    write("p.parquet", table)
    assert build() == EDGES
    if name:
        assert build(id=name) == (np.array(EDGES) ** 2).tolist()
    write("p.parquet", table[["a"]])
    with pytest.raises(InputError, match=r"cannot tell|only one column"):
        build()


def test_an_index_named_x_must_be_asked_for(build):
    write("p.parquet", TABLE.assign(height=1).set_index("x"))
    with pytest.raises(InputError, match="--x and --y"):
        build()
    assert build(x="x", y="y") == EDGES


def test_no_rows(build):
    write("p.parquet", TABLE[:0])
    assert build() == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"notes", "p.parquet: b.parquet: cannot read this as Parquet"),
        (TABLE[["x"]].to_parquet(), "p.parquet: b.parquet: there is no column 'y'"),
        (TABLE.assign(y=[1, None] * 12).to_parquet(), "p.parquet: row 25: 'y' is null"),
    ],
    ids=["no Parquet", "no column", "null"],
)
def test_a_bad_file_is_named_and_nothing_is_written(build, content, message):
    write("p.parquet/a.parquet", TABLE)
    Path("p.parquet/b.parquet").write_bytes(content)
    with pytest.raises(InputError, match=message):
        build()
    assert [path.name for path in Path().iterdir()] == ["p.parquet"]


def test_workers_that_cannot_see_the_output(build, monkeypatch):
    def hide_the_folder(*arguments, build_tiles=dask_frames.build_tiles):
        shutil.rmtree(*Path().glob(".e.parquet*"))
        return build_tiles(*arguments)

    write("p.parquet", TABLE)
    monkeypatch.setattr(dask_frames, "build_tiles", hide_the_folder)
    with pytest.raises(ClusterError, match=r"workers must see the folder of e\.parquet"):
        build()


def test_each_row_group_is_read_once(build, monkeypatch):
    def counting(reader, size, row_groups, columns, read=pq.ParquetFile.iter_batches, **options):
        reads.extend((group, *columns) for group in row_groups)
        return read(reader, size, row_groups, columns, **options)

    reads = []
    write("p.parquet", TABLE.assign(id=range(24), note="unused"), row_group_size=5)
    monkeypatch.setattr(pq.ParquetFile, "iter_batches", counting)
    monkeypatch.setattr(dataset, "_ROWS_PER_READ", 10)
    assert build(id="id") == EDGES
    assert sorted(reads) == [(group, name) for group in range(5) for name in ("id", "x", "y")]


def test_the_geometry_comes_before_columns_that_disagree(build):
    shapes = shapely.points(POINTS)
    geopandas.GeoDataFrame(TABLE[::-1], geometry=shapes, crs=25832).to_parquet("p.parquet")
    with pytest.warns(UserWarning, match="disagree; to use them, pass --x x --y y"):
        assert build() == EDGES
    assert build(x="x", y="y") == Spanner(POINTS[::-1]).edges.tolist()


IDS = pd.RangeIndex(100, 124, name="id")
UUIDS = pa.array([uuid.UUID(int=k).bytes for k in range(24)], pa.binary(16))
TRIPLES = shapely.multipoints(POINTS.reshape(8, 3, 2))


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        (pa.Table.from_pandas(TABLE.set_axis(IDS)), {"id": "id"}),
        (pa.table(TABLE).append_column("id", UUIDS), {"id": "id"}),
        (pa.table({"id": IDS, "at": shapely.to_wkt(shapely.points(POINTS))}), {"id": "id"}),
        (pa.table({"geom": shapely.to_wkb(TRIPLES)}), {}),
        (pa.table([*POINTS.T, IDS], names=["a", "a", "b"]), {"x": "2", "y": "1"}),
    ],
    ids=["range", "uuid", "wkt", "multipoints", "equal names"],
)
def test_both_engines_read_alike(build, cli, table, flags):
    pq.write_table(table, "p.parquet", row_group_size=5)
    out = cli("build", "p.parquet", *(f"--{key}={value}" for key, value in flags.items()))[1]
    local = sorted(line.split(",")[:2] for line in out.split()[1:])
    assert len(local) > 24
    assert sorted(list(map(str, edge)) for edge in build(**flags)) == local
