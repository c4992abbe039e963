"""Runs a function or a command in a process of its own, so that no crash or hang is ours."""

import math
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from robustspanner.errors import InputError, MissingExtraError
from robustspanner.testing.families import PointList
from robustspanner.testing.findings import CRASH, GARBAGE, HANG, Answer, NoAnswerError, raised
from robustspanner.testing.subjects import Subject

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

_MOST_OUTPUT = 2**24  # bytes
_QUOTED = r"""\\.|'[^']*'|"(?:\\.|[^"\\])*\""""


class Command:
    """`{}` stands for a CSV file of the input, and the answer is on standard output."""

    def __init__(self, command: str, subject: Subject, timeout: float | None) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"cannot split the command into words: {error}") from None
        if "{}" not in command:
            raise InputError("the command needs {} in it, to stand for the file of points")
        self._words = _in_a_shell(command) or self._words
        if not shutil.which(self._words[0]):
            raise InputError(f"there is no program {self._words[0]!r}")
        self._subject, self._timeout = subject, timeout

    def ask(self, points: PointList) -> Answer:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            names = "points" + self._subject.suffix, "output", "errors"
            source, output, errors = (Path(folder, name) for name in names)
            source.write_bytes(text := self._subject.text(points))
            with output.open("wb") as out, errors.open("w+b") as err:  # it may delete their names
                status = self._run(source, out, err)
                err.seek(0)
                complaint = err.read().decode(errors="replace").strip().rpartition("\n")[2][-200:]
            if status:
                detail = _ending(status) + (complaint and f": {complaint}")
                # A shell reports a signal as 128 and more.
                refused = 0 < status < 128 or status == 255
                raise NoAnswerError(CRASH, detail.replace(str(source), "{}"), refused)
            try:
                source.write_bytes(text)  # in case the command has changed it
                return self._subject.parse(output, source)
            except (InputError, MissingExtraError, OSError) as error:
                raise NoAnswerError(GARBAGE, str(error).replace(folder + os.sep, "")) from None

    def _run(self, source: Path, out: BinaryIO, err: BinaryIO) -> int:
        words, start = [word.replace("{}", str(source)) for word in self._words], time.monotonic()
        try:
            process = subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"cannot run {words[0]!r}: {error.strerror}") from None
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.05)
                if sum(os.fstat(file.fileno()).st_size for file in (out, err)) > _MOST_OUTPUT:
                    raise NoAnswerError(GARBAGE, f"more than {_MOST_OUTPUT >> 20} MiB of output")
                if process.returncode is not None:
                    return process.returncode
                if self._timeout is not None and time.monotonic() - start > self._timeout:
                    raise _hang(self._timeout)
        finally:
            _kill(process)
            process.wait()

    def close(self) -> None:
        """Nothing outlives `ask`."""


def _in_a_shell(command: str) -> list[str] | None:
    """Only for a pipe, a redirection or a list, since a shell hides how a program ended."""
    if not re.search(r"(\s\d?|{})[|<>;&]", re.sub(_QUOTED, "_", command)):
        return None
    return ["sh", "-c", re.sub(rf"({_QUOTED})|{{}}", lambda found: found[1] or "'{}'", command)]


class Function:
    """One worker answers until it dies or hangs. Without a time limit there is no worker."""

    def __init__(
        self, function: Callable[..., object], subject: Subject, timeout: float | None
    ) -> None:
        self._function, self._subject, self._timeout = function, subject, timeout
        self._worker: BaseProcess | None = None

    def ask(self, points: PointList) -> Answer:
        if self._timeout is None:
            reply = _reply(self._function, self._subject, points)
        else:
            reply = self._ask_worker(points, self._timeout)
        if isinstance(reply, NoAnswerError):
            raise reply
        return reply

    def _ask_worker(self, points: PointList, timeout: float) -> Answer | NoAnswerError:
        worker = self._worker = self._worker or self._started()
        try:
            self._pipe.send(points)
            if self._pipe.poll(timeout):
                return self._pipe.recv()  # type: ignore[no-any-return]
        except (EOFError, OSError):
            worker.join(timeout)
        status = worker.exitcode
        self.close()
        return _hang(timeout) if status is None else NoAnswerError(CRASH, _ending(status))

    def _started(self) -> "BaseProcess":
        from multiprocessing import current_process, get_context

        # A fork inherits the function, so lambdas and closures need no pickling.
        can_fork = hasattr(os, "fork")
        context = get_context("fork") if can_fork else get_context("spawn")
        self._pipe, theirs = context.Pipe()
        arguments = self._function, self._subject, self._timeout, theirs, self._pipe
        worker = context.Process(target=_serve, args=arguments, daemon=False)
        # A pool's worker may have no children, lest they outlive it. This one ends by itself.
        current = current_process()
        is_daemon, current.daemon = current.daemon, False
        try:
            with theirs:
                worker.start()
        finally:
            current.daemon = is_daemon
        return worker

    def close(self) -> None:
        if self._worker is not None:
            _kill(self._worker)
            self._worker.join()
            self._pipe.close()
            self._worker = None


def _serve(
    function: Callable[..., object],
    subject: Subject,
    timeout: float,
    pipe: "Connection",
    parents_end: "Connection",
) -> None:
    parents_end.close()  # so that the pipe ends with the parent
    if hasattr(os, "setsid"):
        os.setsid()
    own = os.getpid()
    with suppress(EOFError, ConnectionError):
        while True:
            points = pipe.recv()
            _end_after(2 * math.ceil(timeout) + 1)  # in case the parent is gone by then
            try:
                reply = _reply(function, subject, points)
            except KeyboardInterrupt as error:  # the function's own: no terminal reaches us
                reply = raised(error)
            _end_after(0)
            if os.getpid() != own:  # the function forked, and both returned
                os._exit(0)
            pipe.send(reply)


def _end_after(seconds: int) -> None:
    """Zero is never."""
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(seconds)


def _reply(
    function: Callable[..., object], subject: Subject, points: PointList
) -> Answer | NoAnswerError:
    try:
        return subject.call(function, points)
    except NoAnswerError as error:
        return error
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # sys.exit, and a Rust panic, are no Exception
        return raised(error)


def _kill(process: "subprocess.Popen[bytes] | BaseProcess") -> None:
    """With whatever it has started: it leads a process group."""
    if process.pid and hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _hang(timeout: float) -> NoAnswerError:
    return NoAnswerError(HANG, f"no answer within {timeout:g} s")


def _ending(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    return f"killed by signal {-status} ({signal.strsignal(-status)})"
