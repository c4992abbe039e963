"""Tables, JSON, GeoJSON, GraphML, TSPLIB and Triangle's files. Each is made piece by piece."""

import json
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np

from robustspanner.errors import InputError
from robustspanner.files.gis.crs import geojson_name, is_wgs84
from robustspanner.files.output.contents import (
    SHAPES,
    Cells,
    Content,
    Places,
    Polygons,
    Texts,
    chunks,
    has_rings,
    positions,
)
from robustspanner.files.output.edge_lines import edge_lines, packed_names
from robustspanner.paths import measure
from robustspanner.points import find_sites
from robustspanner.runtime import Doubles, in_parallel
from robustspanner.storage import json_header

_SIGNS = "=@+-\uff1d\uff20\uff0b\uff0d"  # and their full-width forms
_BEFORE_SIGNS = "'" + "".join(map(chr, range(32)))  # a spreadsheet may drop control characters
_FORMULA = re.compile(rf"[{_BEFORE_SIGNS}]*(?![-+][0-9]+(\.[0-9]+)?$)[{re.escape(_SIGNS)}]")
_NEEDS_QUOTES = re.compile(r'[",;|\s]')
_COMMENTS = ("#", "%", "//")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NODE_NUMBER = re.compile("0|[1-9][0-9]{0,17}")


def _inert(labels: list[str]) -> list[str]:
    """Cells of CSV. A leading apostrophe keeps a spreadsheet from running one as a formula."""
    if not (initials := {label[:1] for label in labels}).isdisjoint(_BEFORE_SIGNS + _SIGNS):
        labels = ["'" + label if _FORMULA.match(label) else label for label in labels]
    if not (initials & set("#%/") or _NEEDS_QUOTES.search("".join(labels))):
        return labels
    return [
        '"' + label.replace('"', '""') + '"'
        if _NEEDS_QUOTES.search(label) or label.startswith(_COMMENTS)
        else label
        for label in labels
    ]


