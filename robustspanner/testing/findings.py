"""What goes wrong with a subject: one finding for an input, and the tally of a whole run."""

import hashlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, NamedTuple

import numpy as np
from numpy.typing import NDArray

from robustspanner.files import open_output
from robustspanner.testing.shrinking import Item, Simpler, shrink

CRASH, HANG, GARBAGE = "crash", "hang", "garbage"


class Finding(NamedTuple):
    kind: str  # the first check that fails, or one of the three above
    detail: str


class Answer(NamedTuple):
    """Edges, triangles or signs, and what the subject called each row."""

    value: NDArray[np.integer] | list[int | str]
    name: Callable[[int], int | str] = int


class NoAnswerError(Exception):
    """The subject crashed, hung, or gave garbage. To *refuse* is to end with an orderly error."""

    def __init__(self, kind: str, detail: str, refused: bool = False) -> None:
        super().__init__(kind, detail, refused)
        self.finding, self.refused = Finding(kind, detail), refused


def raised(error: BaseException) -> NoAnswerError:
    try:
        text = f"{type(error).__name__}: {error}"
    except BaseException:  # its message is the subject's code too
        text = f"{type(error).__name__}, whose message cannot be shown"
    return NoAnswerError(CRASH, text.strip().splitlines()[0][:200], refused=True)


@dataclass
class Tally(Generic[Item]):
    """How many inputs failed in each way, and the first of each kind, shrunk."""

    counts: Counter[str] = field(default_factory=Counter)
    smallest: dict[str, tuple[Finding, list[Item]]] = field(default_factory=dict)

    def trial(
        self,
        items: list[Item],
        judge: Callable[[list[Item]], Finding | None],
        fewer: Simpler[Item],
        plainer: Simpler[Item] | None = None,
    ) -> Finding | None:
        """Judge one input. No input is judged twice, so a flaky subject still leaves a finding."""
        found = judge(items)
        if found is None:
            return None
        self.counts[found.kind] += 1
        if found.kind not in self.smallest:
            seen: dict[tuple[Item, ...], Finding | None] = {tuple(items): found}

            def fails(candidate: list[Item]) -> bool:
                if (key := tuple(candidate)) not in seen:
                    seen[key] = judge(candidate)
                again = seen[key]
                return again is not None and again.kind == found.kind

            # Each step that keeps a hang costs the whole time limit.
            least = shrink(items, fails, fewer, None if found.kind == HANG else plainer)
            self.smallest[found.kind] = seen[tuple(least)] or found, least
        return found


def save(folder: Path, stem: str, data: bytes, suffix: str = ".csv") -> Path:
    """The name depends on the content, so that no run replaces another's finding."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{stem}-{hashlib.sha256(data).hexdigest()[:8]}{suffix}"
    with open_output(str(path)) as stream:
        stream.write(data)
    return path
