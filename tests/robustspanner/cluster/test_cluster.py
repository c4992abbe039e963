import os
import signal
import socket
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from dask.callbacks import Callback
from distributed import Client

from fuzz.tiles import apart, edges_by_tiles
from robustspanner import InputError, Spanner
from robustspanner.cluster import batch, dask_frames, fringes, parquet, rounds, spanner_edges
from robustspanner.cluster.dask_frames import build_parts
from robustspanner.cluster.tasks import prepare_workers
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options
from tests.inputs import DATA, EXPECTED, FAMILIES, case, family, needs_data

pytestmark = pytest.mark.xdist_group("cluster")


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "set_as_default": False}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client


@pytest.fixture
def workers(cluster):
    with dask.config.set(scheduler=cluster), cluster.as_current():
        yield cluster


def test_a_users_workers_import_frames_before_any_task(workers):
    for _ in range(2):
        edges_by_tiles([(0, 0), (3, 4)], 1)
    with Client(workers.scheduler.address, set_as_default=False) as other:
        before = set(other.run(os.getpid).values())
        other.restart_workers(list(other.nthreads())[:1])
        found = other.run(lambda: (os.getpid(), "dask.dataframe" in sys.modules)).values()
    assert [imported for pid, imported in found if pid not in before] == [True]


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_on_worker_processes(workers, name):
    """`python -m fuzz.tiles` runs every family at every count."""
    points = family(name, 200)
    tiles = 64 if name in ("rings", "duplicates") else (1, 2, 7, 7)[FAMILIES.index(name) % 4]
    assert edges_by_tiles(points, tiles) == Spanner(points).edges.tolist()


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_in_process(in_process, name):
    for tiles, count in ((2, 40), (7, 120)):
        points = family(name, count, tiles)
        assert edges_by_tiles(points, tiles) == Spanner(points).edges.tolist()


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith(("degree", "trim"))])
def test_the_trim_across_borders(in_process, name):
    for tiles in (2, 3, 5, 7):
        assert edges_by_tiles(case(name), tiles) == EXPECTED[name]["edges"]
    assert edges_by_tiles(case(name), 4, trim=False) == EXPECTED[name]["untrimmed"]


@pytest.mark.parametrize("points", [[], [(1, 1)], [(1, 1)] * 9, [(0, 0), (1, 1)]])
def test_few_sites(in_process, points):
    assert edges_by_tiles(points, 3) == Spanner(points).edges.tolist()


@pytest.mark.parametrize("name", FAMILIES)
def test_tiles_that_share_no_task(in_process, name):
    points = family(name, 100, 3)
    with apart():
        assert edges_by_tiles(points, 5) == Spanner(points).edges.tolist()


@pytest.mark.parametrize("guess", ["fringe", "halos"])
def test_the_proof_does_not_rest_on_the_guess(in_process, monkeypatch, guess):
    if guess == "fringe":
        monkeypatch.setattr(fringes, "_fringe", lambda points: np.zeros(len(points), bool))
    else:
        monkeypatch.setattr(fringes, "addressed", lambda tiles, neighbours: {})
    line = [(k, 2 * k) for k in range(30)]
    families = (family(name, 200) for name in ("uniform", "clusters", "grid", "circle"))
    for points in (*families, line, [*line, (40, 0)]):
        assert edges_by_tiles(points, 7) == Spanner(points).edges.tolist()


def tiled(frame, tiles):
    edges, empty, totals = build_parts(
        frame.to_delayed(), {"x": "x", "y": "y"}, tiles, "merge", True
    )
    return dd.from_delayed(edges, meta=empty), totals


@pytest.mark.parametrize("together", [0, 10**6])
def test_a_chain_that_zigzags_over_a_border(workers, monkeypatch, together):
    monkeypatch.setattr(rounds, "_EDGES_TOGETHER", together)
    points = family("lattice-circle", 150, 1)
    frame = dd.from_pandas(pd.DataFrame(points, columns=["x", "y"]), npartitions=2)
    edges, totals = tiled(frame, 7)
    assert sorted(edges.compute().to_numpy()[:, :2].tolist()) == Spanner(points).edges.tolist()
    assert (totals.rounds > 20) == (not together)


def test_tiles_are_balanced_on_clustered_data_and_exchange_little(in_process, monkeypatch):
    sizes = []
    monkeypatch.setattr(
        rounds, "open_tile", lambda b, *a: sizes.append(len(b)) or fringes.open_tile(b, *a)
    )
    points = np.random.default_rng(0).lognormal(0, 3, (40_000, 2))
    frame = dd.from_pandas(pd.DataFrame(points, columns=["x", "y"]), npartitions=3)
    totals = tiled(frame, 4)[1]
    assert 8_000 < min(sizes) <= max(sizes) < 12_000
    assert totals.exchanged < 8_000
    assert totals.edges == len(Spanner(points).edges)


