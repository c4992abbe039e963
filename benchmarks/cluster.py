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
from distributed import Client

from benchmarks.timing import against, python, row, table
from robustspanner.cluster.parquet import build_parquet
from robustspanner.files.source import Options

_WORKER_BYTES = 1_500_000_000


def _cpu_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _worker_peak() -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def _fingerprint(path: Path) -> tuple[int, int]:
    """The count of edges, and a sum that does not depend on their order."""
    count = total = 0
    for batch in pyarrow.dataset.dataset(path).to_batches():
        a, b = (batch[name].to_numpy().astype(np.uint64) for name in ("source", "target"))
        mixed = (a << np.uint64(32) | b) * np.uint64(0x9E3779B97F4A7C15)
        count, total = count + len(a), total + int((mixed * (mixed >> np.uint64(29))).sum())
    return count, total % 2**64


def _on_cluster(source: Path, output: Path, tiles: int) -> tuple[Any, int]:
    with Client(
        n_workers=2,
        threads_per_worker=1,
        memory_limit=_WORKER_BYTES,
        host="127.0.0.1",
        dashboard_address=None,
        silence_logs=logging.ERROR,
    ) as client:
        before = client.run(os.getpid)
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
        return totals, max(client.run(_worker_peak).values())


def cluster(options: Namespace) -> None:
    count = 20 * options.size
    columns = "Tiles", "Seconds", "CPU seconds", "× one machine", "Target", "Worker peak MB"
    table(f"Cluster, {count:,} uniform points", *columns, "Sites exchanged", "Rounds")
    with tempfile.TemporaryDirectory() as name:
        source, alone, tiled = (
            Path(name) / f"{file}.parquet" for file in ("points", "alone", "tiled")
        )
        python("-m", "robustspanner", "generate", "uniform", "-n", count, "-o", source)
        python("-m", "robustspanner", "generate", "uniform", "-n", 10**6, "-o", alone)
        _on_cluster(alone, tiled, 4)  # fills the cache of compiled code
        cpu = _cpu_of_children()
        seconds = python("-m", "robustspanner", "build", source, "-o", alone).seconds
        single = _cpu_of_children() - cpu
        row("one machine", seconds, single, 1, "", "", "", "")
        for tiles in (160, 80, 40):
            start, cpu = time.perf_counter(), _cpu_of_children() + time.process_time()
            totals, peak = _on_cluster(source, tiled, tiles)
            seconds, cpu = (
                time.perf_counter() - start,
                _cpu_of_children() + time.process_time() - cpu,
            )
            if _fingerprint(tiled) != _fingerprint(alone):
                raise SystemExit(f"{tiles} tiles: the edges differ from one machine's")
            share = f"{totals.exchanged / count:.2%}"
            row(
                tiles,
                seconds,
                cpu,
                cpu / single,
                against(cpu / single, 4),
                peak // 10**6,
                share,
                totals.rounds,
            )
