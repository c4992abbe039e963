"""What the fuzzer can test: how each subject is asked, and how its answer is judged.

An input is always a list of points. For a predicate, each three or four in turn are a question.
Among walls, each two are the ends of a wall, or one point twice.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any, TypeAlias

import numpy as np

import predicates
from robustspanner.checking import Report, verify, verify_triangulation
from robustspanner.delaunay import Delaunay
from robustspanner.errors import InputError
from robustspanner.files import (
    Options,
    Places,
    PointFile,
    encoded,
    exact_text,
    naming_errors,
    point_file,
    read_edges,
    read_points,
    read_poly,
    read_triangles,
    read_walls,
)
from robustspanner.other_graphs import GRAPHS
from robustspanner.points import Rows, whole_rows
from robustspanner.runtime import Doubles
from robustspanner.testing.barriers import as_ends, draw_walls, from_ends, uncrossed
from robustspanner.testing.draws import double_sets
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import GARBAGE, Answer, Finding, NoAnswerError
from robustspanner.testing.questions import CIRCLES, LINES, Shape, question
from robustspanner.testing.shrinking import fewer

_QUESTIONS_IN_A_SET = 50
_MOST_CELLS = 100_000  # of an answer, which may be endless


@dataclass(frozen=True)
class OnSets:
    """A subject that takes a set of points, and gives a graph's edges, or else triangles."""

    graph: str | None
    suffix = ".csv"

    def fewer(self, points: PointList) -> Iterator[PointList]:
        return fewer(points)

    def draw(self, random: Random, extreme: bool) -> Iterator[PointList]:
        return double_sets(random, extreme)

    def is_fair(self, points: PointList) -> bool:
        return True

    def may_refuse(self, points: PointList) -> bool:
        return self.graph is None and not len(Delaunay(points).simplices)

    def text(self, points: PointList) -> bytes:
        return b"".join(encoded(".csv", Places.generated(points)))

    def read(self, path: Path) -> PointList:
        rows = read_points(str(path), Options(floats=True)).points.rounded()
        return [(x, y) for x, y in rows.tolist()]

    def call(self, function: Callable[..., object], points: PointList) -> Answer:
        return self._answer(function(_as_array(points)))

    def _answer(self, cells: object) -> Answer:
        if hasattr(cells, "__array__"):
            array = np.asanyarray(cells)
            cells = array[:_MOST_CELLS] if array.ndim else array
        elif np.iterable(cells) and not isinstance(cells, str | bytes):
            cells = list(islice(cells, _MOST_CELLS))
        try:
            return Answer(whole_rows(cells, 3 if self.graph is None else 2))
        except InputError as error:
            raise NoAnswerError(GARBAGE, str(error)) from None

    def parse(self, output: Path, source: Path) -> Answer:
        points = read_points(str(source), Options())
        if self.graph is None:
            return Answer(*read_triangles(str(output), points))
        return Answer(*read_edges(str(output), points))

    def judge(self, points: PointList, answer: Answer) -> Finding | None:
        if self.graph is None:
            return _first_failure(verify_triangulation(points, answer.value), answer)
        return _first_failure(verify(points, answer.value, graph=self.graph), answer)


@dataclass(frozen=True)
class AmongWalls(OnSets):
    """It takes distinct points, and walls that cross only at those, and gives triangles."""

    suffix = ".poly"

    def draw(self, random: Random, extreme: bool) -> Iterator[PointList]:
        for drawn in double_sets(random, extreme):
            points = list(dict.fromkeys(drawn))
            yield as_ends(points, uncrossed(points, draw_walls(random, points)))

    def fewer(self, points: PointList) -> Iterator[PointList]:
        rows, walls = from_ends(points)
        for some in fewer(rows):
            row = {point: k for k, point in enumerate(some)}
            left = [(rows[i], rows[j]) for i, j in walls if {rows[i], rows[j]} <= row.keys()]
            yield as_ends(some, [(row[p], row[q]) for p, q in left])
        yield from (as_ends(rows, some) for some in fewer(walls))

    def is_fair(self, points: PointList) -> bool:
        rows, walls = from_ends(points)
        return uncrossed(rows, walls) == walls

    def text(self, points: PointList) -> bytes:
        rows, walls = from_ends(points)
        lines = [f"{len(rows)} 2 0 0"]
        lines += [f"{k} {exact_text(x)} {exact_text(y)}" for k, (x, y) in enumerate(rows)]
        lines += [f"{len(walls)} 0", *(f"{k} {i} {j}" for k, (i, j) in enumerate(walls)), "0\n"]
        return "\n".join(lines).encode()

    def read(self, path: Path) -> PointList:
        file = _vertices(path)
        walls = read_walls("walls", str(path), file, Options(floats=True)).linework.segments
        points = as_ends([(x, y) for x, y in file.points.rounded().tolist()], walls.tolist())
        if not self.is_fair(points):
            raise InputError(f"{path}: two segments cross away from any vertex")
        return points

    def call(self, function: Callable[..., object], points: PointList) -> Answer:
        return self._answer(function(*self.arrays(points)))

    def parse(self, output: Path, source: Path) -> Answer:
        return Answer(*read_triangles(str(output), _vertices(source)))

    def judge(self, points: PointList, answer: Answer) -> Finding | None:
        rows, walls = from_ends(points)
        return _first_failure(verify_triangulation(rows, answer.value, walls=walls), answer)

    def arrays(self, points: PointList) -> tuple[Doubles, Rows]:
        rows, walls = from_ends(points)
        return _as_array(rows), np.array(walls, np.intp).reshape(-1, 2)


