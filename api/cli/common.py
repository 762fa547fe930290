"""What the subcommands share: exit statuses, reading the model, the clock and printing."""

from __future__ import annotations

import gc
import os
import sys
import time
from typing import TYPE_CHECKING

from cadenza import formats
from cadenza.errors import printable
from cadenza.formats.errors import FormatError
from cadenza.formats.reading import Reading
from cadenza.formats.tables.settings import DECIMAL_MARKS, Settings
from cadenza.formats.text import label

if TYPE_CHECKING:
    from argparse import Namespace

SUCCESS = 0
INFEASIBLE = BROKEN_SCHEDULE = 1
BAD_INPUT = 2
NONE_IN_TIME = 3
FAILURE = 4
INTERRUPTED = 130


class UsageError(Exception):
    """An option that cannot be followed."""


def settings_of(arguments: Namespace) -> Settings:
    decimal = DECIMAL_MARKS.get(arguments.decimal)
    shop = arguments.start, arguments.zone, arguments.objective, arguments.day_first
    return Settings(*shop, decimal, arguments.encoding)


def read_problem(arguments: Namespace, settings: Settings) -> Reading:
    # The model lives as long as the process, so the collector never needs to look at it.
    if arguments.owns_process:
        gc.disable()
    try:
        reading = formats.read(arguments.file, arguments.format, arguments.instance, settings)
    except MemoryError:
        cause = "the file is too large for the memory available"
        raise FormatError(cause, file=label(arguments.file)) from None
    finally:
        if arguments.owns_process:
            gc.freeze()
            gc.enable()
    for notice in reading.notices:
        note(notice)
    return reading


def elapsed(arguments: Namespace) -> float:
    began: float = arguments.began
    return time.perf_counter() - began


def time_left(arguments: Namespace, reserve: float = 0) -> float | None:
    """What remains of --time-limit, less a reserve that never takes more than half of it."""
    if arguments.time_limit is None:
        return None
    left: float = arguments.time_limit - elapsed(arguments)
    return max(left - reserve, left / 2, 0.001)


def say(text: str) -> None:
    """Print on standard output, whatever its encoding, and even if its reader has left."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note(message: str) -> None:
    print(f"cadenza: {printable(message)}", file=sys.stderr)


def complain(message: str, status: int) -> int:
    note(message)
    return status


def os_words(error: OSError, named: bool = True) -> str:
    place = f"{os.fsdecode(error.filename)}: " if named and error.filename is not None else ""
    return place + (error.strerror or str(error))
