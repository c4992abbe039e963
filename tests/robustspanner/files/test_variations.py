"""One table, written in many ways, gives the same points, ids and heights, or a message."""

import csv
import json
import re
import warnings
from fractions import Fraction
from pathlib import Path
from random import Random

import geopandas
import openpyxl
import pandas as pd
import pytest
import shapely

from robustspanner import InputError
from robustspanner.files import Options, read_points

AXES = [("x", "y"), ("Eastings", "Northings"), ("POINT_X", "POINT_Y"), ("Este", "Norte")]
NOTES = ["", "gate, north", '6" PIPE', '"A" LINE', "a;1;2", "see 12", "é"]
TITLES = [["Wells"], ["County survey", "May"], ["Origin", 500, 600], []]
FOOTNOTES = [["Source: county survey"], ["* estimated"], ["Surveyed in May 2024"], ["Total"]]

pytestmark = pytest.mark.usefixtures("cli")  # for its empty folder


def survey(random):
    """Eighths are doubles, and some look like thousands, as 1.125 does."""
    count, top = random.randint(2, 6), random.choice([80, 8000, 8_000_000])
    numbers = {name: [random.randrange(8, top) / 8 for _ in range(count)] for name in "xyz"}
    names = [random.choice(["P", "well ", "Zü-", "00"]) + str(k) for k in range(count)]
    return pd.DataFrame({"name": names, **numbers, "note": random.choices(NOTES, k=count)})


def shuffled(table, random):
    renamed = table.rename(columns=dict(zip("xy", random.choice(AXES), strict=True)))
    return renamed[random.sample(list(renamed), len(renamed.columns))]


def with_margins(table, random):
    def some(rows):
        return rows if random.random() < 0.3 else []

    units = ["" if name in ("name", "note") else "m" for name in table]
    above = [*some([random.choice(TITLES)]), list(table), *some([units])]
    return above + table.to_numpy().tolist() + some([[], random.choice(FOOTNOTES)])


def as_text(table, random):
    delimiter, marks = random.choice(",;\t|"), random.choice([",.", ".,", " ,"])
    table.attrs["decimal"] = marks[1]
    form, swap = random.choice(["", ".3f", ",.3f"]), str.maketrans(",.", marks)
    rows = [
        [format(cell, form).translate(swap) if isinstance(cell, float) else cell for cell in row]
        for row in with_margins(shuffled(table, random), random)
    ]
    encoding, end = random.choice(["utf-8", "utf-8-sig", "utf-16"]), random.choice(["\n", "\r\n"])
    with Path("p.csv").open("w", encoding=encoding, newline="") as stream:
        quoting = random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(stream, delimiter=delimiter, lineterminator=end, quoting=quoting).writerows(rows)
    return "p.csv"


def as_workbook(table, random):
    book = openpyxl.Workbook()
    for row in with_margins(shuffled(table, random), random):
        book.active.append(row)
    book.save("p.xlsx")
    return "p.xlsx"


def as_json(table, random):
    records = shuffled(table, random).to_dict("records")
    texts = [json.dumps(records), json.dumps({"points": records}, indent=1)]
    Path("p.json").write_text(random.choice([*texts, "\n".join(map(json.dumps, records))]))
    return "p.json"


def as_parquet(table, random):
    table, folder = shuffled(table, random), Path(f"p{random.random()}.parquet")
    table, cut = random.choice([table, table.set_index("name")]), random.randrange(len(table))
    folder.mkdir()
    for number, part in (2, table[:cut]), (10, table[cut:]):
        part[random.sample(list(part), len(part.columns))].to_parquet(
            folder / f"part-{number}.parquet",
            compression=random.choice([None, "zstd"]),
            row_group_size=random.randint(1, 4),
        )
    return str(folder)


def as_geometry(table, random):
    axes = random.choice([["x", "y"], ["x", "y", "z"]])
    kept = table.drop(columns=random.choice([axes, axes[2:]]))
    layer = geopandas.GeoDataFrame(kept, geometry=shapely.points(table[axes]), crs=25832)
    name = f"p{random.randrange(10**9)}." + random.choice(["gpkg", "shp", "geojson", "parquet"])
    if name.endswith("parquet"):
        layer.to_parquet(name, geometry_encoding=random.choice(["WKB", "geoarrow"]))
    else:
        layer.to_file(name)
    return name


def as_well_known_text(table, random):
    shapes = shapely.to_wkt(shapely.points(table[["x", "y", "z"]]))
    write = random.choice([as_text, as_workbook, as_json, as_parquet])
    return write(table[["name", "note"]].assign(place=shapes), random)


def read_as_advised(name, table, **flags):
    """The file, and the flags that its messages asked for."""
    try:
        with warnings.catch_warnings(action="error"):
            return read_points(name, Options(id="name", **flags), ["z"]), flags
    except InputError as error:
        if "skip" not in flags and (skip := re.search(r"--skip (\d+)", str(error))):
            return read_as_advised(name, table, **flags, skip=int(skip[1]))
        if "decimal" not in flags and "--decimal" in str(error):
            return read_as_advised(name, table, **flags, decimal=table.attrs["decimal"])
        raise


@pytest.mark.parametrize(
    ("write", "rounds"),
    [
        (as_text, 200),
        (as_workbook, 30),
        (as_json, 30),
        (as_parquet, 30),
        (as_geometry, 30),
        (as_well_known_text, 40),
    ],
)
def test_a_table_is_read_as_written_if_need_be_with_the_flags_that_are_named(write, rounds):
    random, unaided = Random(0), 0
    for _ in range(rounds):
        table = survey(random)
        file, flags = read_as_advised(write(table, random), table)
        assert file.points.exact == list(zip(*(map(Fraction, table[k]) for k in "xy"), strict=True))
        assert (file.ids, file.values[:, 0].tolist()) == (list(table["name"]), list(table["z"]))
        unaided += not flags
    assert unaided > 0.6 * rounds
