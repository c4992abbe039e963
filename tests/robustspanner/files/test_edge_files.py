"""Writing edges, and reading them back."""

import csv
import json
import os
import uuid
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import geopandas
import networkx as nx
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from robustspanner import Spanner
from robustspanner.files.output import writers
from tests.inputs import CASES, EXPECTED, ROOT

KINDS = ["csv", "csv.gz", "json", "geojson", "gpkg", "graphml", "parquet"]
KINDS += ["tsv", "jsonl", "geojsonl", "shp", "SHP", "zip", "fgb", "npy"]
IDS = [
    "=1+1",
    "'=1+1",
    "@a",
    "-2+3",
    "-5",
    "007",
    "7",
    'a" ,b',
    "<&>",
    "#x",
    "%",
    "two\nlines",
    "é $a$",
    "source",
]
TRIANGLE = "x,y\n0,0\n3,0\n3,4\n"


@pytest.fixture
def awkward(cli):
    with Path("p.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [(name, k * k % 17, k) for k, name in enumerate(IDS)]
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("id", "x", "y"), *rows])
    return [(IDS[i], IDS[j]) for i, j in Spanner([row[1:] for row in rows]).edges]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("flags", [(), ("--id", "id")])
def test_verify_reads_back_every_format(cli, awkward, kind, flags):
    assert cli("build", "p.csv", "-o", f"e.{kind}", *flags)[0] == 0
    status, out, _ = cli("verify", "p.csv", f"e.{kind}", "--json", *flags)
    assert status == 0
    assert json.loads(out)["checks"]["canonical"]["ok"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("content", ["", "1,1\n"])
def test_no_edges_round_trip(cli, kind, content):
    Path("p.csv").write_text(content)
    assert (
        cli("build", "p.csv", "-o", f"e.{kind}")[0] == cli("verify", "p.csv", f"e.{kind}")[0] == 0
    )


def test_other_libraries_read_the_same_ids(cli, awkward):
    for kind in (*KINDS, "svg"):
        cli("build", "p.csv", "--id", "id", "-o", f"e.{kind}")
    records = json.loads(Path("e.json").read_text())["edges"]
    for frame in (
        pd.read_parquet("e.parquet"),
        geopandas.read_file("e.geojson"),
        geopandas.read_file("e.gpkg"),
        pd.DataFrame(records),
    ):
        assert list(zip(frame["source"], frame["target"], strict=True)) == awkward
    assert nx.read_graphml("e.graphml").edges == nx.Graph(awkward).edges
    assert {"<&>", "é $a$"} <= set(ElementTree.parse("e.svg").getroot().itertext())
    cells = set(pd.read_csv("e.csv", dtype=str)[["source", "target"]].to_numpy().ravel())
    assert {cell for cell in cells if cell[0] in "=+-@"} == {"-5"}


@pytest.mark.parametrize(
    "content",
    [
        "0 1\n2 1\n",
        "# mine\n0,1\n1,2\n",
        "0.000000e+00 1.000000e+00\n1.0 2.0\n",
        "Edges\nlength;Target;Source\n3;0;1\n4;1;2\n",
        "[[0, 1], [1, 2]]",
        '[[0, 1, {}], [1, 2, {"weight": 4}]]',
        '{"nodes": [], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}',
    ],
)
def test_bare_lists(cli, content):
    Path("p.csv").write_text(TRIANGLE)
    Path("e.txt").write_text(content)
    assert "yes     the edges equal" in cli("verify", "p.csv", "e.txt")[1]


@pytest.mark.parametrize(
    ("content", "status", "message"),
    [
        ("0 1\n1 2\n1 x\n", 1, "edge (1, x) names a point that does not exist"),
        ("0 1\n1 2\n1 -1\n", 1, "edge (1, -1) names a point"),
        ("0 1\n1 2\n99999999999999999999999 1\n", 1, "edge (99999999999999999999999, 1) names"),
        ("0 1 2\n", 2, "line 1: expected two columns"),
        ("source,target,length\n0,1,3\n,2,4\n", 2, "line 3: a point's name is missing"),
        ("0 1\n2\n", 2, "line 2: expected 2 fields"),
        ('{"format": "robustspanner-edges", "version": 2}', 2, "needs a newer"),
        ('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><graphml/>', 2, "entities"),
        ("<svg/>", 2, "not GraphML"),
    ],
)
def test_bad_edges(cli, content, status, message):
    Path("p.csv").write_text(TRIANGLE)
    Path("e.txt").write_text(content)
    found, out, err = cli("verify", "p.csv", "e.txt")
    assert found == status
    assert message in out + err


@pytest.mark.parametrize("name", ["edges-1.json", "edges-1.geojson", "edges-1.csv"])
def test_files_of_format_1_still_open(cli, name):
    assert cli("verify", CASES / "wedge_fan.csv", ROOT / "tests" / "stored" / name)[0] == 0


def test_csv_holds_the_edges_and_their_lengths(cli, either_way):
    points = pd.read_csv(CASES / "survey_offset.csv", dtype=str)
    cli("build", CASES / "survey_offset.csv", "-o", "e.csv")
    frame = pd.read_csv("e.csv", converters={"length": float})
    assert frame[["source", "target"]].to_numpy().tolist() == EXPECTED["survey_offset"]["edges"]
    assert frame["length"].tolist() == Spanner(points).lengths.tolist()


def test_a_length_beyond_doubles_is_written_in_full(cli):
    Path("p.csv").write_text("0,0\n3e400,4e400\n")
    source, target, length = cli("build", "p.csv")[1].split()[1].split(",")
    assert (source, target, length[-5:], float(length[:-5])) == (
        "0",
        "1",
        "e+400",
        pytest.approx(5),
    )
    assert "too large" in cli("build", "p.csv", "-o", "e.geojson")[2]


def test_the_input_is_never_overwritten(cli):
    Path("p.csv").write_text(TRIANGLE)
    Path("link.csv").symlink_to("p.csv")
    os.link("p.csv", "hard.csv")
    for name in ("p.csv", "./p.csv", "link.csv", "hard.csv"):
        assert "would overwrite the input" in cli("build", "p.csv", "-o", name)[2]
    assert Path("p.csv").read_text() == TRIANGLE


@pytest.mark.parametrize(
    ("fault", "status"), [(OSError(28, "No space left"), 2), (KeyboardInterrupt, 130)]
)
def test_a_failed_write_leaves_the_old_output(cli, monkeypatch, fault, status):
    def failing(cells):
        yield b"half"
        raise fault

    monkeypatch.setitem(writers.WRITERS, ".csv", failing)
    Path("p.csv").write_text(TRIANGLE)
    Path("e.csv").write_text("old")
    assert cli("build", "p.csv", "-o", "e.csv")[0] == status
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "p.csv": TRIANGLE,
        "e.csv": "old",
    }


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ":"])
@pytest.mark.parametrize(
    "names",
    [(0, 1, 2), ("well", "é", "{1-a}"), ((0, 0), (0, 1), (1, 1)), ("a;b", "St. 1", "St. 1 A")],
)
@pytest.mark.parametrize("weights", [(3.0, 4.0), (2.0, 0.0), (3, 4), (1, 1), (1e-20, None)])
def test_edge_lists_of_networkx(cli, delimiter, names, weights):
    Path("p.csv").write_text('id,x,y\n"{}",0,0\n"{}",3,0\n"{}",3,4\n'.format(*names), "utf-8")
    graph = nx.Graph()
    for end, weight in zip(names[::2], weights, strict=True):
        data = {} if weight is None else {"weight": weight, "note": 'a, "b" {c}'}
        graph.add_edge(end, names[1], **data)
    for write in (
        nx.write_edgelist,
        partial(nx.write_edgelist, data=False),
        nx.write_weighted_edgelist,
    ):
        write(graph, "e.txt", delimiter=delimiter)
        assert "yes     the edges equal" in cli("verify", "p.csv", "e.txt", "--id", "id")[1]


