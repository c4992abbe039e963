"""One site's part in the distributed algorithm: a state machine with no I/O of its own."""

from collections.abc import Generator, Hashable, Iterable, Mapping
from typing import Literal, NamedTuple, TypeAlias, get_args

from predicates.rationals import Pair
from robustspanner.construction import MAX_DEGREE, cone_numbers
from robustspanner.protocol.neighbourhood import Neighbourhood

Kind: TypeAlias = Literal["verdict", "served", "wedge", "crowded"]
Value: TypeAlias = bool | tuple[tuple[Hashable, bool], ...]


class Message(NamedTuple):
    """A node sends each neighbour at most one message of each kind, so repeats are harmless.

    ========  ===============================================================================
    verdict   True: our edge is first in my list. False: I exclude it.
    served    Whether you are inside a fan of mine that covers you.
    wedge     (other end, needed) for each edge that my wedges add at you.
    crowded   Whether my degree is over 7. Sent only along a wedge edge that no wedge needs.
    ========  ===============================================================================
    """

    sender: Hashable
    receiver: Hashable
    kind: Kind
    value: Value


class Node:
    """A site that knows its `position`, and the names and positions of its Delaunay `neighbours`.

    Call `start` once and `receive` for each message, in any order, and deliver what they
    return. Once every message has arrived at least once, `edges` is set at every node.

    >>> a, b = Node("a", (0, 0), {"b": (1, 0)}), Node("b", (1, 0), {"a": (0, 0)})
    >>> post = a.start() + b.start()
    >>> while post:
    ...     message = post.pop()
    ...     post += {"a": a, "b": b}[message.receiver].receive(message)
    >>> a.edges
    frozenset({'b'})
    """

    def __init__(
        self, name: Hashable, position: Pair, neighbours: Mapping[Hashable, Pair], trim: bool = True
    ) -> None:
        self.name = name
        self.edges: frozenset[Hashable] | None = None  # its neighbours in the spanner
        self._near, self._trim = Neighbourhood(position, neighbours), trim
        self._number = {other: q for q, other in enumerate(neighbours, 1)}
        self._heard: dict[Kind, dict[int, Value]] = {kind: {} for kind in get_args(Kind)}
        self._outbox: list[Message] = []
        self._steps = self._run()

    def start(self) -> list[Message]:
        """The first messages to send."""
        next(self._steps, None)
        sent, self._outbox = self._outbox, []
        return sent

    def receive(self, message: Message) -> list[Message]:
        """Take in one message, and give those that can now be sent."""
        self._heard[message.kind][self._number[message.sender]] = message.value
        return self.start()

    def _send(self, q: int, kind: Kind, value: Value) -> None:
        self._outbox.append(Message(self.name, self._near.names[q], kind, value))

    def _hear(self, q: int, kind: Kind) -> Generator[None, None, Value]:
        """Wait for one message. Each `yield` hands control back until another arrives."""
        while q not in self._heard[kind]:
            yield
        return self._heard[kind][q]

    def _run(self) -> Generator[None, None, None]:
        """Algorithm 3, as one node sees it."""
        greedy = yield from self._select_edges()
        yield from self._announce_wedges(greedy)
        lean, added = set(greedy), set[int]()
        for q in self._near.in_order:
            edges = yield from self._hear(q, "wedge")
            assert not isinstance(edges, bool)
            for other, needed in edges:
                (lean if needed else added).add(self._number[other])
        spare = sorted(added - lean)
        crowded = self._trim and len(lean) + len(spare) > MAX_DEGREE
        for q in spare:
            self._send(q, "crowded", crowded)
        for q in spare:
            if not (yield from self._hear(q, "crowded")) and not crowded:
                lean.add(q)
        self.edges = frozenset(self._near.names[q] for q in lean)

    def _select_edges(self) -> Generator[None, None, list[int]]:
        """Algorithm 5, except that an edge stays first in the list until it is decided."""
        near = self._near
        greedy, unanswered = [], set(near.in_order)

        def answer(edges: Iterable[int], verdict: bool) -> None:
            for q in sorted(unanswered.intersection(edges)):
                unanswered.remove(q)
                if self._heard["verdict"].get(q) is not False:
                    self._send(q, "verdict", verdict)

        for fan in near.fans:
            answer(set(fan) - near.candidates(fan), False)
        for q in near.in_order:
            if q in unanswered:
                answer([q], True)
                if (yield from self._hear(q, "verdict")):
                    greedy.append(q)
                    for cone in cone_numbers(near.cones[q]):
                        answer(near.fans[cone], False)
        return greedy

    def _announce_wedges(self, greedy: list[int]) -> Generator[None, None, None]:
        """Algorithm 2, with the trim's test of whether each edge is needed."""
        near = self._near
        arms = [arm for q in greedy for arm in near.arms(q)]
        served = {q for arm in arms for q in arm[1:-1] if near.no_longer(arm[0], q)}
        for q in near.in_order:
            self._send(q, "served", q in served)
        added: dict[int, list[tuple[Hashable, bool]]] = {q: [] for q in near.in_order}
        for arm in arms:
            for a, b, beyond in zip(arm, arm[1:], arm[2:], strict=False):
                if a != arm[0] or near.obtuse_at(a, b):
                    covered = near.no_longer(arm[0], beyond)
                    needed = covered and not (yield from self._hear(beyond, "served"))
                    added[a].append((near.names[b], needed))
                    added[b].append((near.names[a], needed))
        for q, edges in added.items():
            self._send(q, "wedge", tuple(edges))
