"""Pictures, with Matplotlib. Nothing here decides anything, so it works in doubles.

In: sites, edges and failed checks. Out: axes. Imports `checking` and what is below it.
"""

from robustspanner.drawing.canvas import (
    BLUE,
    FAINT,
    GREEN,
    MAX_LABELS,
    ORANGE,
    PURPLE,
    Canvas,
    new_axes,
    panels,
    save,
)
from robustspanner.drawing.framing import frame
from robustspanner.drawing.mosaic import draw_cells
