"""Which columns of a table hold the coordinates."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from robustspanner.errors import InputError, PlanarWarning

# The words for x and for y. Of two pairs with bare names, the earlier is taken.
_FAMILIES = (
    ("x", "y"),
    ("easting|east|rechtswert", "northing|north|hochwert"),
    ("longitude|long|lng|lon", "latitude|lat"),
    ("e", "n"),
)
_GEOGRAPHIC, _INITIALS = 2, 3
_UNIT = re.compile(r"\s*[(\[].*[)\]]$|[ _](m|km|ft|deg|coord)$", re.I)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W_A-Za-z\d]+")
_PLACE = "coordinates?|coords?|pos|loc|utm|p|c"  # may touch a single letter, as in `xcoord`
_NO_PLACE = re.compile(
    r"\b(err|error|sd|std|sigma|var|v|vel|velocity|speed|acc|size|scale|min|max|d|delta|offset)\b"
)
_LABEL = re.compile(r"^(name|index|label|key|no|nr|unnamed.*)$|\b(f|g|o|object)?id\b")


class _Axis(NamedTuple):
    family: int
    axis: int
    stem: str  # the rest of the name, which x and y share


def _words(name: object) -> str:
    """`decimalLatitude (deg)` is `decimal latitude`."""
    return " ".join(_WORD.findall(_UNIT.sub("", str(name).strip()[:80]))).casefold()


def _axis(name: object) -> _Axis | None:
    words = _words(name)
    if _NO_PLACE.search(words) or re.search("[,;|\t]", _UNIT.sub("", str(name)[:80])):
        return None
    for family in (1, 2, 0, 3):  # a long word says more than a letter
        for axis, word in enumerate(_FAMILIES[family]):
            forms = [rf"(.*)\b(?:{word})\b(.*)"] * (family != _INITIALS)
            if len(word) == 1:
                forms.append(rf"({_PLACE})? ?{word} ?({_PLACE})?")
            elif family == _GEOGRAPHIC:
                forms.append(rf"(.{{3,}})(?:{word})()")  # INTPTLAT
            for form in forms:
                if match := re.fullmatch(form, words):
                    return _Axis(family, axis, "".join(match.groups("")).strip())
    return None


def _pairs(names: Sequence[object]) -> list[tuple[int, int]]:
    """The columns that go together as x and y: by bare names if any, else by a shared stem."""
    places: dict[_Axis, list[int]] = {}
    for k, axis in enumerate(map(_axis, names)):
        if axis is not None:
            places.setdefault(axis, []).append(k)
    found = {
        x: [(i, j) for i in places[x][:2] for j in places[y][:2]]
        for x in sorted(places)
        if x.axis == 0 and (y := x._replace(axis=1)) in places
    }
    bare = [pairs for x, pairs in found.items() if not x.stem and x.family != _INITIALS]
    return bare[0] if bare else [pair for pairs in found.values() for pair in pairs]


def _is_label(name: object) -> bool:
    return not str(name).strip() or bool(_LABEL.search(_words(name)))


def names_coordinates(names: Sequence[object]) -> bool:
    return bool(_pairs(names))


def tells_axes(names: Sequence[object]) -> bool:
    """Whether these names say which of the coordinates is x."""
    axes = [a.axis for a in map(_axis, names) if a and a.family != _INITIALS]
    return names_coordinates(names) or (len(names) == 2 and sorted(axes) == [0, 1])


def coordinate_columns(
    names: Sequence[object], advice: str, *, picked: bool = True
) -> tuple[int, int]:
    """The positions of x and y: a pair of known names, or else the only two columns.

    The columns of a frame may have been `picked` by the caller, as in ``frame[["t", "x"]]``.
    """
    pairs = _pairs(names)
    if len(pairs) > 1:
        raise InputError(f"several columns could be x or y: {listed(names)}; {advice}")
    if pairs:
        return pairs[0]
    if len(names) == 2:
        words = list(map(_words, names))
        axes = [a.axis if a and a.family != _INITIALS else None for a in map(_axis, names)]
        if axes == [1, 0]:
            return 1, 0
        misplaced = axes in ([None, 0], [1, None]) and "z" not in words and not picked
        if not misplaced and not any(map(_is_label, names)):
            return 0, 1
        if axes.count(None) == 1:
            missing = "y" if 0 in axes else "x"
            raise InputError(f"there is no {missing} among the columns {listed(names)}; {advice}")
    raise InputError(f"cannot tell which columns are x and y among {listed(names)}; {advice}")


def warn_if_geographic(x: object, y: object) -> None:
    if all(axis and axis.family == _GEOGRAPHIC for axis in map(_axis, (x, y))):
        warn_planar()


def warn_planar() -> None:
    warnings.warn(
        "longitude and latitude are taken as planar x and y; "
        "project them first if lengths on the ground matter",
        PlanarWarning,
        stacklevel=2,
    )


def listed(names: Sequence[object]) -> str:
    return ", ".join(repr(str(name)[:40]) for name in names[:12]) + ", ..." * (len(names) > 12)
