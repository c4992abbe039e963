"""Runs someone's code on degenerate inputs, and reports each kind of failure, shrunk."""

import os
import shlex
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from numbers import Integral, Real
from pathlib import Path
from random import Random
from typing import TypeAlias

import numpy as np

from predicates.rationals import Point
from robustspanner.errors import InputError
from robustspanner.files import open_output
from robustspanner.points import Rows
from robustspanner.runtime import Doubles, tracked
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import HANG, Answer, Finding, NoAnswerError, Tally, save
from robustspanner.testing.running import Command, Function
from robustspanner.testing.shrinking import Simpler, plainer_doubles
from robustspanner.testing.subjects import SUBJECTS, AmongWalls, Subject

PathLike: TypeAlias = str | os.PathLike[str]

TIMEOUT = 10.0  # seconds
_MOST_HANGS = 3


@dataclass(frozen=True, eq=False)
class Failure:
    """One `kind` of failure, which `count` sets showed, and its smallest `points`.

    If it was saved, `path` is its file, and `replay` the command or the call that runs it again.
    The subject "constrained" also has `walls`, as pairs of rows.
    """

    kind: str
    detail: str
    points: Doubles
    count: int
    path: Path | None = None
    replay: str | None = None
    walls: Rows | None = None

    def __str__(self) -> str:
        points = [(x, y) for x, y in self.points.tolist()]
        lines = [f"{self.kind}: {self.detail}", f"points: {points}"]
        if self.walls is not None:
            lines.append(f"walls: {[(i, j) for i, j in self.walls.tolist()]}")
        return "\n  ".join(lines + [f"replay: {self.replay}"] * bool(self.replay))


