"""Pictures as files."""

from collections.abc import Iterator
from contextlib import contextmanager

from robustspanner.drawing.canvas import MAX_LABELS, Canvas, new_axes, save
from robustspanner.files.destination import open_output
from robustspanner.files.point_files import PointFile
from robustspanner.files.source import suffix
from robustspanner.files.writers import check_xml_text
from robustspanner.points.sites import Sites

PICTURES = (".svg", ".png")


@contextmanager
def picture(name: str, file: PointFile, sites: Sites) -> Iterator[Canvas]:
    """A canvas that is saved afterwards, with the points' names if there is room for them."""
    canvas = Canvas(new_axes(), sites)
    yield canvas
    if len(sites) <= MAX_LABELS:
        canvas.label([check_xml_text(str(file.name(row))) for row in sites.row])
    with open_output(name) as stream:
        save(canvas.ax, stream, suffix(name))
