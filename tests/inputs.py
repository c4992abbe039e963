"""Point sets for the tests, and a fresh process to run some in."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st

from robustspanner.testing.families import DEGENERATE, RANDOM, generate

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
DATA = ROOT.parent / "shared" / "data"
FAMILIES = [*DEGENERATE, *RANDOM]

needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the public data is not in ../shared/data"
)


def python(script, folder=ROOT, path=ROOT, **streams):
    """What a new interpreter prints."""
    command, environment = [sys.executable, "-B", "-c", script], {"PYTHONPATH": str(path)}
    options = {"cwd": folder, "env": os.environ | environment, "stdout": subprocess.PIPE}
    return subprocess.run(command, check=True, text=True, **options, **streams).stdout


def case(name):
    with (CASES / f"{name}.csv").open() as file:
        return [tuple(row) for row in csv.reader(file)][1:]


def family(name, count, seed=0):
    return [(x, y) for x, y in generate(name, count, seed)]


def lattice_sets(reach=6, most=16):
    coordinate = st.integers(-reach, reach)
    return st.lists(st.tuples(coordinate, coordinate), max_size=most)


point_sets = lattice_sets() | st.builds(
    family, st.sampled_from(FAMILIES), st.integers(0, 22), st.integers(0, 10**6)
)
