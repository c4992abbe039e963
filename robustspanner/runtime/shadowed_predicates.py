"""Imported first, to explain what has happened if another module is called `predicates`."""

from importlib import import_module
from importlib.util import find_spec

_found = find_spec("predicates")
if _found and not (
    _found.submodule_search_locations  # a lone file is not ours, and is better left unrun
    and hasattr(import_module("predicates"), "__robustspanner__")
):
    raise ImportError(
        f"robustspanner has a package called predicates, which is hidden by {_found.origin}; "
        "rename that, or move it into a package of your own"
    )
