"""What a node works out alone, from its own position and its Delaunay neighbours'."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cmp_to_key, partial

from predicates import indexed
from predicates.rationals import Pair, gather
from robustspanner.construction import cone_numbers, precedes


class Neighbourhood:
    """Neighbours are numbered from 1, as `names` lists them. The node itself is 0."""

    def __init__(self, position: Pair, neighbours: Mapping[Hashable, Pair]) -> None:
        self.names = [None, *neighbours]
        self._points = points = gather(position, *neighbours.values())
        self.in_order = sorted(range(1, len(points)), key=cmp_to_key(self._compare_edges))
        self.cones = {q: indexed.cones(points, 0, self.in_order[0], q) for q in self.in_order}
        self.fans: list[list[int]] = [[] for _ in range(8)]
        for q in self.in_order:
            for cone in cone_numbers(self.cones[q]):
                self.fans[cone].append(q)
        for fan in self.fans:  # clockwise
            fan.sort(key=cmp_to_key(partial(indexed.orientation, points, 0)))

    def _compare_edges(self, q: int, r: int) -> int:
        return -1 if precedes(self._points, 0, q, r) else 1

    def no_longer(self, q: int, r: int) -> bool:
        return indexed.compare_distance(self._points, 0, q, 0, r) <= 0

    def obtuse_at(self, q: int, r: int) -> bool:
        """Whether the angle node-q-r is more than π/2."""
        return indexed.compare_angle_to_pi_2(self._points, q, 0, r) > 0

    def candidates(self, fan: list[int]) -> set[int]:
        """Algorithm 4: the run that grows from each end of a fan, and the shortest of the rest."""
        found = set()
        for members in (fan, fan[::-1]):
            for k, q in enumerate(members):
                if k and not self.no_longer(members[k - 1], q):
                    break
                found.add(q)
        shortest: list[int] = []
        for q in fan:
            if q not in found and (not shortest or self.no_longer(q, shortest[0])):
                if shortest and not self.no_longer(shortest[0], q):
                    shortest.clear()
                shortest.append(q)
        return found.union(shortest)

    def arms(self, q: int) -> Iterator[list[int]]:
        """Each fan that holds q, from q to its end, in both directions."""
        for cone in cone_numbers(self.cones[q]):
            fan = self.fans[cone]
            yield fan[fan.index(q) :]
            yield fan[fan.index(q) :: -1]
