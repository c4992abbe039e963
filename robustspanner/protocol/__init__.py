"""What nodes do by local decisions: build the spanner (Algorithms 3 to 5), and route packets.

In: points, or one node's neighbours. Out: the same edges as `Spanner`, or a packet's next step.
These names are public. Imports `construction`, `paths` and what is below them.
"""

from robustspanner.protocol.node import Message, Node
from robustspanner.protocol.routing import Packet, Unreachable, forward
from robustspanner.protocol.scheduler import Run, simulate

__all__ = ["Message", "Node", "Packet", "Run", "Unreachable", "forward", "simulate"]
