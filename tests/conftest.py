import signal

import matplotlib as mpl
import pytest
from hypothesis import settings

from robustspanner.cli.main import main
from robustspanner.runtime.execution import forced

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job would ignore it
mpl.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=["interpreted", "compiled"])
def either_way(request):
    with forced(compiled=request.param == "compiled"):
        yield


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder, and gives (status, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run
