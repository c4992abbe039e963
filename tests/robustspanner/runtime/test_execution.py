"""Compilation, its cache, threads, forks and interrupts."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from robustspanner import InputError, Spanner
from robustspanner.runtime import compiler, execution, pairs, sorting
from tests.inputs import CASES, ROOT, family

POINTS = np.random.default_rng(0).integers(0, 700, (150_000, 2))  # several chunks, with many ties


def python(script, folder=ROOT, **streams):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-B", "-c", script]
    return subprocess.run(
        command,
        cwd=folder,
        env=environment,
        check=True,
        text=True,
        stdout=subprocess.PIPE,
        **streams,
    ).stdout


def test_small_input_loads_no_compiler_and_nothing_heavy():
    script = f"""if True:
        import os, sys
        from robustspanner.cli.main import main
        main(["build", {str(CASES / "shuffled_grid.csv")!r}, "-o", os.devnull])
        print({{"numba", "scipy", "pandas", "matplotlib", "tqdm"}} & set(sys.modules))"""
    assert python(script) == "set()\n"


@pytest.fixture
def project(tmp_path):
    """A kernel whose callee and constant are in other files, and a script that compiles it."""
    (tmp_path / "kernel.py").write_text(
        "from callee import f\nfrom constant import C\ndef kernel(x):\n    return f(x) + C\n"
    )
    (tmp_path / "callee.py").write_text("def f(x):\n    return 2 * x\n")
    (tmp_path / "constant.py").write_text("C = 1\n")
    return """if True:
        from kernel import kernel
        from robustspanner.runtime.compiler import compile_kernel
        compiled = compile_kernel(kernel)
        print(compiled(10), sum(compiled.stats.cache_hits.values()))"""


def test_the_cache_is_used_and_never_stale(project, tmp_path):
    assert [python(project, tmp_path) for _ in range(2)] == ["21 0\n", "21 1\n"]
    (tmp_path / "callee.py").write_text("def f(x):\n    return 3 * x\n")
    assert python(project, tmp_path) == "31 0\n"
    (tmp_path / "constant.py").write_text("C = 2\n")
    assert python(project, tmp_path) == "32 0\n"


def test_kernels_cached_by_two_processes_keep_their_own_predicates(tmp_path):
    (tmp_path / "kernels.py").write_text(
        "from predicates.signs import cross, dot\n"
        "def turn(points):\n    return cross(points, 0, 1, 0, 2)\n"
        "def ahead(points):\n    return dot(points, 0, 1, 0, 2)\n"
    )
    script = """if True:
        import numpy
        from kernels import ahead, turn
        from predicates.coordinates import Coordinates
        from robustspanner.runtime import bind
        line = Coordinates(numpy.array([[0, 0], [1, 1], [2, 2]]) * 1e-200)
        print(*(bind(kernel, 10**6, line)() for kernel in [{}]))"""
    printed = [python(script.format(names), tmp_path) for names in ("turn", "ahead", "turn, ahead")]
    assert printed == ["0\n", "1\n", "0 1\n"]


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_a_failed_compilation_leaves_the_collector_as_it_was(switch):
    switch()
    with pytest.raises(Exception, match="nopython"):
        compiler.compile_kernel(pairs._distribute)(None, None, None, None)
    enabled = gc.isenabled()
    gc.enable()
    assert enabled == (switch is gc.enable)


def test_stale_cache_files_are_removed_and_no_others(project, tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    (cache := tmp_path / "__pycache__").mkdir()
    (foreign := cache / "theirs.f-3.py311.nbi").touch()
    (renamed := cache / "gone.kernel_0123456789abcdef-3.py311.1.nbc").touch()
    for constant in (1, 2):
        (tmp_path / "constant.py").write_text(f"C = {constant}\n")
        python(project, tmp_path)
    assert foreign.exists() and not renamed.exists() and len(list(cache.iterdir())) == 3


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_rebuilt_or_done_without(project, tmp_path, monkeypatch, suffix):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    python(project, tmp_path)
    (file,) = tmp_path.glob(f"cache/*/*.{suffix}")
    file.write_bytes(file.read_bytes()[:40])
    assert [python(project, tmp_path) for _ in range(2)] == ["21 0\n", "21 1\n"]
    file.unlink()
    file.mkdir()  # even root can neither read nor replace this
    assert python(project, tmp_path) == "21 0\n"


def test_numba_switched_off_gives_the_same_edges(monkeypatch):
    script = """if True:
        import numpy, robustspanner
        points = numpy.random.default_rng(0).integers(0, 90, (5000, 2))
        print(robustspanner.Spanner(points).edges.tolist())"""
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    points = np.random.default_rng(0).integers(0, 90, (5000, 2))
    assert python(script) == f"{Spanner(points).edges.tolist()}\n"


def test_small_calls_move_to_compiled_code_once_they_have_cost_as_much(monkeypatch):
    cached = False
    monkeypatch.setattr(compiler, "is_cached", lambda kernel: cached)
    monkeypatch.setattr(execution, "_loaded", {})
    monkeypatch.setattr(execution, "_seconds", {})
    kernel, keys = pairs._distribute, np.zeros((3, 1), np.int64)

    def is_compiled():
        execution._loaded.clear()
        execution.bind(kernel, 1, *keys)(0)
        return kernel in execution._loaded

    assert not is_compiled() and kernel in execution._seconds
    cached = True
    assert not is_compiled()
    execution._seconds[print] = 9.0  # another kernel has paid for loading Numba
    assert is_compiled()
    cached = False
    assert not is_compiled()
    execution._seconds[kernel] = 9.0
    assert is_compiled()


def test_an_edit_to_a_predicate_changes_the_cached_name(tmp_path, monkeypatch):
    assert any(path.name == "filters.py" for path in compiler._PREDICATE_SOURCES)
    names = set()
    for text in ("A = 1", "A = 2"):
        (source := tmp_path / text).write_text(text)
        monkeypatch.setattr(compiler, "_PREDICATE_SOURCES", [source])
        names.add(compiler.compile_kernel.__wrapped__(pairs._distribute).py_func.__qualname__)
    assert len(names) == 2


def test_a_read_only_install_uses_the_users_cache_or_none(project, tmp_path, monkeypatch):
    (tmp_path / "__pycache__").write_text("")  # a file: even root cannot make the folder
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    for home, second_run in (("home", "21 1\n"), ("__pycache__", "21 0\n")):
        monkeypatch.setenv("HOME", str(tmp_path / home))
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / home))
        assert [python(project, tmp_path) for _ in range(2)] == ["21 0\n", second_run]


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_first_compilation_says_so_on_a_terminal_only(tmp_path, monkeypatch):
    script = "import numpy, robustspanner.runtime as r; r.sorted_keys(numpy.ones(70000, 'u8'))"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "piped"))
    assert python(script, stderr=subprocess.STDOUT) == ""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "shown"))
    screen, terminal = os.openpty()
    for _ in range(2):
        python(script, stderr=terminal)
    assert os.read(screen, 1000).count(b"compiling") == 1


def test_the_notice_leaves_other_numba_functions_alone():
    assert compiler.numba.njit(eval("lambda: 1", {}))() == 1  # it belongs to no module


def test_the_edges_do_not_depend_on_threads():
    expected = Spanner(POINTS).edges
    with ThreadPoolExecutor(2) as pool:
        for spanner in pool.map(lambda workers: Spanner(POINTS, workers=workers), (1, 2, 5, -1)):
            assert np.array_equal(spanner.edges, expected)
    with pytest.raises(InputError, match="workers"):
        Spanner(POINTS, workers=0)


@pytest.mark.parametrize("name", ["big-rationals", "one-ulp", "rings"])
def test_threads_can_call_back_to_gmpy2(name, monkeypatch):
    points = family(name, 3500)
    expected = Spanner(points).edges
    monkeypatch.setattr(execution, "CHUNK", 100)
    assert np.array_equal(Spanner(points, workers=3).edges, expected)


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_build_after_fork():
    expected = Spanner(POINTS, workers=2).edges

    def child():
        sys.exit(not np.array_equal(Spanner(POINTS, workers=2).edges, expected))

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode == 0


def test_an_interrupt_stops_a_sweep_at_the_end_of_a_chunk():
    starts = []

    def kernel(start, stop):
        starts.append(start)
        signal.raise_signal(signal.SIGINT)

    with execution.forced(compiled=False), pytest.raises(KeyboardInterrupt):
        execution.sweep(kernel, 10**7, 10**7)
    assert starts == [0]


@pytest.mark.parametrize("top", [1, 2**13, 2**32])
def test_radix_sort(top):
    first, second = np.random.default_rng(0).integers(top, size=(2, 70_000), dtype=np.uint32)
    keys = pairs.pack(first, second)
    in_order = pairs.sorted_in_place(np.tile(keys, 2).view(np.int64))
    assert np.array_equal(pairs.pack(*in_order.T), np.sort(keys))
    assert np.array_equal(
        pairs.sorted_pairs(first, second)[1], second[first.argsort(kind="stable")]
    )


def by_key(points, keys, a, b):
    return keys[a] < keys[b]


SORT = sorting.merge_sorter(by_key)


@pytest.mark.parametrize("count", [0, 1, 2, 7, 100, 1001])
def test_merge_sort_is_stable(count, either_way, monkeypatch):
    monkeypatch.setattr(sorting, "CHUNK", 48)
    keys = np.random.default_rng(count).integers(20, size=count)
    assert np.array_equal(SORT(0, keys, np.arange(count), count), keys.argsort(kind="stable"))
