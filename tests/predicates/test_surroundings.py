"""What a user's process may do to us: compiler flags, processor modes, signals and name clashes."""

import ctypes
import ctypes.util
import os
import platform
import signal
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction

import numba
import numpy as np
import pytest

import predicates
from predicates import signs
from predicates.subnormals import flushing
from robustspanner import Spanner
from robustspanner.runtime.execution import forced
from tests.inputs import ROOT, family

NEAR_A_LINE = 0.5 + np.indices((64, 64)).reshape(2, -1).T * 2.0**-53


def side_of_the_diagonal(points, sides):
    for k in range(len(points)):
        sides[k] = predicates.orientation(points[k], (12.0, 12.0), (24.0, 24.0))


def test_a_callers_fastmath_does_not_reach_the_filter():
    sides = np.empty(len(NEAR_A_LINE), np.int64)
    numba.njit(fastmath=True)(side_of_the_diagonal)(NEAR_A_LINE, sides)
    assert np.array_equal(sides, np.sign(NEAR_A_LINE[:, 1] - NEAR_A_LINE[:, 0]))


@contextmanager
def flush_to_zero():
    if (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"):
        pytest.skip("sets the processor's mode through glibc's x86-64 fenv_t")
    libm, usual = ctypes.CDLL(ctypes.util.find_library("m")), (ctypes.c_uint32 * 8)()
    libm.fegetenv(usual)
    libm.fesetenv((ctypes.c_uint32 * 8)(*usual[:7], usual[7] | 0x8040))  # MXCSR's FTZ and DAZ
    try:
        assert flushing()
        yield
    finally:
        libm.fesetenv(usual)


@pytest.mark.parametrize(
    ("kind", "power"), [("f8", -1074), ("f8", -1030), ("f8", -520), ("f4", -149)]
)
def test_tiny_coordinates_under_flush_to_zero(kind, power, either_way):
    lattice = np.array(family("sheared-grid", 30))
    tiny, expected = np.ldexp(lattice, power).astype(kind), Spanner(lattice).edges
    triples = [slice(k, k + 3) for k in range(28)]
    turns = [predicates.orientation(*lattice[triple]) for triple in triples]
    as_lists = [tuple(row) for row in tiny]
    with flush_to_zero():
        assert np.array_equal(Spanner(tiny).edges, expected)
        assert np.array_equal(Spanner(as_lists).edges, expected)
        assert [predicates.orientation(*tiny[triple]) for triple in triples] == turns
        assert predicates.orientation(tiny[:-2], tiny[1:-1], tiny[2:]).tolist() == turns


@pytest.mark.parametrize("least", [5e-324, np.float32(1e-45)])
def test_a_users_numba_function_under_flush_to_zero(least):
    turn = numba.njit(lambda p: predicates.orientation(p[0], p[1], p[2]))
    points = np.array([(0, 0), (least, 0), (0, least)], type(least))
    assert turn(points) == 1
    with flush_to_zero():
        assert turn(points) == 1


def test_ctrl_c_in_the_gmpy2_stage_is_a_keyboard_interrupt(monkeypatch):
    line = [(k + Fraction(1, 3 ** (90 + k)),) * 2 for k in range(9)]
    with forced(compiled=True):
        Spanner(line)
        monkeypatch.setattr(signs, "_sign", lambda value: signal.raise_signal(signal.SIGINT))
        with pytest.raises(KeyboardInterrupt):
            Spanner(line)


@pytest.mark.parametrize("file", ["predicates.py", "predicates/__init__.py"])
def test_a_users_own_predicates_is_left_alone_and_the_clash_explained(file, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("print('theirs ran')")

    def python(script):
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    unrelated = python("import numba; print(numba.njit(lambda: 1)())")
    assert (unrelated.stdout, unrelated.stderr) == ("1\n", "")
    assert f"hidden by {tmp_path / file}; rename" in python("import robustspanner").stderr
