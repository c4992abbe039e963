"""The paper's distributed algorithm (Algorithms 3 to 5), as nodes that exchange messages."""

from robustspanner.protocol.node import Message, Node
from robustspanner.protocol.scheduler import Run, simulate

__all__ = ["Message", "Node", "Run", "simulate"]
