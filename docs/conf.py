"""Sphinx's settings. Build with: sphinx-build -W docs build/manual"""

import re

from sphinx.application import Sphinx

import robustspanner

project = "robustspanner"
release = robustspanner.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
myst_heading_anchors = 3  # so that a link to a heading is the same here and on a forge
default_role = "py:obj"

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the aliases expand to a screenful each
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = project
html_show_copyright = False


def _as_markup(_app: Sphinx, *details: object) -> None:
    """Docstrings are written for `help()`: |pq| is a length, and a page is named by its path."""
    lines = details[-1]
    assert isinstance(lines, list)
    for k, line in enumerate(lines):
        lengths = re.sub(r"\|(\w+)\|", r"\\|\1\\|", line)
        lines[k] = re.sub(r"`docs(/[\w/-]+)\.md`", r":doc:`\1`", lengths)


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _as_markup)
