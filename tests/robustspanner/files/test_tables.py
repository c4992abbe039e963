"""A table gives the points that were written, or a refusal."""

import csv
import io
from fractions import Fraction
from pathlib import Path
from random import Random

import pandas as pd
import pytest

from robustspanner import InputError, PlanarWarning
from robustspanner.files import Options, read_points
from robustspanner.files.tables.splitting import EVERY, Lines, texts

INPUTS = Path(__file__).parent / "inputs"
FOUR = [(10, 20), (40, 21), (41, 50), (12, 52)]
WORDS = ["", "", "a", "plot 2", "7", "1 2", "3,5", "a;1;2", "b|3|4", "c\t5\t6", 'say "hi"', "#1"]
WORDS += ["50%", "// x", "two\nlines", "x", "é", " 8 9 ", "1,2,3", "N/A"]


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "p.csv").write_bytes(content.encode())
        return read_points(str(tmp_path / "p.csv"), Options(**options))

    return run


@pytest.mark.parametrize(
    ("name", "options", "offset", "notes"),
    [
        ("empty_cell.tsv", {}, (0, 0), ()),
        ("hash_ids.csv", {"comment": ""}, (0, 0), ()),
        ("pandas_header.csv", {"header": True}, (0.5, 0.5), ("x is '0', y is '1'",)),
        ("y_first.csv", {}, (0, 0), ("x is 'x_centroid', y is 'y_centroid'",)),
        ("count_line.txt", {}, (0, 0), ("1 line skipped (1)",)),
        ("r_write_table.txt", {}, (0, 0), ()),
        ("hash_column.csv", {}, (0, 0), ()),
        ("dot_groups.csv", {"decimal": ","}, (500_000, 6_000_000), ()),
        ("ragged_survey.csv", {"x": "3", "y": "2"}, (0.5, 0.5), ("x is column 3, y is column 2",)),
        ("heights.xyz", {}, (0, 0), ()),
        ("wkt.csv", {}, (0, 0), ("points from 'geometry'",)),
    ],
)
def test_files_from_bug_reports(name, options, offset, notes, either_way):
    file = read_points(str(INPUTS / name), Options(**options))
    assert file.points.exact == [(x + offset[0], y + offset[1]) for x, y in FOUR]
    assert file.notes == notes


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("missing_x.tsv", [], "line 3: '' is not a number"),
        ("hash_ids.csv", [], "line 2: this could be a comment or a row; pass --comment"),
        (
            "pandas_header.csv",
            [],
            "line 1: this could be a header or a row; say which with --header",
        ),
        ("first_row_blank.csv", ["--x", 2, "--y", 3], "line 1: x or y is empty"),
        ("id_and_x.csv", [], "there is no y"),
        ("dot_groups.csv", [], "pass --decimal ,"),
    ],
)
def test_refusals_from_bug_reports(cli, name, flags, message):
    status, out, err = cli("build", INPUTS / name, *flags)
    assert (status, out) == (2, "")
    assert message in err


def test_a_large_number_among_small_ones(cli):
    rows = cli("build", INPUTS / "large_among_small.csv")[1].split()[1:]
    assert [row[:3] for row in rows] == ["0,1", "1,2"]


def test_the_summary_names_the_columns_and_warns_of_degrees(cli):
    err = cli("build", INPUTS / "stop_lat_first.csv")[2]
    assert "taken as planar" in err
    assert err.endswith("; x is 'stop_lon', y is 'stop_lat'\n")


@pytest.mark.parametrize(
    "names",
    [
        "POINT_X POINT_Y", "x_centroid y_centroid", "XCOORD YCOORD", "X.1 Y.1", "posX posY", "E N",
        "UTM_E UTM_N", "Rechtswert Hochwert", "site_easting site_northing", "Centroid.X Centroid.Y",
    ],
)  # fmt: skip
def test_columns_are_found_by_name(read, names):
    x, y = names.split()
    assert read(f"{y},x_err,y_err,{x}\n2,0,0,1\n").points.exact == [(1, 2)]


