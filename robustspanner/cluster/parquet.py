"""Parquet to Parquet, on a cluster that is given or started here."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from robustspanner.cluster.dask_frames import build_parts
from robustspanner.cluster.dataset import open_dataset
from robustspanner.cluster.rounds import Totals
from robustspanner.cluster.storage import edge_folder, locate
from robustspanner.errors import ClusterError, InputError, import_extra
from robustspanner.files import Options, naming_errors, suffix
from robustspanner.points import DuplicateError, Duplicates

_PATIENCE = 5  # seconds, for a scheduler to answer
_WORKER_PATIENCE = 30


def build_parquet(
    source: str,
    output: str,
    options: Options,
    *,
    scheduler: str | None,
    partitions: int | None,
    duplicates: Duplicates,
    trim: bool,
) -> Totals:
    """The output is a folder with one part for each tile. It gets its name only when whole."""
    import_extra("dask.dataframe", "cluster")
    with naming_errors(source):
        if suffix(source) != ".parquet":
            raise InputError("--engine dask reads Parquet: a .parquet file, or a folder so named")
        origin = locate(source)
    with edge_folder(output, origin) as store, naming_errors(source):
        parts, names = open_dataset(origin, options)
        with _client(scheduler):
            try:
                return build_parts(parts, names, partitions, duplicates, trim, store)[2]
            except DuplicateError as error:
                raise error.for_command_line(lambda row: f"row {row}") from None


@contextmanager
def _client(address: str | None) -> Iterator[None]:
    distributed = import_extra("distributed", "cluster")
    if address is None:
        client = distributed.Client(
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            threads_per_worker=1,
            silence_logs=logging.CRITICAL,
        )
    else:
        try:
            client = distributed.Client(address, timeout=_PATIENCE)
        except (OSError, ValueError) as error:
            raise ClusterError(
                f"cannot reach a scheduler at {address} ({error}); start one with "
                "`dask scheduler`, or leave out --scheduler to run on this machine"
            ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_PATIENCE)
        except TimeoutError:
            raise ClusterError(
                f"no worker has joined; start some with `dask worker {address}`"
            ) from None
        try:
            yield
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            raise ClusterError(
                f"the cluster could not finish ({error}); if workers ran out of memory, "
                "raise --partitions"
            ) from None
