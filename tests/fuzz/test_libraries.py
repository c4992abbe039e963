import numpy as np
import pytest

from robustspanner import verify_triangulation
from robustspanner.testing import generate

libraries = pytest.importorskip("fuzz.libraries")  # Triangle has no wheel for every Python


@pytest.mark.parametrize("name", libraries.LIBRARIES)
def test_no_library_is_blamed_for_how_it_is_called(name):
    points = generate("uniform", 30, 0)
    points = np.concatenate([points[5:9], points])
    triangles = libraries._without_repeats(libraries.LIBRARIES[name], points)
    assert verify_triangulation(points, triangles).ok


def test_the_table_counts_and_shrinks_each_failure(monkeypatch):
    ours = list(libraries.LIBRARIES.values())[-1]
    monkeypatch.setattr(libraries, "LIBRARIES", {"short": lambda p: ours(p)[1:], "whole": ours})
    _, _, short, *_, whole = libraries.table(sets=4, seed=0)
    assert short.startswith("| short | 4 | `complete` 3 | ") and short.count("(") == 3
    assert whole == "| whole | 0 | | |"
