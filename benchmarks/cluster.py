"""The Dask engine on worker processes with little memory, beside one machine."""

import logging
import os
import tempfile
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.dataset
import pyarrow.parquet
from distributed import Client

from benchmarks.timing import python, row, table
from robustspanner.cluster.parquet import build_parquet
from robustspanner.cluster.rounds import Totals
from robustspanner.files.source import Options

_WORKER_BYTES = 1_500_000_000


def _cpu_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _worker_peak() -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def _count_reads(dask_worker: Any) -> None:
    def counted(*arguments: Any, **options: Any) -> Any:
        for batch in read(*arguments, **options):
            dask_worker.rows_read += len(batch) * ("x" in batch.schema.names)
            yield batch

    read, dask_worker.rows_read = pyarrow.parquet.ParquetFile.iter_batches, 0
    pyarrow.parquet.ParquetFile.iter_batches = counted


def _fingerprint(path: Path) -> tuple[int, int]:
    """The count of edges, and a sum that does not depend on their order."""
    count = total = 0
    for batch in pyarrow.dataset.dataset(path).to_batches():
        a, b = (batch[name].to_numpy().astype(np.uint64) for name in ("source", "target"))
        mixed = (a << np.uint64(32) | b) * np.uint64(0x9E3779B97F4A7C15)
        count, total = count + len(a), total + int((mixed * (mixed >> np.uint64(29))).sum())
    return count, total % 2**64


def _on_cluster(source: Path, output: Path, tiles: int) -> tuple[Totals, int, int]:
    """Also the most memory that a worker took, and the rows that the workers read."""
    with Client(
        n_workers=2,
        threads_per_worker=1,
        memory_limit=_WORKER_BYTES,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        silence_logs=logging.ERROR,
    ) as client:
        before = client.run(os.getpid)
        client.run(_count_reads)
        totals = build_parquet(
            str(source),
            str(output),
            Options(),
            scheduler=client.scheduler.address,
            partitions=tiles,
            duplicates="merge",
            trim=True,
        )
        if client.run(os.getpid) != before:
            raise SystemExit("a worker was restarted, so it did not fit its memory")
        read = client.run(lambda dask_worker: dask_worker.rows_read)
        if not any(read.values()):
            raise SystemExit("the reads were not counted")
        return totals, max(client.run(_worker_peak).values()), sum(read.values())


def cluster(options: Namespace) -> None:
    count = 20 * options.size
    columns = "Tiles", "Seconds", "CPU seconds", "× one machine", "Input reads", "Worker peak MB"
    table(f"Cluster, {count:,} uniform points", *columns, "Sites exchanged", "Rounds")
    with tempfile.TemporaryDirectory() as name:
        source, alone, tiled = (
            Path(name) / f"{file}.parquet" for file in ("points", "alone", "tiled")
        )
        python("-m", "robustspanner", "generate", "uniform", "-n", count, "-o", source)
        cpu = _cpu_of_children()
        seconds = python("-m", "robustspanner", "build", source, "-o", alone).seconds
        single = _cpu_of_children() - cpu
        row("one machine", seconds, single, 1, 1, "", "", "")
        for tiles in (160, 80, 40):
            start, cpu = time.perf_counter(), _cpu_of_children() + time.process_time()
            totals, peak, read = _on_cluster(source, tiled, tiles)
            seconds, cpu = (
                time.perf_counter() - start,
                _cpu_of_children() + time.process_time() - cpu,
            )
            if _fingerprint(tiled) != _fingerprint(alone):
                raise SystemExit(f"{tiles} tiles: the edges differ from one machine's")
            share = f"{totals.exchanged / count:.2%}"
            row(
                tiles, seconds, cpu, cpu / single, read / count, peak // 10**6, share, totals.rounds
            )