def _vertices(path: Path) -> PointFile:
    with naming_errors(str(path)):
        return point_file(
            read_poly(path.read_text("utf-8-sig", "replace"))[0], Options(floats=True)
        )


def _as_array(points: PointList) -> Doubles:
    return np.array(points, np.float64).reshape(-1, 2)


def _first_failure(report: Report, answer: Answer) -> Finding | None:
    if report.ok:
        return None
    return Finding(report.failures[0].name, report.failures[0].to_dict(answer.name)["message"])


@dataclass(frozen=True)
class OnQuestions:
    """A predicate. A command gets many questions at once, one to a line."""

    group: int
    truth: Callable[..., int]
    shapes: tuple[Shape, ...]
    suffix = ".csv"

    def fewer(self, points: PointList) -> Iterator[PointList]:
        return fewer(points, self.group)

    def draw(self, random: Random, extreme: bool) -> Iterator[PointList]:
        fair = filter(self.is_fair, iter(lambda: question(random, self.shapes, extreme), None))
        while True:
            yield [point for each in islice(fair, _QUESTIONS_IN_A_SET) for point in each]

    def is_fair(self, points: PointList) -> bool:
        """In-circle tests disagree by convention unless a, b, c run counterclockwise."""
        turns = (predicates.orientation(*each[:3]) for each in self._questions(points))
        return bool(points) and (self.group == 3 or all(turn > 0 for turn in turns))

    def may_refuse(self, points: PointList) -> bool:
        return False

    def text(self, points: PointList) -> bytes:
        rows = [[name + axis for name in "abcd"[: self.group] for axis in "xy"]]
        rows += [[exact_text(v) for p in each for v in p] for each in self._questions(points)]
        return "".join(",".join(row) + "\n" for row in rows).encode()

    def read(self, path: Path) -> PointList:
        points: PointList = []
        with naming_errors(str(path)):
            for number, line in enumerate(path.read_text("utf-8-sig", "replace").splitlines(), 1):
                if line.strip() and not (number == 1 and line.startswith("ax")):
                    points += self._read_line(number, line)
            if not points:
                raise InputError("there are no questions")
        return points

    def _read_line(self, number: int, line: str) -> PointList:
        try:
            values = [float(field) for field in line.split(",")]
        except ValueError:
            values = []
        if len(values) != 2 * self.group or not all(map(math.isfinite, values)):
            raise InputError(f"line {number}: expected {2 * self.group} numbers, between commas")
        points = list(zip(values[::2], values[1::2], strict=True))
        if not self.is_fair(points):
            raise InputError(f"line {number}: a, b and c do not run counterclockwise")
        return points

    def call(self, function: Callable[..., object], points: PointList) -> Answer:
        return Answer([_sign(function(*each)) for each in self._questions(points)])

    def parse(self, output: Path, source: Path) -> Answer:
        return Answer(
            [_sign(word, Decimal) for word in output.read_text("utf-8", "replace").split()]
        )

    def judge(self, points: PointList, answer: Answer) -> Finding | None:
        questions = self._questions(points)
        if len(answer.value) != len(questions):
            counts = f"{len(questions)}, and found {len(answer.value)}"
            return Finding(GARBAGE, f"expected a number for each question, which makes {counts}")
        for each, given in zip(questions, answer.value, strict=True):
            if isinstance(given, str):
                return Finding(GARBAGE, f"{given} is not a number with a sign")
            if given != (true := self.truth(*each)):
                kind = "wrong_sign" if given and true else "false_zero" if true else "missed_zero"
                return Finding(kind, f"it gives the sign {given}, and the true one is {true}")
        return None

    def _questions(self, points: PointList) -> list[PointList]:
        return [points[k : k + self.group] for k in range(0, len(points), self.group)]


def _sign(given: Any, number: Callable[[Any], Any] = lambda value: value) -> int | str:
    """Or else its text. NaN has no sign, and a truth value cannot tell three cases apart."""
    try:
        value = number(given)
        cases = [bool(value < 0), bool(value == 0), bool(value > 0)]
    except (ArithmeticError, TypeError, ValueError):
        cases = []
    if sum(cases) != 1 or isinstance(given, bool | np.bool_):
        return repr(given)[:60]
    return cases.index(True) - 1


Subject: TypeAlias = OnSets | OnQuestions

SUBJECTS: dict[str, Subject] = {
    "spanner": OnSets("degree7"),
    "delaunay": OnSets(None),
    "constrained": AmongWalls(None),
    "orientation": OnQuestions(3, predicates.orientation, LINES),
    "incircle": OnQuestions(4, predicates.incircle, CIRCLES),
    **{name: OnSets(name) for name in GRAPHS if name != "delaunay"},
}
