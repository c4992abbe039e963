"""From the caller's walls and regions to segments between exact corners."""

from collections.abc import Iterable, Sequence, Sized
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predicates.coordinates import Coordinates
from predicates.grids import concatenated
from robustspanner.errors import InputError, InputTypeError, import_extra
from robustspanner.points import (
    Crs,
    Locator,
    Rows,
    as_coordinates,
    crs_of,
    is_geopandas,
    whole_rows,
)

LineworkLike: TypeAlias = Iterable[object] | ArrayLike | object

_LINES, _POLYGON, _FIRST_MULTIPLE = (1, 2), 3, 4  # Shapely's numbers for these types
_NO_CORNERS = Coordinates(np.empty((0, 2)))


class Linework(NamedTuple):
    """Walls, or the boundary of a region. The readers of files make these too."""

    corners: Coordinates  # each becomes a row
    segments: Rows  # (k, 2) pairs of its corners; or, if it has none, of the input's rows
    owner: Rows  # for each segment: its number, or that of its line or its polygon
    noun: str  # what an owner is
    crs: Crs = None
    holes: Coordinates | None = None  # for a region by Triangle's rule: a point in each hole
    where: Locator | None = None  # names an owner, if its noun and number will not do


def as_walls(walls: LineworkLike) -> Linework:
    """Pairs of rows, or lines. A polygon stands for its rings."""
    if isinstance(walls, Linework):
        return walls
    walls = _listed(walls)
    if (geometries := _geometries(walls)) is None:
        pairs = whole_rows(walls, 2, "wall").clip(-1, 2**62).astype(np.intp)
        return Linework(_NO_CORNERS, pairs, np.arange(len(pairs)), "wall")
    shapely = import_extra("shapely", "shapely")
    parts, owner = _parts(geometries, "wall", (*_LINES, _POLYGON), "a line")
    is_polygon = shapely.get_type_id(parts) == _POLYGON
    rings, ring_part = shapely.get_rings(parts, return_index=True)
    part = np.append(np.flatnonzero(~is_polygon), ring_part)
    order = part.argsort(kind="stable")
    lines = np.append(parts[~is_polygon], rings)[order]
    corners, sizes = _corners_of(lines, "line", owner[part[order]])
    return _chains(corners, sizes, owner[part[order]], "line", crs_of(walls), closed=False)


def as_region(region: LineworkLike) -> Linework:
    """Polygons; or one polygon, as its rings or its one ring."""
    if isinstance(region, Linework):
        return region
    region = _listed(region)
    if (geometries := _geometries(region)) is None:
        rings = [_ring(ring, k) for k, ring in enumerate(_rings(region))]
        sizes, owner = np.array(list(map(len, rings)), np.intp), np.zeros(len(rings), np.intp)
        return _chains(concatenated(rings), sizes, owner, "polygon", None, closed=True)
    shapely = import_extra("shapely", "shapely")
    if np.isin(shapely.get_type_id(geometries), _LINES).all() and not is_geopandas(region):
        lines, owner = geometries, np.zeros(len(geometries), np.intp)
    else:
        polygons = _parts(geometries, "polygon", (_POLYGON,), "a polygon")[0]
        lines, owner = shapely.get_rings(polygons, return_index=True)
    corners, sizes = _corners_of(lines, "polygon", owner)
    return _chains(corners, sizes, owner, "polygon", crs_of(region), closed=True)


def chains(corners: Coordinates, sizes: Rows, *, closed: bool) -> tuple[Rows, Rows]:
    """The segments along runs of corners of these sizes, and the run of each."""
    run, start = np.arange(len(sizes)).repeat(sizes), np.arange(len(corners))
    end, last = start + 1, (sizes.cumsum() - 1)[sizes > 0]
    end[last] = last + 1 - sizes[sizes > 0] if closed else last
    return np.column_stack([start, end]), run


def _chains(
    corners: Coordinates, sizes: Rows, owner: Rows, noun: str, crs: Crs, *, closed: bool
) -> Linework:
    segments, run = chains(corners, sizes, closed=closed)
    return Linework(corners, segments, owner[run], noun, crs)


def _listed(given: LineworkLike) -> LineworkLike:
    """An iterator can be read only once, and text is nobody's walls."""
    if isinstance(given, str | bytes | dict) or not (np.iterable(given) or _is_geometry(given)):
        raise InputTypeError(
            "walls are pairs of rows or Shapely lines, and a region is a list of rings or "
            f"Shapely polygons, not {type(given).__name__}"
        )
    return list(given) if isinstance(given, Iterable) and not isinstance(given, Sized) else given


def _is_geometry(item: object) -> bool:
    return hasattr(item, "geom_type") and hasattr(item, "wkb")


def _geometries(given: LineworkLike) -> NDArray[np.object_] | None:
    if is_geopandas(given):
        return np.asarray(given.geometry.to_numpy(), object)
    items = [given] if _is_geometry(given) else given
    assert isinstance(items, Iterable)
    if not _is_geometry(next((item for item in items if item is not None), None)):
        return None
    return np.fromiter(items, object)


def _parts(
    geometries: NDArray[np.object_], noun: str, kinds: Sequence[int], expected: str
) -> tuple[NDArray[np.object_], Rows]:
    """Those that are not collections, and the position of the geometry that each came from."""
    shapely = import_extra("shapely", "shapely")
    parts, owner = geometries, np.arange(len(geometries))
    wrong = ~shapely.is_geometry(parts)
    if not wrong.any():
        while (shapely.get_type_id(parts) >= _FIRST_MULTIPLE).any():
            parts, whole = shapely.get_parts(parts, return_index=True)
            owner = owner[whole]
        wrong = ~np.isin(shapely.get_type_id(parts), kinds) & ~shapely.is_empty(parts)
    if wrong.any():
        k = wrong.argmax()
        raise InputError(f"{noun} {owner[k]}: expected {expected}, not {str(parts[k])[:40]}")
    return parts, owner


def _corners_of(lines: NDArray[np.object_], noun: str, owner: Rows) -> tuple[Coordinates, Rows]:
    doubles, line = import_extra("shapely", "shapely").get_coordinates(lines, return_index=True)
    if not (finite := np.isfinite(doubles).all(axis=1)).all():
        raise InputError(f"{noun} {owner[line[finite.argmin()]]}: a corner is not finite")
    return as_coordinates(doubles), np.bincount(line, minlength=len(lines))


def _rings(region: LineworkLike) -> Iterable[object]:
    assert isinstance(region, Iterable)
    first = next(iter(region), ())
    corner = next(iter(first), ()) if isinstance(first, Iterable) else None
    is_one_ring = isinstance(corner, str) or not (np.iterable(corner) or _is_geometry(corner))
    return [region] if is_one_ring and not hasattr(first, "keys") else region


def _ring(ring: object, number: int) -> Coordinates:
    try:
        return as_coordinates(ring)  # type: ignore[arg-type]
    except InputError as error:
        raise type(error)(f"ring {number} of the region: {error}") from None
