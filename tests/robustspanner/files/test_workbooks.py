"""Excel workbooks."""

import datetime
import sys
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from robustspanner import InputError
from robustspanner.files import Options, read_points

ROWS = [["Survey"], [], ["name", "y", "x", "z"], ["a\nb", 2, 0.1, 7], [7, "3.25", -1250.5, 8.5]]
POINTS = [(Fraction(1, 10), 2), (-1250.5, 3.25)]


@pytest.fixture
def save(tmp_path):
    def run(**sheets):
        book = openpyxl.Workbook()  # whose first sheet stays empty
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path := str(tmp_path / "p.xlsx"))
        return path

    return run


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in data for data in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(old, new))
    return path


def test_a_sheet_is_read_as_a_table(save):
    file = read_points(
        save(notes=[["Read me"], ["year", 2024]], wells=ROWS), Options(id="name"), ["z"]
    )
    assert (file.points.exact, file.ids, file.values.tolist()) == (
        POINTS,
        ["a b", "7"],
        [[7], [8.5]],
    )
    assert (file.notes, file.where(1)) == (("sheet 'wells'", "2 lines skipped (1, 2)"), "line 5")


def test_several_sheets(cli, save):
    path = save(old=[[0, 0]], wells=ROWS)
    assert "several sheets: 'old', 'wells'; choose with --sheet" in cli("build", path)[2]
    assert cli("build", path, "--sheet", "wells")[2].startswith("2 sites")


@pytest.mark.parametrize(
    "row", [["=1+1", "=2+2"], [datetime.date(2024, 5, 1), 2], [True, 2], [None, 2], ["#N/A", 2]]
)
def test_a_cell_that_is_no_number_is_named(save, row):
    with pytest.raises(InputError, match=r"line 3: .* is not a number"):
        read_points(save(s=[["x", "y"], [0, 0], row, [1, 1]]), Options())


def test_a_number_is_not_taken_for_thousands_beside_text(save):
    path = save(s=[["x", "y"], [1.234, "1.250,5"]])
    assert read_points(path, Options(decimal=",")).points[0] == (Fraction("1.234"), 1250.5)
    with pytest.raises(InputError, match="decimal mark"):
        read_points(path, Options())


def test_rows_past_the_stated_size_are_read(save):
    path = rewritten(save(s=ROWS), b'ref="A1:D5"', b'ref="A1:D4"')
    assert read_points(path, Options()).points.exact == POINTS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"</sheetData>", b"", "cannot read this Excel workbook"),
        (b'<row r="5"', b'<row r="5000000000"', "more rows than the limit"),
        (b"Survey", b" " * 20_000_000, "200 times its size"),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "entities"),
    ],
    ids=range(4),
)
def test_damage(save, old, new, message):
    with pytest.raises(InputError, match=message):
        read_points(rewritten(save(s=ROWS), old, new), Options())


def test_a_size_that_is_understated(save):
    path = Path(rewritten(save(s=ROWS), b"Survey", b" " * 20_000_000))
    with zipfile.ZipFile(path) as archive:
        size = max(member.file_size for member in archive.infolist())
    path.write_bytes(path.read_bytes().replace(size.to_bytes(4, "little"), b"\xff\0\0\0"))
    with pytest.raises(InputError, match="200 times its size"):
        read_points(str(path), Options())


def test_a_string_counts_in_each_cell_that_shares_it(save):
    path = rewritten(
        save(s=[[k, k, "@"] for k in range(600)]), b'"inlineStr"><is><t>@</t></is>', b'"s"><v>0</v>'
    )
    kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    rewritten(path, b"</Types>", b'<Override PartName="/s.xml" ContentType="%b"/></Types>' % kind)
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("s.xml", f'<sst xmlns="{space}"><si><t>{"a" * 32_000}</t></si></sst>')
    with pytest.raises(InputError, match="200 times its size"):
        read_points(path, Options())


def test_ids_are_spelled_as_the_sheet_shows_them(save):
    rows = [[7, "000"], [12.345, "General"], [12.5, "0.00"], [1.25, "0.0"], [1.002, "00.000"]]
    path = save(
        s=[["n", "x", "y", "note"], *([n, 1.002, k, "a, b"] for k, (n, _) in enumerate(rows))]
    )
    book = openpyxl.load_workbook(path)
    for line, (_, form) in enumerate(rows, 2):
        book["s"].cell(line, 1).number_format = book["s"].cell(line, 2).number_format = form
    book.save(path)
    file = read_points(path, Options(id="n"))
    assert file.ids == ["007", "12.345", "12.50", "1.25", "01.002"]
    assert file.points.exact == [(Fraction("1.002"), k) for k in range(5)]


def test_a_header_of_two_rows_and_a_footnote(save):
    rows = [["name", "Place"], [None, "x", "y"], ["a", 0, 1], [], ["County survey"]]
    file = read_points(save(s=rows), Options(id="name"))
    assert (file.points.exact, file.ids) == ([(0, 1)], ["a"])


def test_a_missing_extra_is_named(cli, save, monkeypatch):
    path = save(s=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "extra 'excel'" in cli("build", path)[2]
