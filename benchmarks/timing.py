"""Paired timings, and the table that they are reported in."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from robustspanner import Spanner, verify

PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"  # in KiB


class Job(NamedTuple):
    run: Callable[[], Any]
    check: Callable[[Any], bool | np.bool_]
    calls: int = 1  # that one run makes


class Usage(NamedTuple):
    seconds: float
    output: str


def medians(
    jobs: dict[str, Job], repeats: int, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Take the jobs in turn, so that drift hits all alike. The first turn warms up."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(repeats + 1):
        for name, job in jobs.items():
            start = clock()
            result = job.run()
            times[name].append(clock() - start)
            if not job.check(result):
                raise SystemExit(f"{name}: the result that was timed is wrong")
            del result
    return {name: statistics.median(seconds[1:]) for name, seconds in times.items()}


def spanner_job(points: Any, workers: int = 1) -> Job:
    """Every timed result must equal one that passed `verify`."""
    edges = Spanner(points).edges
    sound = verify(points, edges).ok
    return Job(
        lambda: Spanner(points, workers=workers).edges,
        lambda result: sound and np.array_equal(result, edges),
    )


def python(*arguments: Any) -> Usage:
    """Run a new interpreter to its end. It may keep bytecode, as an installed package does."""
    command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
    with subprocess.Popen(
        command,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        output = process.stdout.read() if process.stdout else ""
    seconds = time.perf_counter() - start
    if process.returncode:
        raise SystemExit(f"{command} failed:\n{output}")
    return Usage(seconds, output)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells: Any) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def ratios(title: str) -> None:
    table(title, "Work", "Time", "Measure", "Target")


def paired(name: str, job: Job, base: tuple[str, Job], target: float, repeats: int) -> None:
    """A row of `ratios`. A target of 0 is none."""
    seconds = medians({"base": base[1], name: job}, repeats)
    ratio = seconds[name] / job.calls / (seconds["base"] / base[1].calls)
    measure = f"{ratio:.3g} × {base[0]}"
    row(
        name, duration(seconds[name] / job.calls), measure, against(ratio, target) if target else ""
    )


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 0.1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def against(value: float, target: float) -> str:
    return f"≤ {target:.3g}: {'met' if value <= target else '**missed**'}"
