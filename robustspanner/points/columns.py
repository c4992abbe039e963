"""Which columns of a table hold the coordinates."""

import re
import warnings
from collections.abc import Sequence

from robustspanner.errors import InputError, PlanarWarning

_GEOGRAPHIC = ({"lon", "lng", "long", "longitude"}, {"lat", "latitude"})
_PAIRS = (({"x"}, {"y"}), ({"easting", "east"}, {"northing", "north"}), _GEOGRAPHIC)
_UNIT = re.compile(r"\s*[(\[].*[)\]]$|[ _](m|km|ft|deg|coord)$")


def _plain(name: object) -> str:
    """`Easting (m)` is `easting`."""
    return _UNIT.sub("", str(name).strip().casefold()[:80])


def names_coordinates(names: Sequence[object]) -> bool:
    plain = set(map(_plain, names))
    return any(plain & xs and plain & ys for xs, ys in _PAIRS)


def coordinate_columns(names: Sequence[object], advice: str) -> tuple[int, int]:
    """The positions of x and y: a pair of known names, or else the only two columns."""
    plain = list(map(_plain, names))
    for pair in _PAIRS:
        xs, ys = ([k for k, name in enumerate(plain) if name in known] for known in pair)
        if xs and ys:
            if len(xs) + len(ys) > 2:
                raise InputError(f"several columns could be x or y: {listed(names)}; {advice}")
            return xs[0], ys[0]
    if len(names) == 2 and not {"id", "name", "index", ""} & set(plain):
        return 0, 1
    raise InputError(f"cannot tell which columns are x and y among {listed(names)}; {advice}")


def warn_if_geographic(x: object, y: object) -> None:
    if {_plain(x), _plain(y)} <= _GEOGRAPHIC[0] | _GEOGRAPHIC[1]:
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
