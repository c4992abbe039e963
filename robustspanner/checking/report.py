"""The outcome of a verification: one check for each property, with a witness for each failure."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias, TypedDict

from robustspanner.storage import json_header

Namer: TypeAlias = Callable[[int], int | str]  # from a row to what the user calls it
Witnessed: TypeAlias = int | list[int]  # a row, or several
Named: TypeAlias = int | str | list[int | str]


class _Outcome(TypedDict):
    ok: bool
    message: str
    witness: dict[str, Named | float]


def _renamed(rows: Witnessed, name: Namer) -> Named:
    return list(map(name, rows)) if isinstance(rows, list) else name(rows)


def _spelled(value: Named) -> str:
    if isinstance(value, list):
        return "(" + ", ".join(map(_spelled, value)) + ")"
    return str(Decimal(value) if type(value) is int else value)  # `str` refuses a very long int


@dataclass(frozen=True)
class Check:
    """One property. `witness` is empty if it holds; otherwise it names rows, and figures."""

    name: str
    ok: bool
    _template: str = field(repr=False)
    _rows: Mapping[str, Witnessed] = field(default_factory=dict, repr=False)
    _figures: Mapping[str, float] = field(default_factory=dict, repr=False)

    @property
    def witness(self) -> dict[str, Witnessed | float]:
        return {**self._rows, **self._figures}

    def to_dict(self, name: Namer = int) -> _Outcome:
        """Plain data for JSON, with each row passed through `name`."""
        rows = {key: _renamed(value, name) for key, value in self._rows.items()}
        spelled = {key: _spelled(value) for key, value in rows.items()}
        message = self._template.format(**spelled, **self._figures)
        return {"ok": self.ok, "message": message, "witness": {**rows, **self._figures}}

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.to_dict()["message"]


@dataclass(frozen=True, repr=False)
class Report:
    """A `Check` for each guarantee, and `canonical`, which says whether the answer equals ours.

    Each is an attribute, such as ``report.planar``. `docs/reference/api.md` lists them.
    """

    well_formed: Check
    degree: Check
    planar: Check
    delaunay: Check
    connected: Check
    detour: Check
    canonical: Check

    if TYPE_CHECKING:  # only a report among walls has it

        @property
        def walls(self) -> Check: ...

    @property
    def failures(self) -> list[Check]:
        """The guarantees that do not hold."""
        return [check for check in vars(self).values() if not check and check is not self.canonical]

    @property
    def ok(self) -> bool:
        """Whether every guarantee holds."""
        return not self.failures

    def to_dict(self, name: Namer = int) -> dict[str, object]:
        """Plain data for JSON, with each row passed through `name`."""
        return json_header("report") | {
            "ok": self.ok,
            "checks": {key: check.to_dict(name) for key, check in vars(self).items()},
        }

    def describe(self, name: Namer = int) -> str:
        """A line for each check."""
        lines = []
        for key, check in vars(self).items():
            verdict = "yes" if check else "no" if check is self.canonical else "FAILED"
            lines.append(f"{key:<12} {verdict:<7} {check.to_dict(name)['message']}")
        return "\n".join(lines)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return self.describe()


class _Assembled(Report):
    """A `Report` of just the checks that it is given. The others are absent."""

    def __init__(self, *checks: Check) -> None:
        vars(self).update((check.name, check) for check in checks)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and vars(self) == vars(other)


class TriangleReport(_Assembled):
    """A `Report` on triangles. Every check but `canonical` decides `ok`."""

    nonflat: Check
    complete: Check
    tiling: Check


class GraphReport(_Assembled):
    """A `Report` on another graph, or one among walls: its own guarantees, and `canonical`."""

    stretch: Check
    empty: Check
    complete: Check
    acyclic: Check
    minimal: Check
