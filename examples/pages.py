"""Runs the Python of a page of the manual, for its test and for its pictures."""

import doctest
import re
from pathlib import Path

FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_page(page: Path) -> dict[str, object]:
    """The names that its blocks define, in order. A `pycon` block must print what it shows."""
    text = page.read_text("utf-8")
    names: dict[str, object] = {"__name__": "__main__"}
    for block in re.finditer(r"^```(python|pycon)\n(.*?)^```", text, re.S | re.M):
        line = text.count("\n", 0, block.start(2))
        if block[1] == "python":
            exec(compile("\n" * line + block[2], page, "exec"), names)
            continue
        test = doctest.DocTestParser().get_doctest(block[2], {}, page.name, str(page), line)
        test.globs = names  # not a copy, so that functions see what later blocks define
        if doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed:
            raise AssertionError(f"{page}, line {line}: the output is not as shown")
    return names
