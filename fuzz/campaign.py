"""Draws sets of points, judges an implementation on each, and shrinks what fails."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from fuzz import annealing
from fuzz.coverage import BRANCHES, branches_reached
from fuzz.edits import judge_edits
from fuzz.oracle import Builder, judge
from fuzz.other_graphs import OTHER_GRAPHS, judge_graph
from fuzz.readers import damaged_file, judge_readers
from fuzz.retyping import as_json, judge_types, typed_rows
from fuzz.routes import judge_routes
from fuzz.shapes import judge_shapes
from fuzz.voronoi_cells import judge_cells
from fuzz.walled import REACHED, Scene, judge_parts, scene_text
from robustspanner import Spanner
from robustspanner.construction.trim import MAX_DEGREE
from robustspanner.testing.draws import exact_sets
from robustspanner.testing.families import DEGENERATE, PointList
from robustspanner.testing.findings import Finding, Tally, save
from robustspanner.testing.shrinking import fewer, plainer_points
from robustspanner.testing.subjects import SUBJECTS

CORPUS = Path(__file__).parent / "corpus"

_SETS_BETWEEN_CLIMBS = 5_000
_DEGREE_STEPS, _DETOUR_STEPS = 20_000, 1_500


def drawn_sets(seed: int) -> Iterator[tuple[str, PointList]]:
    """An endless stream of (where it came from, points), which the seed fixes."""
    random = Random(seed)
    while True:
        for number, drawn in enumerate(itertools.islice(exact_sets(random), _SETS_BETWEEN_CLIMBS)):
            yield drawn
            if number == len(DEGENERATE) * 4:
                yield from _climbs(random)


def _climbs(random: Random) -> Iterator[tuple[str, PointList]]:
    degree = 0
    while degree <= MAX_DEGREE:  # from new random starts, until the printed algorithm breaks
        for points in annealing.climb(random, annealing.crowding, 0.3, _DEGREE_STEPS):
            degree = max(degree, Spanner(points, trim=False).degrees.max())
            yield "annealing: degree", points
    *_, points = annealing.climb(random, annealing.worst_detour, 0.03, _DETOUR_STEPS)
    yield "annealing: detour", points


def grid_subsets(side: int = 4) -> Iterator[tuple[str, PointList]]:
    cells = list(itertools.product(range(side), range(side)))
    for chosen in itertools.product((False, True), repeat=len(cells)):
        yield f"{side}×{side} sweep", list(itertools.compress(cells, chosen))


@dataclass
class Campaign:
    build: Builder
    folder: Path  # for shrunk failures
    sets: Counter[str] = field(default_factory=Counter)
    branches: Counter[str] = field(default_factory=Counter)
    graphs: Counter[str] = field(default_factory=Counter)
    untrimmed_degrees: Counter[int] = field(default_factory=Counter)
    tally: Tally[Any] = field(default_factory=Tally)
    saved: dict[str, Path] = field(default_factory=dict)
    worst_detour: float = 1.0
    files: int = 0
    retyped: int = 0
    edited: int = 0
    routed: int = 0
    tessellated: int = 0
    outlined: int = 0
    walled: int = 0

    def try_points(self, source: str, points: PointList) -> None:
        self.sets[source] += 1
        finding = self.tally.trial(points, partial(judge, self.build), fewer, plainer_points)
        if finding is None:
            self.branches.update(branches_reached(points))
            if source.startswith("annealing"):
                self.untrimmed_degrees[int(Spanner(points, trim=False).degrees.max())] += 1
                self.worst_detour = max(self.worst_detour, annealing.worst_detour(points))
        self._save_points(finding)

    def try_graph(self, points: PointList) -> None:
        """The other graphs take turns, in an order that changes with each round."""
        rounds, turn = divmod(self.graphs.total(), len(OTHER_GRAPHS))
        name = Random(rounds).sample(OTHER_GRAPHS, len(OTHER_GRAPHS))[turn]
        self.graphs[name] += 1
        self._save_points(self.tally.trial(points, partial(judge_graph, name), fewer))

    def try_file(self, random: Random) -> None:
        self.files += 1
        kind, data = damaged_file(random)
        finding = self.tally.trial(list(data), lambda few: judge_readers(kind, bytes(few)), fewer)
        if finding and finding.kind not in self.saved:
            least = bytes(self.tally.smallest[finding.kind][1])
            self.saved[finding.kind] = save(self.folder, finding.kind, least, kind)

    def try_types(self, random: Random) -> None:
        self.retyped += 1
        finding = self.tally.trial(typed_rows(random), judge_types, fewer)
        if finding and finding.kind not in self.saved:
            least = as_json(self.tally.smallest[finding.kind][1])
            self.saved[finding.kind] = save(self.folder, finding.kind, least, ".json")

    def try_edits(self, points: PointList) -> None:
        self.edited += 1
        self._save_points(self.tally.trial(points, judge_edits, fewer))

    def try_routes(self, points: PointList) -> None:
        self.routed += 1
        self._save_points(self.tally.trial(points, partial(judge_routes, seed=self.routed), fewer))

    def try_cells(self, points: PointList) -> None:
        self.tessellated += 1
        judged = partial(judge_cells, seed=self.tessellated)
        self._save_points(self.tally.trial(points, judged, fewer))

    def try_shapes(self, points: PointList) -> None:
        self.outlined += 1
        judged = partial(judge_shapes, seed=self.outlined)
        self._save_points(self.tally.trial(points, judged, fewer))

    def try_scene(self, scene: Scene) -> None:
        self.walled += 1
        finding = self.tally.trial(scene.parts(), judge_parts, fewer)
        if finding and finding.kind not in self.saved:
            least = scene_text(self.tally.smallest[finding.kind][1])
            self.saved[finding.kind] = save(self.folder, finding.kind, least, ".json")

    def _save_points(self, finding: Finding | None) -> None:
        if finding and finding.kind not in self.saved:
            text = SUBJECTS["spanner"].text(self.tally.smallest[finding.kind][1])
            self.saved[finding.kind] = save(self.folder, finding.kind, text)

    def unreached(self) -> list[str]:
        return [branch for branch in BRANCHES if not self.branches[branch]]

    def summary(self) -> str:
        lines = [f"{self.sets.total():,} sets, {self.files:,} damaged files"]
        lines += [f"and {self.retyped:,} sets in mixed number types"] * bool(self.retyped)
        lines += [f"and {self.edited:,} sets edited point by point"] * bool(self.edited)
        lines += [f"and {self.routed:,} sets with packets routed"] * bool(self.routed)
        lines += [f"and {self.tessellated:,} sets of Voronoi cells"] * bool(self.tessellated)
        lines += [f"and {self.outlined:,} sets with outlines and queries"] * bool(self.outlined)
        lines += [f"and {self.walled:,} sets among walls"] * bool(self.walled)
        lines += [f"  {source:<24}{count:>9,}" for source, count in self.sets.items()]
        lines += ["sets that were also built as each other graph:"] * bool(self.graphs)
        lines += [f"  {name:<24}{count:>9,}" for name, count in sorted(self.graphs.items())]
        lines.append("sets with the canonical edges that reached each branch:")
        lines += [f"  {branch:<24}{self.branches[branch]:>9,}" for branch in BRANCHES]
        if self.walled:
            lines.append("among walls:")
            lines += [f"  {what:<24}{count:>9,}" for what, count in sorted(REACHED.items())]
        if self.untrimmed_degrees:
            degrees = dict(sorted(self.untrimmed_degrees.items()))
            lines.append(f"annealed sets by degree without the trim: {degrees}")
            lines.append(f"their worst detour: {self.worst_detour:.3f}")
        return "\n".join([*lines, *self.failures()])

    def failures(self) -> Iterator[str]:
        for kind, (finding, _) in self.tally.smallest.items():
            count, path = self.tally.counts[kind], self.saved[kind]
            yield f"{kind}: {count:,} sets, such as {path}\n  {finding.detail}"
