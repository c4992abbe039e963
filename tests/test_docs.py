"""Every example in the manual runs, and prints what the manual shows."""

import doctest
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import predicates
import robustspanner
from tests.inputs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pages_with("pycon")
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@pages_with("console")
def test_command_examples(page, scratch):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, shown = example.partition("\n")
        printed = subprocess.check_output(command, shell=True, text=True, stderr=subprocess.STDOUT)
        assert doctest.OutputChecker().check_output(shown, printed, FLAGS), (command, printed)


def test_the_readmes_build_command(scratch):
    """After its set-up, which the test command shares."""
    command = blocks(ROOT / "README.md", "sh")[0].split("&& .venv/bin/")[-1]
    subprocess.run(shlex.split(command), check=True)
    assert Path("edges.csv").read_text().startswith("source,target,length\n")


def test_starting_a_cluster_by_hand(scratch):
    text = blocks(ROOT / "docs/guides/clusters.md", "sh")[0].replace("HOST", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as free:
        text = text.replace("8786", str(free.getsockname()[1])).replace("8787", "0")
    *services, build = map(shlex.split, text.splitlines())
    subprocess.run(["robustspanner", "generate", "grid", "-o", "points.parquet"], check=True)
    with ExitStack() as stack:
        for command, ready in zip(services, ("Scheduler at", "Registered to"), strict=True):
            service = stack.enter_context(
                subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
            )
            stack.callback(service.communicate)
            stack.callback(service.terminate)
            assert any(ready in line for line in service.stderr)
        subprocess.run(build, check=True)
    subprocess.run(["robustspanner", "verify", "points.parquet", "edges.parquet"], check=True)


@each_page
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


def test_every_public_name_is_documented():
    text = (ROOT / "docs/reference/api.md").read_text("utf-8")
    for name in (*robustspanner.__all__, *predicates.__all__):
        assert f"`{name}" in text
