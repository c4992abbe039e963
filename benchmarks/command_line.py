"""The command line, from the start of a process to its end."""

import tempfile
from argparse import Namespace
from pathlib import Path

import numpy as np

from benchmarks.timing import Job, against, medians, python, row, spanner_job, table
from robustspanner import Spanner
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options


def _build_job(folder: Path, count: int, **environment: str) -> tuple[Job, Path]:
    source, output = folder / f"{count}.csv", folder / "edges.csv"
    python("-m", "robustspanner", "generate", "uniform", "-n", count, "-o", source)
    edges = Spanner(read_points(str(source), Options()).points).edges
    job = Job(
        lambda: python("-m", "robustspanner", "build", source, "-o", output, **environment),
        lambda _: np.array_equal(
            np.loadtxt(output, int, delimiter=",", skiprows=1, usecols=(0, 1)), edges
        ),
    )
    return job, source


def command(options: Namespace) -> None:
    table("Command line", "Work", "Seconds", "Measure", "Target")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        job, source = _build_job(folder, options.size)
        memory = spanner_job(np.loadtxt(source, delimiter=",", skiprows=1))
        seconds = medians({"command": job, "memory": memory}, options.repeats)
        ratio = seconds["command"] / seconds["memory"]
        row(
            "CSV to CSV",
            seconds["command"],
            f"{ratio:.2f} × the build in memory",
            against(ratio, 4),
        )

        cache = folder / "empty cache"
        job = _build_job(folder, 50, NUMBA_CACHE_DIR=str(cache))[0]
        imports = Job(lambda: python("-c", "import numpy, gmpy2"), lambda usage: not usage.output)
        seconds = medians({"command": job, "imports": imports}, 4 * options.repeats)
        ratio = seconds["command"] / seconds["imports"]
        compiled = "**compiled**" if cache.exists() else "no compiler"
        row(
            "50 points",
            seconds["command"],
            f"{ratio:.2f} × importing NumPy and gmpy2",
            f"about 1; {compiled}",
        )

        job = _build_job(folder, 100_000, NUMBA_CACHE_DIR=str(cache))[0]
        first = job.run().seconds
        if not job.check(None):
            raise SystemExit("the first compiled build is wrong")
        row("first compilation, with a build", first, "seconds", against(first, 30))
