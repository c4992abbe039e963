"""A cached property that takes no lock.

Before Python 3.12, the standard one holds a lock for its whole class while it computes. A process
that forks at that moment inherits the lock, and no thread that would release it.
"""

import functools
import sys
from typing import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Threads that race may each compute the value. All get the one that was stored first."""

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            return vars(instance).setdefault(self.attrname, self.func(instance))