@pytest.mark.parametrize(
    "content", ["0 0 1\n1 1 2\n", "0.0 1.0 2.0\n", "one two weight\n0 1 3.5\n"]
)
def test_three_columns_that_may_not_be_weighted_edges(cli, content):
    Path("p.csv").write_text(TRIANGLE)
    Path("e.txt").write_text(content)
    assert "expected two columns, or a header" in cli("verify", "p.csv", "e.txt")[2]


def test_names_that_can_be_cut_in_two_ways_are_refused(cli):
    Path("p.csv").write_text("id,x,y\na,0,0\na b,3,0\nb c,3,4\nc,9,9\n")
    Path("e.txt").write_text("a b c {}\n")
    status, _, err = cli("verify", "p.csv", "e.txt", "--id", "id")
    assert (status, "line 1" in err) == (2, True)


def test_a_header_that_could_be_an_edge_gets_a_warning(cli):
    Path("p.csv").write_text("id,x,y\nu,0,0\nv,3,0\nw,3,4\n")
    Path("e.txt").write_text("u v\nv w\n")
    assert "line 1 is read as a header" in cli("verify", "p.csv", "e.txt", "--id", "id")[2]
    Path("e.txt").write_text("source target\nu v\nv w\n")
    assert cli("verify", "p.csv", "e.txt", "--id", "id")[::2] == (0, "")


