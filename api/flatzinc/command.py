"""The `fzn-cadenza` program, which MiniZinc runs on a FlatZinc file."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cadenza.errors import ModelError, printable
from cadenza.flatzinc.answers import ERROR
from cadenza.flatzinc.run import Flags, Run
from cadenza.formats.errors import FormatError

LONGEST_SECONDS = 10**8  # that a timer takes


def natural(word: str) -> int:
    if not (word.isascii() and word.isdecimal() and len(word) < 20):
        raise argparse.ArgumentTypeError(f"expected a whole number, not {word!r}")
    return int(word)


def parser() -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(prog="fzn-cadenza", description="Solve a FlatZinc model.")
    add = made.add_argument
    add("file", help="the model, or - for standard input")
    add("-a", action="store_true", help="print all solutions, or each better one")
    add("-i", action="store_true", help="print each better solution")
    add("-n", type=natural, metavar="N", help="stop after N solutions; 0 for all")
    add("-f", action="store_true", help="search freely, and not as the annotations say")
    add("-p", type=natural, default=1, metavar="N", help="use N workers")
    add("-r", type=int, default=0, metavar="SEED", help="seed the search")
    add("-s", action="store_true", help="print statistics")
    add("-t", type=natural, default=0, metavar="MS", help="stop after MS milliseconds")
    add("-v", action="store_true", help="log the search to standard error")
    return made


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 for any status, and 1 for an error. Without `argv` it takes over the process."""
    owns_process = argv is None
    # Up to here the process has only computed, so its processor time is its age.
    began = time.perf_counter() - (time.process_time() if owns_process else 0)
    given = parser().parse_args(argv)
    flags = Flags(
        all=given.a or given.n == 0,
        intermediate=given.i,
        count=given.n or 0,
        free=given.f,
        workers=max(1, given.p),
        seed=given.r % 2**31,
        statistics=given.s,
        seconds=min(given.t / 1000, LONGEST_SECONDS) or None,
        verbose=given.v,
    )
    run = Run(flags, write, began)
    if owns_process:
        hear_signals(run)
    status = 1
    with suppress(BrokenPipeError):  # MiniZinc has gone
        status = answer(run, given.file)
    if owns_process:
        sys.stderr.flush()
        os._exit(status)  # freeing a large model would take seconds
    return status


def answer(run: Run, file: str) -> int:
    try:
        run.solve(lambda: read(file))
    except BrokenPipeError:
        raise
    except FormatError as error:
        cause = str(FormatError(error.cause, error.line, file))
    except ModelError as error:
        cause = f"{file}: {error}"
    except OSError as error:
        cause = f"{file}: {error.strerror or error}"
    except MemoryError:
        cause = "out of memory"
    else:
        return 0
    print(f"fzn-cadenza: {printable(cause)}", file=sys.stderr)
    write(ERROR)
    return 1


def hear_signals(run: Run) -> None:
    """The time limit is one too, so that it also holds while a large file is read."""
    signal.signal(signal.SIGINT, run.stop)
    signal.signal(signal.SIGTERM, run.stop)
    if (seconds := run.seconds_left()) is not None and hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, run.stop)
        signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-6))


def read(file: str) -> str:
    content = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    return content.decode("utf-16" if content[:2] == b"\xff\xfe" else "utf-8-sig", "replace")


def write(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()