@pytest.mark.parametrize(
    "names", ["decimalLongitude decimalLatitude", "INTPTLON INTPTLAT", "LONG_DD LAT_DD"]
)
def test_degrees_are_found_by_name(read, names):
    x, y = names.split()
    with pytest.warns(PlanarWarning):
        assert read(f"id,{y},{x}\n0,2,1\n").points.exact == [(1, 2)]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("0,1\n2,3\n", {}),
        ("0\t\t1\n2.0\t3\n", {"header": False}),
        ("x\t\ty\tz\n0\t1\t9\n2\t\t\t3\t9\n", {}),
        ("x,\ty\n0,\t1\n2,\t3\n", {}),
        ("x,y,z\n0,1\n2,3,9\n", {}),
        ("p,x,y,note\n7,0,1,TREE\n8,2,3,FENCE,WOOD\n", {}),
        ("7 1 0 9 IRON PIN\n8 3 2 9\n", {"x": "3", "y": "2"}),
        ('"V1" "V2"\n"a" 0 1\n"b" 2 3\n', {}),
        ('"x","y","note"\n"1",0,1,\n"2",2,3,\n', {}),
        ("# y x\n1,0\n3,2\n", {}),
        ("x§y§n\n0§1§é\n2§3§ç\n", {"delimiter": "§"}),
        ("POINT(0 1)\nPOINT Z (2 3 9)\n", {}),
        ('WKT,a,b\n"MULTIPOINT ((0 1))",5,6\n"MULTIPOINT (2 3)",5,6\n', {}),
        ("0,N,1,E\n2,N,3,E\n", {"x": "1", "y": "3"}),
    ],
)
def test_unusual_layouts(read, content, options):
    assert read(content, **options).points.exact == [(0, 1), (2, 3)]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("3\n1 2\n3 4\n", {}, "line 1: 3 points are announced, but 2 follow"),
        ("#1,10,20\n#2,40,21\n", {"x": "2", "y": "3"}, "line 1: .*--comment"),
        (",0,1\n0,10,20\n", {"x": "2", "y": "3"}, "line 1: .*--header"),
        ("A,?,?\nB,40,21\n", {"x": "2", "y": "3"}, "line 1: .*--header"),
        ("x y\n1 10 20\n2 40 21\n", {}, "line 2: expected 2 fields"),
        ("name x y\nwell 10 20\nplot 2 40 21\n", {}, "line 3: expected 3 fields"),
        ("id x y z\n1 10 20 7\n2 21 9\n", {}, "line 3: expected 4 fields"),
        ("n,x,y,note\na,1,2,b\nplot, 2,40,21,c\n", {}, "line 3: expected 4 fields"),
        ("name\tx\ty\tz\nplot 2\t\t21\t9\n", {}, "line 2: '' is not a number"),
        ("a;1;2;,3,4\n", {"x": "2", "y": "3"}, "could each divide.*--delimiter"),
        ("start_x,start_y,end_x,end_y\n1,2,3,4\n", {}, "several columns"),
        ("y,OBJECTID\n1,2\n", {}, "there is no x"),
        ("n,g\na,\nb,POINT (1 2)\n", {}, "line 2: expected one point"),
        ("stop,x\n1,2\n", {}, "there is no y"),
        ('n,g\na,POINT (1 2)\nb,"LINESTRING (1 2, 3 4)"\n', {}, "line 3: expected one point"),
    ],
)
def test_doubt_is_a_refusal(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_every_line_is_accounted_for(read):
    file = read('Survey\n\nn,x,y\n"a\n\nb",1,2\n# checked\n,,\nc,3,4\n\n')
    assert file.notes == ("4 lines skipped (1, 2, 7, ...)",)
    assert [file.where(0), file.where(1)] == ["line 4", "line 9"]


def test_cells_are_those_of_the_csv_module(either_way):
    random = Random(1)
    for delimiter in ",;\t|":
        rows = [["k", *random.choices(WORDS, k=random.randint(0, 4))] for _ in range(60)]
        csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
        lines = Lines(text.getvalue(), "")
        found = texts(lines.split(delimiter, EVERY, 0, 99).cells)
        assert list(map(str.strip, found)) == [cell.strip() for row in rows for cell in row]
        found = texts(lines.split(delimiter, 2, 0, 99).cells)
        assert list(map(str.strip, found)) == [[*row, "", ""][2].strip() for row in rows]


def random_table(random):
    """Its text, the options that a user would give, and its points; None if one is missing."""
    count, delimiter = random.randint(1, 5), random.choice(",;\t| ")
    names = ["x", "y", *random.sample(["name", "z", "my note"], random.randint(0, 3))]
    random.shuffle(names)
    columns = {name: random.choices(WORDS, k=count) for name in names}
    for name in "xy":
        columns[name] = [random.randint(8, 9999) / 4 for _ in range(count)]
    points = list(zip(map(Fraction, columns["x"]), map(Fraction, columns["y"]), strict=True))
    if len(names) > 2 and delimiter != " " and random.random() < 0.2:
        columns[random.choice("xy")][random.randrange(count)], points = None, None
    header, text = random.random() < 0.7, io.StringIO()
    if random.random() < 0.5:
        mark = random.choice(".,")
        pd.DataFrame(columns).to_csv(text, sep=delimiter, index=False, header=header, decimal=mark)
    else:
        quoting = random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
        writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
        writer.writerows([names] * header + list(zip(*columns.values(), strict=True)))
    options = {} if header else {name: str(names.index(name) + 1) for name in "xy"}
    return text.getvalue(), options, points, delimiter


def test_random_tables_give_their_points_or_a_refusal(read):
    random, refused, sound = Random(0), 0, 0
    for _ in range(600):
        text, options, points, delimiter = random_table(random)
        if options and delimiter == " " and any(gap in f"\n{text}" for gap in ("  ", "\n ")):
            continue  # without a header, nothing tells an empty cell from alignment
        sound += points is not None
        try:
            assert read(text, **options).points.exact == points, (text, options)
        except InputError:
            refused += points is not None
    assert refused < 0.15 * sound
