"""What a kernel may tell the processor. It changes no result, and when interpreted does nothing."""

from predicates.signs import Points
from robustspanner.runtime.signatures import Bytes, Flags, Indices


def prefetch(items: Points | Indices | Bytes | Flags, index: int) -> None:
    """Start to bring this item into the cache. The index may be out of range."""
