"""Keeps the construction as sites come and go. Start at `plane`.

In: a site to add or to remove. Out: the edges that this changes.
Imports `queries`, `construction` and what is below them.
"""

from robustspanner.edits.line import Line
from robustspanner.edits.live_rows import LiveRows
from robustspanner.edits.plane import Plane
from robustspanner.edits.rebuilding import built_shape, difference, resized
