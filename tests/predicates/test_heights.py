"""Heights and spans, against their definition."""

from itertools import permutations, product

import numpy as np

from predicates.coordinates import Coordinates
from predicates.indexed import compare_height, compare_spans
from predicates.signs import Points
from robustspanner.runtime import Counts, Indices, sweep
from tests.definitions import compare, height, minus

GRID = list(product(range(5), range(4)))
POINTS = Coordinates(np.array(GRID, float))


def _ask(points: Points, queries: Indices, answers: Counts, start: int, stop: int) -> None:
    for k in range(start, stop):
        a, b, c = queries[3 * k], queries[3 * k + 1], queries[3 * k + 2]
        answers[2 * k] = compare_height(points, k % 3, a, b)
        answers[2 * k + 1] = compare_spans(points, a, b, c, k % 2 == 0)


def test_heights_and_spans_with_their_ties(either_way):
    queries = np.array(list(permutations(range(len(GRID)), 3)), np.uint32)
    answers = np.empty((len(queries), 2), np.int64)
    sweep(_ask, len(queries), POINTS, queries.ravel(), answers.ravel())
    ties = set()
    for k, (query, (higher, wider)) in enumerate(zip(queries, answers, strict=True)):
        a, b, c = (GRID[site] for site in query)
        assert higher == compare(height(k, a), height(k, b))
        first, second = height(1 + k % 2, minus(b, a)), height(2 - k % 2, minus(c, b))
        if a[1] > b[1] > c[1] and (a[0] > b[0] < c[0] if k % 2 == 0 else a[0] < b[0] > c[0]):
            assert wider == compare(first, second)
            ties.add((first[0] == second[0]) * wider)
    assert ties == {-1, 0, 1}