def revived(cell: str) -> str:
    """Undo the apostrophe of `_inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _lines(columns: Iterable[Iterable[str]], delimiter: str = " ") -> str:
    return "".join(delimiter.join(row) + "\n" for row in zip(*columns, strict=True))


def table(content: Content, delimiter: str = ",") -> Iterator[str | bytes]:
    names = content.fields + ["geometry"] * has_rings(content)
    yield delimiter.join(_inert([name.strip() for name in names])) + "\n"
    if has_rings(content):
        for texts, polygons in _with_rings(content, content.texts(_inert)):
            yield _lines([*texts.values(), map(_wkt, polygons)], delimiter)
    elif isinstance(content, Cells) and content.fields[-1] == "length" and delimiter == ",":
        yield from _edge_table(content)
    else:
        yield from (_lines(texts.values(), delimiter) for texts in content.texts(_inert))


def _edge_table(cells: Cells) -> Iterator[str | bytes]:
    """A shortcut to the same lines, wherever doubles hold the lengths."""
    names = packed_names(_inert(cells.ids or []))

    def lines(part: slice) -> str | bytes:
        edges = cells.corners[part]
        if (lengths := measure(cells.points, *edges.T)).dtype == np.float64:
            return edge_lines(edges, lengths, names)
        return _lines(next(replace(cells, corners=edges).texts(_inert)).values(), ",")

    return in_parallel(lines, chunks(len(cells.corners)))


def _with_rings(
    content: Cells | Polygons, parts: Iterable[Texts]
) -> Iterator[tuple[Texts, Iterable[list[Doubles]]]]:
    rings = content.rings()
    return ((texts, islice(rings, len(texts[content.fields[0]]))) for texts in parts)


def _wkt(rings: list[Doubles]) -> str:
    if not rings:
        return '"POLYGON EMPTY"'
    runs = (", ".join(" ".join(map(repr, place)) for place in ring.tolist()) for ring in rings)
    return f'"POLYGON {"Z " * (rings[0].shape[1] == 3)}(({"), (".join(runs)}))"'


def xyz(places: Places) -> Iterator[str]:
    """Other programs expect x and y first, and no header but a comment."""
    names = places.fields if places.ids is None else [*places.fields[1:], "id"]
    yield "# " + " ".join(_inert([" ".join(name.split()) for name in names])) + "\n"
    yield from (_lines(texts[name] for name in names) for texts in places.texts(_inert))


def _json_texts(content: Content) -> Iterator[Texts]:
    """JSON has no NaN, infinity or fractions."""
    for texts in content.texts(lambda ids: list(map(json.dumps, ids))):
        if isinstance(content, Polygons):
            texts["area"] = ["null" if t == "inf" else t for t in texts["area"]]
        numbers = content.fields[content.ids is not None :] if content.kind == "points" else []
        for name in numbers or [name for name in content.fields if name.endswith(("_x", "_y"))]:
            texts[name] = [
                "null" if t == "nan" else f'"{t}"' if "/" in t else t for t in texts[name]
            ]
        yield texts


def _objects(texts: Texts, names: list[str]) -> list[str]:
    template = ", ".join(json.dumps(name).replace("%", "%%") + ": %s" for name in names)
    rows = zip(*map(texts.__getitem__, names), strict=True) if names else [()] * len(texts["x"])
    return [f"{{{template % row}}}" for row in rows]


def _records(content: Content) -> Iterator[list[str]]:
    if has_rings(content):
        for texts, polygons in _with_rings(content, _json_texts(content)):
            lists = [[ring.tolist() for ring in rings] or [[]] for rings in polygons]
            texts["ring"] = [str(rings[0]) for rings in lists]
            if content.kind == "outline":
                texts["holes"] = [str(rings[1:]) for rings in lists]
            yield _objects(texts, list(texts))
        return
    for texts in _json_texts(content):
        if content.fields == ["x", "y"]:
            yield list(map("[{}, {}]".format, *texts.values()))
        else:
            yield _objects(texts, list(texts))


def _with_coordinates(content: Content) -> Iterator[tuple[Texts, list[str]]]:
    """A point keeps its numerals, unless one is a fraction."""
    if has_rings(content):
        for texts, polygons in _with_rings(content, _json_texts(content)):
            yield texts, [str([ring.tolist() for ring in rings]) for rings in polygons]
        return
    assert not isinstance(content, Polygons)
    shapes, start = cache(content.shapes), 0
    for texts in _json_texts(content):
        end = start + len(texts[content.fields[0]])
        if content.kind == "points" and "/" not in "".join(texts["x"] + texts["y"]):
            yield texts, list(map("[{}, {}]".format, texts["x"], texts["y"]))
        else:
            part = shapes()[start:end]
            nested = {"points": part[:, 0], "edges": part, "triangles": part[:, None]}
            yield texts, list(map(str, nested[content.kind].tolist()))
        start = end


def _features(content: Content, head: str = "") -> Iterator[list[str]]:
    names = [name for name in content.fields if name not in ("x", "y")]
    opening = f'{{"type": "{SHAPES[content.kind]}", "coordinates": '
    for texts, places in _with_coordinates(content):
        geometries = (
            "null" if p.startswith(("[null", "[nan", "[]")) else opening + p + "}" for p in places
        )
        yield [
            f'{{"type": "Feature", {head}"properties": {fields}, "geometry": {geometry}}}'
            for fields, geometry in zip(_objects(texts, names), geometries, strict=True)
        ]


def _document(head: Mapping[str, object], key: str, parts: Iterable[list[str]]) -> Iterator[str]:
    yield json.dumps({**head, key: []})[:-2]
    for number, items in enumerate(parts):
        yield (",\n" if number else "\n") + ",\n".join(items)
    yield "\n]}\n"


def _crs_member(crs: str | None) -> dict[str, object]:
    if not crs or is_wgs84(crs):
        return {}
    return {"crs": {"type": "name", "properties": {"name": geojson_name(crs)}}}


def json_document(content: Content) -> Iterator[str]:
    head = json_header(content.kind) | ({"crs": content.crs} if content.crs else {})
    return _document(head, content.kind, _records(content))


def json_lines(content: Content) -> Iterator[str]:
    return (_lines([records]) for records in _records(content))


def geojson(content: Content) -> Iterator[str]:
    head = {"type": "FeatureCollection"} | json_header(content.kind) | _crs_member(content.crs)
    return _document(head, "features", _features(content))


def geojson_lines(content: Content) -> Iterator[str]:
    crs = json.dumps(_crs_member(content.crs))[1:-1]
    return (_lines([features]) for features in _features(content, crs and crs + ", "))


def check_xml_text(label: str) -> str:
    if _NOT_XML.search(label):
        raise InputError(f"the id {label[:40]!r} has a control character that XML cannot hold")
    return label


def graphml(cells: Cells) -> Iterator[str]:
    from xml.sax.saxutils import escape

    specials = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
    names = cells.names(lambda ids: [escape(check_xml_text(label), specials) for label in ids])
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    )
    axes = {"x": (places := positions(cells.points))[:, 0], "y": places[:, 1]}
    axes |= {} if cells.heights is None else {"z": cells.heights}
    keys = {"node": list(axes), "edge": cells.fields[2:], "graph": ["crs"] * bool(cells.crs)}
    for owner, key in ((owner, key) for owner, held in keys.items() for key in held):
        kind = {"wall": "int", "crs": "string"}.get(key, "double")
        yield f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
    data = {owner: "".join(f'<data key="{k}">{{}}</data>' for k in keys[owner]) for owner in keys}
    yield '<graph edgedefault="undirected">\n'
    if cells.crs:
        yield f'<data key="crs">{escape(_NOT_XML.sub("", cells.crs))}</data>\n'
    node, rows = (
        '<node id="{}">' + data["node"] + "</node>\n",
        np.sort(find_sites(cells.points).row),
    )
    numbers = (axis[rows].tolist() for axis in axes.values())
    yield "".join(map(node.format, (names[row] for row in rows.tolist()), *numbers))
    edge = '<edge source="{}" target="{}">' + data["edge"] + "</edge>\n"
    for texts in cells.texts(lambda _: names):
        yield "".join(map(edge.format, *texts.values()))
    yield "</graph>\n</graphml>\n"


def _has_node_numbers(places: Places) -> bool:
    return places.ids is not None and all(map(_NODE_NUMBER.fullmatch, places.ids))


def _nodes(places: Places, first: int | None = None) -> Iterator[str]:
    """Numbered from `first`, or else by id if that can be. Any other id goes in a comment."""
    by_id, start = first is None and _has_node_numbers(places), 1 if first is None else first
    for texts in places.texts(list):
        count, ids = len(texts["x"]), texts.pop("id") if places.ids else []
        if "/" in "".join(texts["x"] + texts["y"]):
            warnings.warn("other programs may misread fractions in this format", stacklevel=1)
        numbers = ids if by_id else list(map(str, range(start, start + count)))
        comments = [["# " + json.dumps(label) for label in ids]] if ids and ids != numbers else []
        yield _lines([numbers, *texts.values(), *comments])
        start += count


def node(places: Places, first: int | None = None) -> Iterator[str]:
    yield f"{len(places.points)} 2 {len(places.values)} 0\n"
    yield from _nodes(places, first)


def poly(places: Places) -> Iterator[str]:
    yield from node(places)
    yield "0 0\n0\n"  # no segments, and no holes


def tsplib(places: Places) -> Iterator[str]:
    if len(places.values) > 1:
        raise InputError("TSPLIB holds one value, as a third coordinate; write CSV")
    if places.ids and not _has_node_numbers(places):
        warnings.warn("TSPLIB numbers its points, so these ids are left out", stacklevel=1)
        places = replace(places, ids=None)
    yield f"NAME: points\nTYPE: TSP\nDIMENSION: {len(places.points)}\n"
    yield f"EDGE_WEIGHT_TYPE: EUC_{2 + len(places.values)}D\nNODE_COORD_SECTION\n"
    yield from _nodes(places)
    yield "EOF\n"


def elements(cells: Cells) -> dict[str, bytes]:
    """An `.ele` file, and the `.node` file whose lines it counts."""
    first = 1 if cells.ids and cells.ids[0] != "0" else 0
    numbered = np.column_stack([np.arange(len(cells.corners)), cells.corners]) + first
    lines = _lines(map(str, column) for column in numbered.T.tolist())
    values = [] if cells.heights is None else [("z", cells.heights)]
    nodes = "".join(node(Places(cells.points, cells.ids, values=values, exact=True), first))
    return {".ele": f"{len(numbered)} 3 0\n{lines}".encode(), ".node": nodes.encode()}