UUIDS = [uuid.UUID(int=k) for k in (1, ord("'"), 2**127 + ord(","))]


@pytest.mark.parametrize("kind", ["csv", "json", "graphml", "parquet"])
@pytest.mark.parametrize(
    ("stored", "ids"),
    [
        (["12.3450", "12,5", "12.8750"], ["12.345", "12.5", "12.875"]),
        (["7", "12", "100"], ["007", "012", "100"]),
        ([str(each.bytes) for each in UUIDS], UUIDS),
        (["b'a'", "b'\\xc3\\xa9'", "b'c'"], "aéc"),
        (["ZÃ¼rich", "Bern", "GenÃ¨ve"], ["Zürich", "Bern", "Genève"]),
    ],
)
def test_stored_spellings_of_ids_still_verify(cli, kind, stored, ids):
    table = 'id,x,y\n"{}",0,0\n"{}",3,0\n"{}",3,4\n'
    Path("old.csv").write_text(table.format(*(a.replace('"', '""') for a in stored)), "utf-8")
    Path("p.csv").write_text(table.format(*ids), "utf-8")
    cli("build", "old.csv", "--id", "id", "-o", f"e.{kind}")
    assert "yes     the edges equal" in cli("verify", "p.csv", f"e.{kind}", "--id", "id")[1]


@pytest.mark.parametrize(
    ("numbers", "shown", "stored"),
    [((12.345, 12.5), "General", "12.3450,12.5"), ((7, 12), "000", "7,12")],
)
def test_stored_edges_of_a_workbook_still_verify(cli, numbers, shown, stored):
    sheet = (book := openpyxl.Workbook()).active
    for row in ("id", "x", "y"), (numbers[0], 0, 0), (numbers[1], 4, 0):
        sheet.append(row)
    sheet["A2"].number_format = sheet["A3"].number_format = shown
    book.save("p.xlsx")
    Path("e.csv").write_text(f"source,target,length\n{stored},4.0\n")
    assert cli("verify", "p.xlsx", "e.csv", "--id", "id")[0] == 0


def test_stored_edges_of_parquet_uuids_still_verify(cli):
    ids = pa.array([each.bytes for each in UUIDS[:2]], pa.uuid())
    pq.write_table(pa.table({"id": ids, "x": [0, 4], "y": [0, 0]}), "p.parquet")
    with Path("e.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), [each.bytes for each in UUIDS[:2]]])
    assert cli("verify", "p.parquet", "e.csv", "--id", "id")[0] == 0


def test_a_spelling_that_fits_two_ids_names_neither(cli):
    Path("p.csv").write_text("id,x,y\n07,0,0\n007,3,0\n")
    Path("e.csv").write_text("7,007\n")
    assert (
        "(7, 007) names a point that does not" in cli("verify", "p.csv", "e.csv", "--id", "id")[1]
    )
