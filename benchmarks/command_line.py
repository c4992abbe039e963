"""The command line, from the start of a process to its end."""

import sys
import tempfile
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.timing import Job, against, medians, python, row, spanner_job, table
from robustspanner import Spanner
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options


def _build_job(folder: Path, count: int) -> tuple[Job, Path]:
    source, output = folder / f"{count}.csv", folder / "edges.csv"
    python("-m", "robustspanner", "generate", "uniform", "-n", count, "-o", source)
    edges = Spanner(read_points(str(source), Options()).points).edges
    job = Job(
        lambda: python("-m", "robustspanner", "build", source, "-o", output),
        lambda _: np.array_equal(
            np.loadtxt(output, int, delimiter=",", skiprows=1, usecols=(0, 1)), edges
        ),
    )
    return job, source


_FEATURE = (
    '{{"type": "Feature", "properties": {{"id": "P{}"}}, '
    '"geometry": {{"type": "Point", "coordinates": [{}, {}]}}}}'
)
_PEAK = (
    "import resource, subprocess, sys; subprocess.run([sys.executable, *sys.argv[1:]], check=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def _write_formats(plain: Path) -> dict[str, tuple[Any, ...]]:
    """The points of a plain CSV file in other forms, and the arguments that read each."""
    rows = [(k, *line.split(",")) for k, line in enumerate(plain.read_text().split()[1:])]

    def write(name: str, head: str, line: str, between: str = "\n", tail: str = "\n") -> Path:
        text = head + between.join(line.format(*cells) for cells in rows) + tail
        (path := plain.with_name(name)).write_text(text.replace(".", ",") if ";" in head else text)
        return path

    collection = '{"type": "FeatureCollection", "features": [\n'
    return {
        "plain CSV": (plain,),
        "CSV with ids": (write("ids.csv", "id,x,y\n", "P{},{},{}"), "--id", "id"),
        "CSV with quotes": (write("quotes.csv", '"id","x","y"\n', '"plot {}","{}","{}"'),),
        "CSV with semicolons": (write("semicolons.csv", "id;x;y\n", "P{};{};{}"),),
        "GeoJSON": (write("points.geojson", collection, _FEATURE, ",\n", "\n]}\n"),),
    }


def _formats(plain: Path, repeats: int) -> None:
    """Every form must give the edges that the plain file gives."""
    output = plain.with_name("edges.csv")
    build = ("-m", "robustspanner", "build", "-o", output)
    python(*build, plain)
    edges, forms = output.read_bytes(), _write_formats(plain)
    jobs = {
        name: Job(
            partial(python, *build, *arguments),
            lambda _: output.read_bytes().replace(b"P", b"") == edges,
        )
        for name, arguments in forms.items()
    }
    seconds = medians(jobs, repeats)
    for name in list(forms)[1:]:
        ratio, target = seconds[name] / seconds["plain CSV"], 3 if name == "GeoJSON" else 1.5
        row(name, seconds[name], f"{ratio:.2f} × plain CSV", against(ratio, target))
    peak = int(python("-c", _PEAK, *build, *forms["GeoJSON"]).output.split()[-1])
    each = peak * (1 if sys.platform == "darwin" else 1024) / (plain.read_bytes().count(b"\n") - 1)
    row("GeoJSON, peak memory", "", f"{each:.0f} bytes a point", against(each, 700))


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
            f"{ratio:.2f} × the build in memory, on one thread",
            against(ratio, 1.5),
        )

        _formats(source, options.repeats)

        job = _build_job(folder, 50)[0]
        imports = Job(lambda: python("-c", "import numpy, gmpy2"), lambda usage: not usage.output)
        seconds = medians({"command": job, "imports": imports}, 4 * options.repeats)
        ratio = seconds["command"] / seconds["imports"]
        row("50 points", seconds["command"], f"{ratio:.2f} × importing NumPy and gmpy2", "about 1")
