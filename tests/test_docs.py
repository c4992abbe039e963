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
from examples.pages import FLAGS, run_page
from tests.inputs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("examples", "conformance"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pages_with("pycon")
def test_python_examples(page, scratch):
    run_page(page)


def test_a_wrong_example_fails(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```python\nx = 1\n```\n\n```pycon\n>>> x + 1\n3\n```\n")
    with pytest.raises(AssertionError, match="line 5"):
        run_page(page)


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


def test_the_readme_lists_every_page():
    manual = (ROOT / "README.md").read_text("utf-8").partition("## Manual")[2]
    listed = {ROOT / target for target in re.findall(r"\]\((docs/[^)]+)", manual)}
    assert listed == set((ROOT / "docs").glob("*/*.md"))


def test_every_public_name_is_documented():
    overview, docstrings = (
        (ROOT / "docs/reference" / name).read_text("utf-8") for name in ("api.md", "docstrings.rst")
    )
    for name in (*robustspanner.__all__, *predicates.__all__):
        assert f"`{name}" in overview
    assert set(robustspanner.__all__) <= set(re.findall(r"\.\. auto\w+:: (\w+)", docstrings))


def test_the_pictures_can_be_drawn(tmp_path):
    subprocess.run([sys.executable, "-m", "examples.figures", tmp_path], check=True, cwd=ROOT)
    kept = {path.name for path in (ROOT / "docs/pictures").iterdir()}
    assert {path.name for path in tmp_path.iterdir()} == kept - {"hard-inputs.svg"}  # a benchmark's
