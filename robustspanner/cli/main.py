"""Runs a command, and turns each way that it can end into a message and an exit status."""

import gc
import importlib
import io
import os
import pkgutil
import signal
import sys
import warnings
from argparse import ArgumentParser
from collections.abc import Sequence

import robustspanner
from robustspanner.cli import commands
from robustspanner.errors import ClusterError, InputError, MissingExtraError, PlanarWarning
from robustspanner.runtime import on_threads, showing_progress

BAD_INPUT = 2


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="robustspanner",
        description="The planar spanner of maximum degree 7, decided with exact predicates.",
        epilog="Exit status: 0 on success, 1 if a guarantee is violated, 2 for bad input.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"%(prog)s {robustspanner.__version__}")
    choices = top.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for _, name, _ in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{name}")
        own = choices.add_parser(
            name, help=command.__doc__, description=command.__doc__, allow_abbrev=False
        )
        own.set_defaults(run=command.run, settle=lambda _: None, workers=-1)
        command.add_flags(own)
    return top


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    previous = signal.signal(signal.SIGTERM, _terminate)
    try:
        with warnings.catch_warnings(), showing_progress(), on_threads(arguments.workers):
            warnings.simplefilter("default", PlanarWarning)
            warnings.showwarning = _show_warning
            arguments.settle(arguments)  # what argparse cannot: see `add_walls`
            status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # the reader has seen enough; keep Python from flushing at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except (InputError, MissingExtraError, ClusterError) as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory; for very many points, see build --engine dask")
    finally:
        signal.signal(signal.SIGTERM, previous)


def run() -> int:
    """As a program. Looking for garbage among its modules would slow its start and end."""
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):  # an id may not exist in the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    status = main()
    gc.freeze()
    return status


def _terminate(number: int, frame: object) -> None:
    sys.exit(128 + number)  # unwinds, which removes any partial output


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    print(f"robustspanner: warning: {message}", file=sys.stderr)


def _fail(message: str) -> int:
    print(f"robustspanner: error: {message}", file=sys.stderr)
    return BAD_INPUT
