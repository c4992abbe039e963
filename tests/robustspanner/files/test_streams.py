"""Pipes and open descriptors, in place of files."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.inputs import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs /dev and named pipes")

EDGES = "source,target,length\n0,1,5.0\n"


def test_standard_output_that_is_a_file_is_added_to(tmp_path):
    (log := tmp_path / "log").write_text("before\n")
    command = [sys.executable, "-m", "robustspanner", "build", "/dev/stdin", "-o", "/dev/stdout"]
    with log.open("a") as stream:
        subprocess.run(command, input=b"0 0\n3 4\n", stdout=stream, cwd=ROOT, check=True)
    assert log.read_text() == "before\n" + EDGES


def test_a_descriptor_stays_open(cli):
    Path("p.csv").write_text("0 0\n3 4\n")
    with Path("log").open("w") as stream:
        assert cli("build", "p.csv", "-o", f"/dev/fd/{stream.fileno()}")[0] == 0
        stream.write("after\n")
    assert Path("log").read_text() == EDGES + "after\n"


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        *((("build", "p.csv"), kind) for kind in ("csv", "csv.gz", "parquet", "png")),
        (("generate", "grid"), "npy"),
    ],
)
def test_a_named_pipe_gets_what_a_file_would(cli, command, kind):
    Path("p.csv").write_text("0 0\n3 4\n")
    cli(*command, "-o", f"file.{kind}")
    os.mkfifo(pipe := Path(f"pipe.{kind}"))
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        with pipe.open("wb"):  # so that the reader ends even if nothing is written
            assert cli(*command, "-o", pipe)[0] == 0
    assert received.result() == Path(f"file.{kind}").read_bytes()
    assert pipe.is_fifo()
