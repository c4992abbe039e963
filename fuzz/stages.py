"""Which stage of precision decides a compiled predicate, and what it answers."""

import functools
from typing import Any

import numba
import numpy as np

from predicates.compiled.linking import UNSURE
from predicates.compiled.stages import STAGES
from predicates.coordinates import Coordinates, Packed

STAGE_NAMES = ("filter", "integers", "gmpy2")


class _Unlinked(Packed):
    """Predicates on this type bring their own cold stages, and so need no library."""


@functools.cache
def _probe(definition: Any) -> Any:
    filtered, exact = STAGES[definition]

    def probe(points: Any, queries: Any, answers: Any) -> None:
        for k in range(len(queries)):
            a, b, c, d = queries[k]
            answers[k, 0] = filtered(points, a, b, c, d)
            answers[k, 1] = exact(points, a, b, c, d)
            answers[k, 2] = definition(points, a, b, c, d)

    return numba.njit(probe)


def stage_answers(definition: Any, points: Coordinates, queries: Any) -> Any:
    """For each four indices: the filter's answer, the integer stage's, and the final one."""
    queries = np.ascontiguousarray(queries, np.int64).reshape(-1, 4)
    answers = np.empty((len(queries), 3), np.int64)
    _probe(definition)(_Unlinked(*points.packed()), queries, answers)
    return answers


def deciding_stages(answers: Any) -> list[str]:
    return [STAGE_NAMES[stage] for stage in (answers != UNSURE).argmax(axis=1)]
