"""Which columns of a table hold the coordinates."""

import re
import unicodedata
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
# These count only in a table that has no pair of the words above. Accents are dropped first.
_RARER = (
    ("xs|abscissa|abscisse|abszisse", "ys|ordinate|ordonnee|ordinata"),
    ("eastings|este|leste|est|ost|ostwert|oost|rechts", "northings|norte|nord|nordwert|noord|hoch"),
    (
        "longi|long[dt]?itud(?:e?s?|ine)|lons|longs|lae?nge|l[ae]+ng[de]+n?grad"
        "|lengtegraad|boylam|долгота|经度|経度|경도",
        "lati|latt?itud(?:e?s?|ine)|lats|breite|bre(?:iten|dde)grad|breedtegraad|enlem|широта"
        "|纬度|緯度|위도",
    ),
)
_GEOGRAPHIC, _INITIALS = 2, 3
_UNIT = re.compile(r"\s*[(\[].*[)\]]$|[ _](m|km|ft|deg|coord)$", re.I)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W_A-Za-z\d]+")
_PLACE = "coordinates?|coords?|pos|loc|utm|p|c"  # may touch a single letter, as in `xcoord`
_NO_PLACE = re.compile(
    r"\b(err|error|sd|std|sigma|var|v|vel|velocity|speed|acc|size|scale|min|max|d|delta|offset)\b"
)
_LABEL = re.compile(r"^(name|index|label|key|no|nr|unnamed.*)$|\b(f|g|o|object)?id\b")
_MINUTES = re.compile(r"(\b|lat|long?)(min|mins|minutes?|minuten|minutos)\b")
_PART = re.compile(r"(?:lat|latitude|lon|long|longitude|lng)[\W_]*?([dms°'\"])\1?[)\]]?", re.I)
_SECONDS = re.compile(r"(\b|lat|long?)(sec|secs|seconds?|sek|sekunden|segundos)\b")
_HEMISPHERE = re.compile(r"^(n ?s|e ?w)$|hemi|\b(lat|lon|lng).*(hem|dir|ref|sign|n ?s|e ?w)\w*$")
PLANAR = (
    "longitude and latitude are taken as planar x and y; "
    "project them first if lengths on the ground matter"
)


class _Axis(NamedTuple):
    family: int
    axis: int
    stem: str  # the rest of the name, which x and y share


def _words(name: object) -> str:
    """`decimalLatitude (deg)` is `decimal latitude`."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", str(name).strip()[:80]))
    bare = unicodedata.normalize("NFC", bare)
    return " ".join(_WORD.findall(_UNIT.sub("", bare))).casefold()


def _axis(name: object, rarer: bool = True) -> _Axis | None:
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
            if rarer and family != _INITIALS:
                forms.append(rf"(.*)\b(?:{_RARER[family][axis]})\b(.*)")
            for form in forms:
                if match := re.fullmatch(form, words):
                    return _Axis(family, axis, "".join(match.groups("")).strip())
    return None


def _pairs(names: Sequence[object], rarer: bool = False) -> list[tuple[int, int]]:
    """The columns that go together as x and y: by bare names if any, else by a shared stem."""
    places: dict[_Axis, list[int]] = {}
    for k, axis in enumerate(_axis(name, rarer) for name in names):
        if axis is not None:
            places.setdefault(axis, []).append(k)
    found = {
        x: [(i, j) for i in places[x][:2] for j in places[y][:2]]
        for x in sorted(places)
        if x.axis == 0 and (y := x._replace(axis=1)) in places
    }
    if not (found or rarer):
        return _pairs(names, rarer=True)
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
    if pairs:
        _check_minutes(names, *pairs[0], advice)
    if len(pairs) > 1:
        raise InputError(f"several columns could be x or y: {listed(names)}; {advice}")
    if pairs:
        if picked and are_degrees(*(names[k] for k in pairs[0])):
            _warn_of_hemispheres(names, advice)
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


def _check_minutes(names: Sequence[object], x: int, y: int, advice: str) -> None:
    """Whole degrees, with their minutes in other columns. `lat_min` may also be a minimum."""
    words = list(map(_words, names))
    parts = [part[1].lower() if (part := _PART.fullmatch(str(name))) else "" for name in names]
    minutes = [k for k, name in enumerate(words) if _MINUTES.search(name) or parts[k] in ("m", "'")]
    own = [k for k in minutes if re.search(r"lat|lon|lng|\b[xy]\b", words[k]) or k - 1 in (x, y)]
    whole = all(re.search(r"(deg|degrees?|grad|grados)\b|°", str(names[k]), re.I) for k in (x, y))
    if not (whole or are_degrees(names[x], names[y])) or any("max" in name for name in words):
        return
    whole |= {x + 1, y + 1} <= set(own) or any(map(_SECONDS.search, words[min(x, y) :]))
    message = (
        f"the minutes in {listed([names[k] for k in own])} are not added to the degrees; "
        f"add them, or if two columns hold the whole coordinates, {advice}"
    )
    if own[1:] and (whole or parts.count("d") > 1):
        raise InputError(message)
    if own[1:] and {x, y}.isdisjoint(own) and all(parts[k] != "m" for k in own):
        warnings.warn(message, stacklevel=2)


def _warn_of_hemispheres(names: Sequence[object], advice: str) -> None:
    if found := hemisphere_columns(names):
        warnings.warn(
            f"the hemisphere in {listed([names[k] for k in found])} is not read; "
            f"once south and west have a minus sign, {advice}",
            stacklevel=2,
        )


def hemisphere_columns(names: Sequence[object]) -> list[int]:
    return [k for k, name in enumerate(names) if _HEMISPHERE.search(_words(name))]


def are_degrees(x: object, y: object) -> bool:
    return all(axis and axis.family == _GEOGRAPHIC for axis in map(_axis, (x, y)))


def warn_if_geographic(x: object, y: object) -> None:
    if are_degrees(x, y):
        warn_planar()


def warn_planar() -> None:
    warnings.warn(PLANAR, PlanarWarning, stacklevel=2)


def listed(names: Sequence[object]) -> str:
    return ", ".join(repr(str(name)[:40]) for name in names[:12]) + ", ..." * (len(names) > 12)
