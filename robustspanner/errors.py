"""What robustspanner raises and warns about."""

import functools
import importlib
import traceback
import warnings
from collections.abc import Callable
from inspect import currentframe
from itertools import takewhile
from types import ModuleType
from typing import ParamSpec, TypeVar

Given = ParamSpec("Given")
Result = TypeVar("Result")


class InputError(ValueError):
    """Bad input. The message names the cause, and the row or line."""


class InputTypeError(InputError, TypeError):
    """Input of a type that denotes no exact number."""


class ClusterError(RuntimeError):
    """The cluster could not be reached, or could not finish."""


class PlanarWarning(UserWarning):
    """Longitude and latitude are being taken as coordinates in the plane."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""


def warn(message: str) -> None:
    """At the caller's own line. Python shows a warning once for each line that it is blamed on."""
    modules = (
        frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(currentframe())
    )
    ours = list(takewhile(lambda name: name.startswith("robustspanner."), modules))
    warnings.warn(message, stacklevel=len(ours) + 1)


def read_as(
    called: str, read: Callable[Given, Result], *given: Given.args, **more: Given.kwargs
) -> Result:
    """What `read` makes of one of the caller's arguments, which any error then names."""
    try:
        return read(*given, **more)
    except ValueError as error:
        raise InputError(f"{called}: {error}") from None
    except TypeError as error:
        raise InputTypeError(f"{called}: {error}") from None


def without_walls(function: Callable[Given, Result]) -> Callable[Given, Result]:
    """Make a function refuse walls in plain words, and not as an unknown keyword."""

    @functools.wraps(function)
    def refusing(*arguments: Given.args, **keywords: Given.kwargs) -> Result:
        if keywords.keys() & {"walls", "region", "crossings"}:
            name = function.__qualname__.removesuffix(".__init__")
            raise InputTypeError(
                f"{name} takes no walls or region: only Delaunay and Spanner do, and their checks"
            )
        return function(*arguments, **keywords)

    return refusing


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, from the extra '{extra}': "
            f'in a checkout of robustspanner, run pip install ".[{extra}]"'
        ) from error
