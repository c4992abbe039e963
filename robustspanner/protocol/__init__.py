"""The paper's distributed algorithm (Algorithms 3 to 5), as nodes that exchange messages.

In: points, or one node's neighbours. Out: the same edges as `Spanner`. These names are public.
Imports `construction`, `paths` and what is below them.
"""

from robustspanner.protocol.node import Message, Node
from robustspanner.protocol.scheduler import Run, simulate

__all__ = ["Message", "Node", "Run", "simulate"]
