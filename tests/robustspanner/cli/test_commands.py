import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import robustspanner
from robustspanner.files.point_files import read_points
from robustspanner.files.source import Options
from robustspanner.runtime import progress
from tests.inputs import CASES, EXPECTED, FAMILIES, ROOT, family

NINE = CASES / "degree_9_as_printed.csv"
PROGRAM = [sys.executable, "-m", "robustspanner"]


def pairs(csv):
    return [[int(cell) for cell in line.split(",")[:2]] for line in csv.splitlines()[1:]]


@pytest.mark.parametrize("name", EXPECTED)
def test_build(cli, name):
    expected = EXPECTED[name]
    status, out, err = cli("build", CASES / f"{name}.csv")
    assert (status, pairs(out)) == (0, expected["edges"])
    assert err == (
        f"{expected['sites']} sites, {expected['rows'] - expected['sites']} merged rows, "
        f"{len(expected['edges'])} edges, maximum degree {expected['max_degree']}\n"
    )


def test_no_trim_and_verify(cli):
    assert cli("build", NINE, "--verify")[0] == 0
    status, out, err = cli("build", NINE, "--no-trim", "--verify")
    assert (status, pairs(out)) == (1, EXPECTED[NINE.stem]["untrimmed"])
    assert "vertex 0 has degree 9" in err


def test_protocol_engine(cli):
    _, out, err = cli("build", NINE, "--engine", "protocol")
    assert pairs(out) == EXPECTED[NINE.stem]["edges"]
    assert "messages" in err and "rounds" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "absent.csv"], "absent.csv: No such file"),
        (["build", "."], "Is a directory"),
        (["build", "bad.csv", "-o", "e.csv"], "bad.csv: line 2: 'nan' is not finite"),
        (["build", "twice.csv", "--duplicates", "error"], "line 3 is the same point as line 1"),
        (["build", NINE, "-o", "e.xyz"], "must end in one of"),
        (["build", NINE, "-o", "no/e.csv"], "does not exist"),
        (["build", NINE, "--partitions", "2"], "need --engine dask"),
        (["build", NINE, "--workers", "0"], "workers must be"),
        (["build", NINE, "--x", "x"], "go together"),
        (["build", NINE, "--id", "name"], "no such column"),
        (["path", NINE, "0", "14"], "no point '14'"),
        (["verify", "-", "-"], "both"),
        (["generate", "big-rationals", "-o", "p.npy"], "would round these points"),
    ],
)
def test_errors_exit_2_and_leave_nothing(cli, arguments, message):
    Path("bad.csv").write_text("0,0\nnan,1\n")
    Path("twice.csv").write_text("0,0\n1,1\n0,0\n")
    status, out, err = cli(*arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert message in err
    assert sorted(path.name for path in Path().iterdir()) == ["bad.csv", "twice.csv"]


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("matplotlib", ["plot", NINE, "-o", "p.png"], "plot"),
        ("pyarrow", ["build", NINE, "-o", "e.parquet"], "parquet"),
        (
            "dask.dataframe",
            ["build", "p.parquet", "-o", "e.parquet", "--engine", "dask"],
            "cluster",
        ),
    ],
)
def test_a_missing_extra_says_what_to_install(cli, monkeypatch, module, arguments, extra):
    monkeypatch.setitem(sys.modules, module, None)
    status, _, err = cli(*arguments)
    assert status == 2
    assert f'pip install ".[{extra}]"' in err


def test_stretch_path_and_triangulate_use_the_files_ids(cli):
    Path("p.csv").write_text("id,x,y\na,0,0\nb,4,0\nc,4,3\n")
    flags = "--id", "id"
    found = json.loads(cli("stretch", "p.csv", *flags, "--json")[1])
    assert (found["factor"], found["pair"]) == (1.4, ["a", "c"])
    assert cli("stretch", "p.csv", *flags, "--bound", "--strong")[1].startswith(
        "strong stretch at most 3.3857"
    )
    assert cli("path", "p.csv", "c", "a", *flags)[1:] == (
        "c\nb\na\n",
        "length 7.0, 1.4 times the distance\n",
    )
    assert json.loads(cli("path", "p.csv", "a", "a", *flags, "--json")[1])["path"] == ["a"]
    assert cli("triangulate", "p.csv", *flags)[1].split()[1] in "a,b,c,a,b"
    Path("e.csv").write_text("a,b\n")
    assert json.loads(cli("stretch", "p.csv", "e.csv", *flags, "--json")[1])["factor"] is None
    Path("e.csv").write_text("a,z\n")
    assert "edge (a, z) names a point" in cli("stretch", "p.csv", "e.csv", *flags)[2]


@pytest.mark.parametrize("kind", ["json", "geojson", "graphml", "parquet", "png"])
def test_triangulate_formats(cli, kind):
    assert (
        f"{EXPECTED[NINE.stem]['triangles']} triangles"
        in cli("triangulate", NINE, "-o", f"t.{kind}")[2]
    )
    if "json" in kind:
        document = json.loads(Path(f"t.{kind}").read_text())
        assert (
            len(document.get("features") or document["triangles"])
            == EXPECTED[NINE.stem]["triangles"]
        )


def test_plot(cli):
    cli("build", NINE, "--no-trim", "-o", "e.csv")
    assert cli("plot", NINE, "e.csv", "--witness", "-o", "p.svg")[0] == 0
    assert "fails: degree" in Path("p.svg").read_text()
    assert cli("plot", NINE, "--cones", "0", "--path", "1", "7", "-o", "p.png")[0] == 0
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("kind", ["csv", "json"])
def test_generate_writes_the_family(cli, name, kind):
    assert cli("generate", name, "-n", 30, "--seed", 5, "-o", f"p.{kind}")[0] == 0
    written = read_points(
        f"p.{kind}", Options(floats=name in robustspanner.testing.families.RANDOM)
    )
    assert len(written.points) == 30
    assert written.points.exact == [(Fraction(x), Fraction(y)) for x, y in family(name, 30, 5)]
    assert family(name, 30, 5) != family(name, 30, 6)


def test_as_a_program():
    def run(*arguments, **more):
        return subprocess.run(
            [*PROGRAM, *arguments], cwd=ROOT, capture_output=True, text=True, **more
        )

    assert run("--version").stdout == f"robustspanner {robustspanner.__version__}\n"
    assert "--no-trim" in run("build", "--help").stdout
    assert run().returncode == 2
    assert run("build", "-", input="0 0\n3 4\n").stdout == "source,target,length\n0,1,5.0\n"


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*PROGRAM, "build", NINE], cwd=ROOT, stdout=writer, stderr=subprocess.PIPE
    )
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_on_a_terminal_only(cli, monkeypatch, terminal):
    monkeypatch.setattr(progress, "on_terminal", lambda: terminal)
    assert ("searching" in cli("stretch", NINE)[2]) == terminal
