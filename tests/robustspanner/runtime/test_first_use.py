"""Kernels that the library lacks: compiled when first called, cached, and never stale."""

import os
import shutil
import subprocess

import pytest

from robustspanner.runtime import fingerprints, pairs
from tests.inputs import ROOT, python

SCRIPT = """if True:
    import sys
    from kernel import kernel
    from robustspanner.runtime import call
    print(call(kernel, 10), "compiled" if "numba" in sys.modules else "loaded")"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A kernel whose callee and constant are in other files."""
    (tmp_path / "kernel.py").write_text(
        "from callee import f\nfrom constant import C\n"
        "def kernel(x: int) -> int:\n    assert x > 0\n    return f(x) + C\n"
    )
    (tmp_path / "callee.py").write_text("def f(x):\n    return 2 * x\n")
    (tmp_path / "constant.py").write_text("C = 1\n")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path


def test_the_cache_is_used_and_never_stale(project):
    assert [python(SCRIPT, project) for _ in range(2)] == ["21 compiled\n", "21 loaded\n"]
    (project / "callee.py").write_text("def f(x):\n    return 3 * x\n")
    assert python(SCRIPT, project) == "31 compiled\n"
    (project / "constant.py").write_text("C = 2\n")
    assert python(SCRIPT, project) == "32 compiled\n"
    (project / "constant.py").write_text("# Only a comment is new.\nC = 2\n")
    assert python(SCRIPT, project) == "32 loaded\n"


def test_a_changed_kernel_in_a_checkout_is_not_taken_from_the_library(project):
    for name in ("robustspanner", "predicates", "native"):
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("__pycache__"))
    script = """if True:
        import numpy
        from robustspanner.runtime import call, pairs
        call(pairs._count, numpy.arange(2), places := numpy.arange(2), 0)
        print(places)"""
    assert python(script, project, project) == "[1 2]\n"
    source = project / "robustspanner" / "runtime" / "pairs.py"
    source.write_text(source.read_text().replace("- 1] += 1", "- 1] += 5"))
    assert python(script, project, project) == "[5 6]\n"


def test_an_edit_to_a_predicate_changes_the_digest(tmp_path, monkeypatch):
    assert (fingerprints._PREDICATES / "filters.py").exists()
    monkeypatch.setattr(fingerprints, "_PREDICATES", tmp_path)
    digests = set()
    for text in ("A = 1", "A = 2"):
        (tmp_path / "filters.py").write_text(text)
        digests.add(fingerprints.toolchain_fingerprint.__wrapped__(with_predicates=True))
    assert len(digests) == 2 and fingerprints.fingerprint(pairs._count) not in digests


def test_a_damaged_cache_is_rebuilt_or_done_without(project):
    python(SCRIPT, project)
    (file,) = project.glob("cache/*/*/*")
    file.write_bytes(file.read_bytes()[:90])
    assert [python(SCRIPT, project) for _ in range(2)] == ["21 compiled\n", "21 loaded\n"]
    file.unlink()
    file.mkdir()  # even root can neither read nor replace this
    assert python(SCRIPT, project) == "21 compiled\n"


def test_what_first_use_compiled_is_never_linked_into_a_library(project):
    python(SCRIPT, project)
    script = """if True:
        from llvmlite.binding import get_process_triple as triple
        from kernel import kernel
        from robustspanner.runtime.object_cache import cached_code
        print([bool(cached_code(kernel, triple(), linked)) for linked in (False, True)])"""
    assert python(script, project) == "[True, False]\n"


def test_a_failed_assertion_is_raised(project):
    with pytest.raises(subprocess.CalledProcessError) as failure:
        python(SCRIPT.replace("10", "0"), project, stderr=subprocess.PIPE)
    assert "AssertionError: an assertion failed in kernel" in failure.value.stderr


def test_with_no_compiler_a_kernel_is_interpreted(project, monkeypatch):
    hidden = "import sys; sys.modules['numba'] = None\n" + SCRIPT
    printed = python(hidden, project, stderr=subprocess.STDOUT)
    assert "runs interpreted" in printed and "\n21 " in printed
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    assert python(SCRIPT, project).startswith("21 ") and not (project / "cache").exists()


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_the_wait_is_explained_once_on_a_terminal(project):
    screen, terminal = os.openpty()
    for _ in range(2):
        python(SCRIPT, project, stderr=terminal)
    assert os.read(screen, 1000).count(b"compiling") == 1
