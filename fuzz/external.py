"""Another implementation, run as a command."""

import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from fuzz.oracle import Builder
from robustspanner.files.edge_files import read_edges
from robustspanner.files.point_files import read_points
from robustspanner.files.point_writers import write_csv
from robustspanner.files.source import Options
from robustspanner.testing.families import PointList

TIMEOUT = 30  # seconds


def command_builder(command: str) -> Builder:
    """`{}` stands for a CSV file of points. The command prints edges as pairs of 0-based rows."""

    def build(points: PointList) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            source, answer = Path(folder, "points.csv"), Path(folder, "edges")
            with source.open("wb") as stream:
                write_csv(stream, points)
            words = [word.replace("{}", str(source)) for word in shlex.split(command)]
            done = subprocess.run(
                words, stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT
            )
            if done.returncode:
                complaint = done.stderr.decode(errors="replace").strip()[-200:]
                raise RuntimeError(f"exit status {done.returncode}: {complaint}")
            answer.write_bytes(done.stdout)
            return read_edges(str(answer), read_points(str(source), Options())).edges

    return build
