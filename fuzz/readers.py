"""Damaged files. A reader may return a result or raise InputError, and do nothing else."""

import functools
import gzip
import tempfile
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any

from fuzz.oracle import Finding
from robustspanner import InputError, Spanner
from robustspanner.errors import MissingExtraError
from robustspanner.files.graph_files import read_edges, read_triangles
from robustspanner.files.output.contents import Cells, Places
from robustspanner.files.output.writers import EDGE_KINDS, POINT_KINDS, WRITERS, encoded
from robustspanner.files.point_files import PointFile, read_points
from robustspanner.files.source import Axes, Options
from robustspanner.points.conversion import as_coordinates, row_number

_POINTS = [(0, 0), (2.5, 0), (2, 1), (-1, 3)]
_FILE = PointFile(as_coordinates(_POINTS), ["a", "=b", "c,d", "<e>"], row_number)
_OPTIONS = [Options(), Options(floats=True), Options(id="id"), Options(x="2", y="1")]
_OPTIONS += [Options(beside=Axes((1, 0), ("x", "y")))]  # as queries
_PIECES = [
    *(bytes([byte]) for byte in b'\0\n\r\t ,;"#%[]{}<>&:/.-+e019\xff\xc3'),
    *(
        b"nan",
        b"1e999999999",
        b"1/0",
        b"null",
        b"true",
        b"[]",
        b"{}",
        b"9" * 5000,
        b"EOF",
        b"\\ud800",
    ),
]
_TEXTS = [
    (".csv", 'Survey\n\nid;Easting;Northing\n"a;b";1,5;2\n# note\nc;3;4,25\n'),
    (".txt", "# x y\n1e3 2\n1/3\t-4\n"),
    (
        ".tsp",
        "NAME: t\nDIMENSION : 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF\n",
    ),
    (".node", "2 2 1 1\n1 0 0 9 1 # first\n2 1 1 9 0\n"),
    (".poly", "2 2 0 0\n1 0 0\n2 1 1\n1 0\n1 1 2\n0\n"),
    (".csv", "id,lat,ns,lon,z\n,deg,,deg,m\na,1.002,S,2,1\nb,3,N,4,5\nTotal,4.002,,6,6\nNote: a\n"),
    (".ele", "2 3 0\n0 0 1 2\n1 0 2 3 # last\n"),
    (".xyz", "1 2 3\n4 5 6\n"),
    (".csv", "id,shape\na,SRID=4258;POINT (1 2)\nb,SRID=4258;POINT Z (3 4 5)\n"),
    (".geojsonl", '{"type": "Point", "coordinates": [1, 2], "crs": "EPSG:25832"}\n' * 2),
    (".json", '[{"id": "a", "x": 1, "y": 2}, {"id": "b", "x": 3, "y": 4.5}]'),
    (
        ".geojson",
        '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"id": 1},'
        ' "geometry": {"type": "Point", "coordinates": [1, 2]}}]}',
    ),
]


@functools.cache
def _samples() -> list[tuple[str, bytes]]:
    samples = [(kind, text.encode()) for kind, text in _TEXTS]
    samples += (
        (".csv", _TEXTS[0][1].encode("utf-16")),
        (".csv.gz", gzip.compress(samples[0][1], mtime=0)),
    )
    cells = Cells(Spanner(_POINTS).edges, _FILE.points, _FILE.ids, "EPSG:25832")
    for kinds, content in (POINT_KINDS, Places.generated(_POINTS)), (EDGE_KINDS, cells):
        for kind in filter(WRITERS.__contains__, kinds):
            with suppress(ImportError):
                samples.append((kind, b"".join(encoded(kind, content))))
    with suppress(ImportError):
        samples += _made_by_geopandas()
    return samples


def _made_by_geopandas() -> list[tuple[str, bytes]]:
    import geopandas

    shapes = geopandas.points_from_xy(*zip(*_POINTS, strict=True), crs=25832)
    frame = geopandas.GeoDataFrame({"id": _FILE.ids, "x": shapes.x, "y": shapes.y}, geometry=shapes)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind in (".gpkg", ".fgb", ".shp"):
            frame.to_file(folder / f"p{kind}")
        frame.to_parquet(folder / "p.parquet")
        frame.to_parquet(folder / "q.parquet", geometry_encoding="geoarrow")
        frame[["id", "x", "y"]].to_excel(folder / "p.xlsx")
        with zipfile.ZipFile(folder / "p.zip", "w") as archive:
            for part in sorted(folder.glob("p.[scdp]??")):
                archive.write(part, part.name)
                part.unlink()
        return [(path.suffix, path.read_bytes()) for path in sorted(folder.iterdir())]


def damaged_file(random: Random) -> tuple[str, bytes]:
    kind, data = random.choice(_samples())
    for _ in range(random.randint(1, 4)):
        at = random.randint(0, len(data))
        piece = random.choice(
            [b"", random.randbytes(1), data[at // 2 : at], *random.sample(_PIECES, 5)]
        )
        data = data[:at] + piece + data[at + random.choice([0, 1, len(piece), len(piece), 9]) :]
    return kind, data


def judge_readers(kind: str, data: bytes) -> Finding | None:
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        warnings.filterwarnings("ignore", module="pyogrio")
        path = Path(folder, "input" + kind)
        path.write_bytes(data)
        reads: list[Any] = [
            functools.partial(read_points, str(path), options) for options in _OPTIONS
        ]
        reads.append(functools.partial(read_points, str(path), Options(), ["x"]))
        reads.append(functools.partial(read_points, str(path), Options(), ["z"], "skip"))
        reads += [
            functools.partial(each, str(path), _FILE) for each in (read_edges, read_triangles)
        ]
        for read in reads:
            try:
                read()
            except (InputError, MissingExtraError):
                continue
            except Exception as error:
                return Finding("reader", f"{type(error).__name__}: {error}")
    return None
