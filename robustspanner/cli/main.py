"""Runs a command, and turns each way that it can end into a message and an exit status."""

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from robustspanner.cli.arguments import parser
from robustspanner.errors import ClusterError, InputError, MissingExtraError, PlanarWarning
from robustspanner.runtime import progress

BAD_INPUT = 2


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    previous = signal.signal(signal.SIGTERM, _terminate)
    token = progress.wanted.set(True)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", PlanarWarning)
            warnings.showwarning = _show_warning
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
        progress.wanted.reset(token)
        signal.signal(signal.SIGTERM, previous)


def run() -> int:
    """As a program. Looking for garbage among Numba's modules would slow its start and end."""
    gc.set_threshold(100_000)
    if isinstance(sys.stdout, io.TextIOWrapper):  # an id may not exist in the terminal's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    status = main()
    gc.freeze()
    return status


def _terminate(number: int, frame: Any) -> None:
    sys.exit(128 + number)  # unwinds, which removes any partial output


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    print(f"robustspanner: warning: {message}", file=sys.stderr)


def _fail(message: str) -> int:
    print(f"robustspanner: error: {message}", file=sys.stderr)
    return BAD_INPUT