@dataclass(frozen=True, repr=False)
class Findings:
    """The outcome of `fuzz`: how many `sets` were tried, and one of each kind of `failures`."""

    sets: int
    failures: list[Failure]

    @property
    def ok(self) -> bool:
        """Whether no set failed."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        kinds = ", ".join(f"{each.kind} {each.count:,}" for each in self.failures)
        head = f"{sum(each.count for each in self.failures):,} of {self.sets:,} sets failed"
        return "\n".join([head + (kinds and f": {kinds}"), *map(str, self.failures)])


def fuzz(
    function: Callable[..., object] | str,
    subject: str = "spanner",
    sets: int = 200,
    seed: int = 0,
    *,
    timeout: float | None = TIMEOUT,
    extreme: bool = False,
    out: PathLike | None = None,
    replay: PathLike | None = None,
) -> Findings:
    """Run a function, or a command with ``{}`` for a CSV file, on degenerate inputs.

    Parameters
    ----------
    subject
        "spanner", "delaunay" or another name that `plane_graph` takes: the function gets an
        (n, 2) array of doubles, and returns edges, or for "delaunay" triangles. "constrained":
        it also gets a (w, 2) array of walls, and returns triangles; a command gets both in a
        ``.poly`` file. "orientation" or "incircle": it gets three or four pairs, and the sign of
        its result is judged.
    sets, seed
        How many inputs, and which. For a predicate, a set is 50 questions.
    timeout
        Seconds for one set. The run ends at the third hang. With None, a function runs in this
        process, where a debugger can reach it, and where a segmentation fault is fatal.
    extreme
        Use the whole range of doubles, so that products overflow and underflow.
    out
        A folder, to save each failure in.
    replay
        A saved failure, or any file of points, to try instead of drawn sets. It is not shrunk.

    Examples
    --------
    >>> def turn(a, b, c):
    ...     return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    >>> found = fuzz(turn, "orientation", sets=5)
    >>> found.ok, found.failures[0].points.shape
    (False, (3, 2))
    """
    _check(function, subject, sets, seed, timeout)
    _check_paths(out, replay)
    rules, tally, tried = SUBJECTS[subject], Tally[Point](), 0
    runner: Command | Function
    if isinstance(function, str):
        runner = Command(function, rules, timeout)
    else:
        runner = Function(function, rules, timeout)
    inputs: Iterable[PointList]
    simpler: list[Simpler[Point]]
    if replay is None:
        inputs = tracked(islice(rules.draw(Random(int(seed)), extreme), sets), sets, subject)
        simpler = [rules.fewer, plainer_doubles]
    else:
        inputs, simpler = [rules.read(Path(replay))], [lambda points: iter(())]
    saved: dict[str, tuple[Path, str]] = {}
    with closing(runner):
        for points in inputs:
            tried += 1
            found = tally.trial(points, partial(judge, rules, runner.ask), *simpler)
            if found and out is not None and found.kind not in saved:  # at once, in case of Ctrl-C
                least = tally.smallest[found.kind][1]
                path = save(Path(out), f"{subject}-{found.kind}", rules.text(least), rules.suffix)
                saved[found.kind] = path, _replay(function, subject, timeout, path)
                with open_output(str(path.with_suffix(".txt"))) as stream:
                    stream.write(f"{_failure(rules, tally, found.kind, saved)}\n".encode())
            if tally.counts[HANG] == _MOST_HANGS:
                break
    return Findings(tried, [_failure(rules, tally, kind, saved) for kind in tally.smallest])


def judge(
    subject: Subject, ask: Callable[[PointList], Answer], points: PointList
) -> Finding | None:
    if not subject.is_fair(points):
        return None
    try:
        return subject.judge(points, ask(points))
    except NoAnswerError as error:
        return None if error.refused and subject.may_refuse(points) else error.finding


def _check(function: object, subject: object, sets: object, seed: object, timeout: object) -> None:
    if not (callable(function) or isinstance(function, str)):
        raise InputError(f"expected a function or a command, not {type(function).__name__}")
    if not isinstance(subject, str) or subject not in SUBJECTS:
        raise InputError(f"there is no subject {subject!r}; choose from {', '.join(SUBJECTS)}")
    for name, value, least in (("sets", sets, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"{name} must be a whole number, at least {least}: {value!r}")
    if timeout is not None and not (isinstance(timeout, Real) and 0 < float(timeout) <= 1e6):
        raise InputError(f"the timeout must be above 0 and at most a million seconds: {timeout!r}")


def _check_paths(out: PathLike | None, replay: PathLike | None) -> None:
    for name, path in (("out", out), ("replay", replay)):
        if not isinstance(path, str | os.PathLike | None):
            raise InputError(f"{name} must be a path, not {type(path).__name__}")
    if out is not None:
        nearest = next(path for path in (Path(out), *Path(out).absolute().parents) if path.exists())
        if not nearest.is_dir() or not os.access(nearest, os.W_OK):
            raise InputError(f"{out}: {nearest} is not a folder that can be written to")


def _failure(
    rules: Subject, tally: Tally[Point], kind: str, saved: dict[str, tuple[Path, str]]
) -> Failure:
    finding, points = tally.smallest[kind]
    array, walls = np.array(points, np.float64).reshape(-1, 2), None
    if isinstance(rules, AmongWalls):
        array, walls = rules.arrays(points)
    detail = finding.detail.encode(errors="backslashreplace").decode()  # of lone surrogates
    path, replay = saved.get(kind, (None, None))
    return Failure(kind, detail, array, tally.counts[kind], path, replay, walls)


def _replay(function: object, subject: str, timeout: float | None, path: Path) -> str:
    if isinstance(function, str):
        limit = [] if timeout in (TIMEOUT, None) else ["--timeout", f"{timeout:g}"]
        flags = ["--subject", subject, "--against", function, *limit, "--replay", str(path)]
        return shlex.join(["robustspanner", "fuzz", *flags])
    name = str(getattr(function, "__name__", ""))
    name = name if name.isidentifier() else "function"
    limited = f", timeout={timeout}" * (timeout != TIMEOUT)
    return f"testing.fuzz({name}, {subject!r}{limited}, replay={str(path)!r})"
