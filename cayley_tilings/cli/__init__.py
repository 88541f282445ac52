"""The `cayley-tilings` command: argument handling and printing."""

from __future__ import annotations

import io
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from cayley_tilings.cli.parser import build_parser
from cayley_tilings.errors import CayleyError, InvalidInputError, TimeLimitError
from cayley_tilings.support.budget import as_limit_error, limits
from cayley_tilings.support.memory import collecting_less_often
from cayley_tilings.support.progress import command_bar

DONE, BAD_INPUT, NO_ANSWER, INTERRUPTED = 0, 2, 3, 130
_GRACE_SECONDS = 1.0


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    sys.stdout = sys.stdout or io.StringIO()  # It is None if the shell has closed it.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with _long_integers():
            options = build_parser().parse_args(argv)
            if getattr(options, "format", "text") != "text" and isinstance(
                sys.stdout, io.TextIOWrapper
            ):
                sys.stdout.reconfigure(encoding="utf-8")  # A file format, whatever the locale.
            module, _, name = options.handler.partition(":")
            command = getattr(import_module(f"{__name__}.{module}"), name)
            with (
                limits(timeout=options.timeout, memory=options.memory),
                _alarm(options.timeout),
                command_bar(),
                collecting_less_often(),
            ):
                status: int | None = command(options)
            sys.stdout.flush()
        return status or DONE
    except InvalidInputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except CayleyError as error:
        return _fail(str(error), NO_ANSWER)
    except MemoryError as error:
        return _fail(str(as_limit_error(error)), NO_ANSWER)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except OSError as error:
        # What is left in the buffer would fail again at exit, with a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return DONE if isinstance(error, BrokenPipeError) else _fail(str(error), NO_ANSWER)


def _fail(message: str, status: int) -> int:
    print(f"cayley-tilings: {message}", file=sys.stderr)
    return status


@contextmanager
def _long_integers() -> Iterator[None]:
    """Let `json` write, and `int` read, numbers of more than 4300 digits."""
    if not hasattr(sys, "set_int_max_str_digits"):
        yield
        return
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


@contextmanager
def _alarm(timeout: float | None) -> Iterator[None]:
    """Enforce the time limit inside other libraries too, which have no checkpoints."""
    main_thread = threading.current_thread() is threading.main_thread()
    if timeout is None or timeout > 10**8 or not hasattr(signal, "setitimer") or not main_thread:
        yield
        return

    def ring(*_: object) -> None:
        raise TimeLimitError(f"the time limit of {timeout:g} s was reached")

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, timeout + _GRACE_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
