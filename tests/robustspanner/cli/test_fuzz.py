import shlex
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import pytest

from tests.inputs import CASES, ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the subjects need a POSIX shell")

TURN = """import sys, fractions
for line in open(sys.argv[1]).readlines()[1:]:
    ax, ay, bx, by, cx, cy = map(NUMBER, line.split(","))
    value = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
    print((value > 0) - (value < 0))
"""


def turn(number):
    Path("a turn.py").write_text(TURN.replace("NUMBER", number))
    return shlex.join([sys.executable, "-S", "a turn.py", "{}"])


def shell(script):
    return shlex.join(["sh", "-c", script, "{}"])


def test_the_text_means_exactly_the_double(cli):
    flags = "--subject", "orientation", "--sets", 10, "--extreme"
    status, out, _ = cli("fuzz", *flags, "--against", turn("fractions.Fraction"))
    assert (status, out) == (0, "0 of 10 sets failed\n") and not Path("findings").exists()
    cli("fuzz", "--sets", 18, "--extreme", "--against", shell('tail -n +2 "$0" >> seen'))
    numerals = Path("seen").read_text().replace(",", " ").split()
    assert max(map(len, numerals)) > 50 and all(Fraction(n) == float(n) for n in numerals)


def test_the_reference_passes(cli):
    command = shlex.join([sys.executable, str(ROOT / "examples" / "reference.py"), "{}"])
    assert cli("fuzz", "--sets", 4, "--against", command)[0] == 0


def test_the_saved_command_replays_until_the_fault_is_mended(cli):
    status, out, _ = cli(
        "fuzz", "--subject", "orientation", "--sets", 1, "--against", turn("float")
    )
    (note,) = Path("findings").glob("*.txt")
    assert status == 1 and note.read_text() in out
    assert len(note.with_suffix(".csv").read_text().splitlines()) == 2
    replay = shlex.split(note.read_text().partition("replay: robustspanner ")[2])
    status, again, _ = cli(*replay)
    assert status == 1 and again.splitlines()[1:3] == out.splitlines()[1:3]
    turn("fractions.Fraction")
    assert cli(*replay)[0] == 0


@pytest.mark.parametrize(
    ("subject", "script", "message"),
    [
        ("delaunay", "echo first >&2; echo last >&2; exit 3", "crash: exit status 3: last"),
        ("delaunay", "kill -9 $$", "crash: killed by signal 9"),
        ("delaunay", "echo hello", "garbage: output: line 1: expected three columns"),
        ("delaunay", r"printf '\377\0\1'", "garbage: output: "),
        ("delaunay", "yes", "garbage: more than 16 MiB"),
        ("delaunay", "echo 0 1 -1", "well_formed: triangle (0, 1, -1) names"),
        ("delaunay", 'rm "$0"', "complete: "),
        ("spanner", "echo 0,x", "well_formed: edge (0, x) names"),
        ("mst", "true", "connected: "),
    ],
)
def test_misbehaviour_is_a_finding(cli, subject, script, message):
    flags = "--subject", subject, "--replay", CASES / "thin_triangle.csv"
    status, out, _ = cli("fuzz", *flags, "--against", shell(script))
    assert status == 1 and message in out


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo nan", "'nan' is not a number"),
        ("echo 1 1", "found 2"),
        ("echo -1e-999", "wrong_sign"),
    ],
)
def test_a_predicates_output(cli, script, message):
    Path("q.csv").write_text("0,0,1,0,0,1\n")
    flags = "--subject", "orientation", "--replay", "q.csv"
    assert message in cli("fuzz", *flags, "--against", shell(script))[1]


@pytest.mark.parametrize(
    "command",
    [
        "awk 'NR > 1 {print 1}' < {}",
        'cat "{}" | wc -l',
        "test -f {} && echo 1 2>/dev/null",
        "awk -F; 'NR > 1 {print 1}' {}",  # which a shell would cut in two
    ],
)
def test_only_pipes_and_redirections_get_a_shell(cli, command, monkeypatch):
    Path("q.csv").write_text("0,0,1,0,0,1\n")
    Path("with space").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(Path("with space").absolute()))
    flags = "--subject", "orientation", "--replay", "q.csv"
    assert cli("fuzz", *flags, "--against", command)[:2] == (0, "0 of 1 sets failed\n")


def test_a_hang_is_ended_with_all_that_it_started(cli):
    script = shell("while true; do echo >> beats; sleep 0.01; done & wait")
    flags = "--timeout", 0.3, "--replay", CASES / "thin_triangle.csv"
    assert "hang: no answer within 0.3 s" in cli("fuzz", *flags, "--against", script)[1]
    time.sleep(0.05)
    beats = Path("beats").read_text()
    time.sleep(0.1)
    assert Path("beats").read_text() == beats


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--against", "true"], "needs {}"),
        (["--against", "'true {}"], "closing quotation"),
        (["--against", "./absent {}"], "no program './absent'"),
        (["--against", "true {}", "--timeout", "0"], "timeout must be"),
        (["--against", "true {}", "--replay", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_input(cli, flags, message):
    status, _, err = cli("fuzz", *flags)
    assert status == 2 and message in err