def test_the_work_for_a_tile_is_small_and_constant(in_process, monkeypatch):
    sizes, tasks, triangulate = [], [], batch.triangulate
    for module in (batch, fringes):
        monkeypatch.setattr(module, "triangulate", lambda p: sizes.append(len(p)) or triangulate(p))
    points = np.random.default_rng(0).random((80_000, 2))
    frame = dd.from_pandas(pd.DataFrame(points, columns=["x", "y"]), npartitions=2)
    with Callback(pretask=lambda key, *state: tasks.append(key)):
        totals = tiled(frame, 16)[1]
    assert totals.edges == len(Spanner(points).edges)
    assert len(sizes) == 2 * 16 + 1 and sum(sizes) < 2.2 * len(points)
    assert 5 * 16 < len(tasks) < 30 * 16


def test_a_killed_worker_changes_nothing(workers, monkeypatch):
    killed, start = [], rounds.start

    def kill_then_start(step, *arguments):
        if step is rounds.steps.add_wedges:
            victim = max(held := workers.has_what(), key=lambda worker: len(held[worker]))
            os.kill(workers.run(os.getpid)[victim], signal.SIGKILL)
            killed.append(victim)
        return start(step, *arguments)

    monkeypatch.setattr(rounds, "start", kill_then_start)
    points = family("uniform", 1500)
    assert edges_by_tiles(points, 7) == Spanner(points).edges.tolist()
    assert killed[0] not in workers.has_what()


@needs_data
def test_a_large_public_problem(workers):
    points = read_points(str(DATA / "tsplib" / "pla85900.tsp"), Options()).points.rounded()
    assert edges_by_tiles(points, 7) == Spanner(points).edges.tolist()


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (pd.array([1, 2, None], "Int64"), "row 2: 'x' is null"),
        ([1, 2, np.nan], "row 2: 'x' is null or NaN"),
        ([1, 2, np.inf], "row 2: inf is not finite"),
        (["1", "2", "c"], "row 2: 'c' is not a number"),
        (np.arange(3, dtype=np.longdouble), "cannot carry exactly"),
        ([Fraction(1, 3), 0.1, 2], "cannot carry exactly"),
        ([5, 6, 5], "rows 0 and 2 are the same point"),
    ],
)
def test_bad_input(in_process, column, message):
    with dask.config.set({"dataframe.convert-string": False}):
        frame = dd.from_pandas(pd.DataFrame({"x": column, "y": 0}), npartitions=2)
        with pytest.raises(InputError, match=message):
            spanner_edges(frame, partitions=2, duplicates="error")


def test_the_command_with_its_own_cluster(cli):
    table = pd.DataFrame(family("grid", 90), columns=["Northing", "Easting"])
    columns = {
        "name": [f"p{row}" for row in table.index],
        "Northing": [Decimal(int(value)) / 10 for value in table["Northing"]],
        "Easting": table["Easting"] + 2**60,
    }
    Path("p.parquet").mkdir()
    for part in range(12):
        pq.write_table(pa.table(columns).slice(8 * part, 8), f"p.parquet/part.{part}.parquet")
    flags = "--id", "name"
    status, _, err = cli(
        "build", "p.parquet", "-o", "e.parquet", "--engine", "dask", "--partitions", 3, *flags
    )
    assert (status, err[:23]) == (0, "90 sites, 0 merged rows")
    assert "yes     the edges equal" in cli("verify", "p.parquet", "e.parquet", *flags)[1]


def test_workers_import_dask_dataframe_before_any_task_can_race_for_it():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    question = "'dask.dataframe' in __import__('sys').modules"
    with Client(n_workers=1, **options) as fresh:
        assert not any(fresh.run(eval, question).values())
        prepare_workers()
        assert all(fresh.run(eval, question).values())


def test_a_failed_run_leaves_the_old_output(cli, cluster, monkeypatch):
    cli("generate", "duplicates", "-o", "p.parquet")
    command = ["build", "p.parquet", "-o", "e.parquet", "--engine", "dask", "--partitions", 2]
    command += "--scheduler", cluster.scheduler.address
    assert cli(*command)[0] == cli(*command)[0] == 0
    assert "same point" in cli(*command, "--duplicates", "error")[2]

    def fill_the_disk(batches, rows, duplicates, trim, store):
        store(0, pd.DataFrame({"source": [0], "target": [1], "length": [1.0]}))
        raise OSError(28, "No space left")

    monkeypatch.setattr(dask_frames, "build_tiles", fill_the_disk)
    assert cli(*command)[0] == 2
    assert sorted(path.name for path in Path().iterdir()) == ["e.parquet", "p.parquet"]
    assert "yes     the edges equal" in cli("verify", "p.parquet", "e.parquet")[1]


def test_an_unreachable_scheduler(cli, monkeypatch):
    monkeypatch.setattr(parquet, "_PATIENCE", 0.3)
    cli("generate", "grid", "-o", "p.parquet")
    with socket.socket() as closed:  # ours, and never listening
        closed.bind(("127.0.0.1", 0))
        address = "tcp://{}:{}".format(*closed.getsockname())
        status, _, err = cli(
            "build", "p.parquet", "-o", "e.parquet", "--engine", "dask", "--scheduler", address
        )
    assert status == 2
    assert "start one with `dask scheduler`" in err
