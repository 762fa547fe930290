"""The `cadenza` command. Each subcommand is a module, imported only when it runs."""

import atexit
import os
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from cadenza.cli.arguments import parser
from cadenza.cli.common import BAD_INPUT, FAILURE, INTERRUPTED, UsageError, complain, os_words
from cadenza.errors import ModelError
from cadenza.formats.errors import FormatError


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    owns_process = argv is None
    # Up to here the process has only computed, so its processor time is its age.
    began = time.perf_counter() - (time.process_time() if owns_process else 0)
    arguments = parser().parse_args(argv)
    arguments.began, arguments.owns_process = began, owns_process
    statuses: list[int] = []
    if owns_process:
        atexit.register(_leave, statuses)  # before any others, so that it runs after them
    try:
        status: int = import_module(f"cadenza.cli.{arguments.command}").run(arguments)
    except FormatError as error:
        print(f"cadenza: {error}", file=sys.stderr)  # it may have several lines, each printable
        return BAD_INPUT
    except (ModelError, UsageError) as error:
        return complain(str(error), BAD_INPUT)
    except OSError as error:
        return complain(os_words(error), BAD_INPUT)
    except KeyboardInterrupt:
        return complain("interrupted", INTERRUPTED)
    except MemoryError:
        return complain("out of memory", FAILURE)
    except Exception:
        # Left to Python, this would exit with 1, which says that the model is infeasible.
        sys.excepthook(*sys.exc_info())
        return FAILURE
    statuses.append(status)
    return status


def _leave(statuses: list[int]) -> None:
    """After a command that ran to its end, spare Python the freeing of every object."""
    with suppress(OSError, ValueError, AttributeError):  # a stream that is broken, closed or None
        for status in statuses:
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)
