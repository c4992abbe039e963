"""Wheels, built as pip builds them and used from outside the checkout."""

import os
import subprocess
import sys
import zipfile

import pytest

from native.targets import own_target
from robustspanner import Spanner
from tests.inputs import ROOT, family, python

pytestmark = [
    pytest.mark.xdist_group("wheels"),
    pytest.mark.skipif(not own_target(), reason="this platform has no library"),
]

EVERYTHING = """if True:
    import sys, robustspanner as r
    from robustspanner.testing import generate
    points = [(x, y) for x, y in generate("big-rationals", 250, 0)]
    spanner, mesh, live = r.Spanner(points), r.Delaunay(points), r.DynamicSpanner(points)
    assert r.verify(points, spanner.edges).ok and spanner.path(0, 1)
    assert mesh.nearest(points[:1])[0] == 0 and r.plane_graph(points, "mst").edges.size
    live.insert((0.5, 0.25))
    print(r.__file__, spanner.edges.sum(), *sorted({"llvmlite", "numba", "scipy"} & {*sys.modules}))
"""


def install(folder, **environment):
    """Gives the wheel's name, its unconditional requirements, and what the build said."""
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, check=True, **streams)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    lines = next(folder.glob("*.dist-info/METADATA")).read_text("utf-8").splitlines()
    needs = [line for line in lines if line.startswith("Requires-Dist") and "extra" not in line]
    return wheel.name, " ".join(needs), done.stdout


def expected(folder, *modules):
    total = Spanner(family("big-rationals", 250)).edges.sum()
    return [str(folder / "robustspanner" / "__init__.py"), str(total), *modules]


def test_a_wheel_needs_no_compiler_and_writes_nothing(tmp_path, monkeypatch):
    name, needs, _ = install(tmp_path)
    assert name.endswith(f"py3-none-{own_target().tag}.whl")
    assert "numpy" in needs and "numba" not in needs and "llvmlite" not in needs
    for variable in ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    files = set(tmp_path.rglob("*"))
    assert python(EVERYTHING, tmp_path, tmp_path).split() == expected(tmp_path)
    assert set(tmp_path.rglob("*")) == files


def test_with_no_linker_the_wheel_says_why_and_compiles_on_first_use(tmp_path, monkeypatch):
    (tools := tmp_path / "tools").mkdir()
    (tools / "ziglang.py").write_text("raise SystemExit('not on this platform')")
    name, needs, said = install(tmp_path, PATH=str(tools), PYTHONPATH=str(tools))
    assert name.endswith("py3-none-any.whl") and "numba" in needs
    assert "compile on first use" in said and "not on this platform" in said
    assert not list(tmp_path.rglob("kernels.*"))
    # The checkout's objects are the ones that it would compile, and save this test a minute.
    cache = os.environ.get("NUMBA_CACHE_DIR", ROOT / "robustspanner" / "runtime" / "__pycache__")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache))
    assert python(EVERYTHING, tmp_path, tmp_path).split() == expected(tmp_path, "llvmlite")
