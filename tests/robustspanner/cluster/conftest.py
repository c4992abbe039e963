import dask
import pytest
from distributed import Client


@pytest.fixture
def in_process():
    with dask.config.set(scheduler="synchronous"):
        yield


@pytest.fixture(scope="module")
def threads():
    """A cluster within this process, which shares its `memory://` and its patches."""
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with Client(
        processes=False, n_workers=1, threads_per_worker=1, set_as_default=False, **options
    ) as client:
        yield client
