"""`python -m proofs` names what fails, and says so in its exit status."""

import pytest
import z3

from proofs import __main__ as command
from proofs.claims import impossible, possible

x = z3.Real("x")


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(command.degree, "claims", lambda: [impossible("square", [x * x < 0])])
    monkeypatch.setattr(command.detour, "claims", lambda: [possible("root", [x * x == 2])])
    monkeypatch.setattr(command, "large_samples", lambda: [("pair", [(0, 0), (1, 0)])])


def test_success(capsys):
    assert command.main(["--rounds", "0"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"ok theorem square", "ok control root", "1 sets", "2 stars", "0 failures"} <= set(lines)


def test_a_false_claim(monkeypatch, capsys):
    monkeypatch.setattr(command.detour, "claims", lambda: [impossible("root", [x * x == 2])])
    assert command.main(["--rounds", "0"]) == 1
    assert "FAILED theorem  root" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("module", "check", "finding"),
    [
        (command.tie, "discrepancies", "G1"),
        (command.route, "facts", ("G1", False)),
        (command.route, "routes", ("G1", False)),
    ],
)
def test_a_failed_build_is_printed(monkeypatch, capsys, module, check, finding):
    monkeypatch.setattr(module, check, lambda build: [finding])
    assert command.main(["--rounds", "0"]) == 1
    assert "FAILED pair: ['G1'] on [(0, 0), (1, 0)]" in capsys.readouterr().out
