"""`--out` and `--gantt`. Paths are checked before the solve, and no failure loses the plan."""

from __future__ import annotations

import os
import sys
import tempfile
from argparse import Namespace

from cadenza.cli.common import note, os_words
from cadenza.formats.plans import saving
from cadenza.results.data import ResultData

# Rough guesses, which the time limit sets aside: seconds for a file, and for each task in it.
WRITING_SECONDS = {"xlsx": (0.15, 3e-4), "html": (0.15, 1e-4), "csv": (0, 5e-5), "json": (0, 2e-5)}
DRAWING_SECONDS = 0.5, 2e-4


def prepare(paths: list[str], arguments: Namespace) -> None:
    inputs = [path for path in (arguments.file, arguments.previous) if path not in (None, "-")]
    for path in paths:
        saving.prepare(path, inputs, saving.PICTURES if path == arguments.gantt else saving.KINDS)


def seconds(paths: list[str], tasks: int) -> float:
    costs = (WRITING_SECONDS.get(saving.kind_of(path), DRAWING_SECONDS) for path in paths)
    return sum(fixed + each * tasks for fixed, each in costs)


def save(result: ResultData, paths: list[str]) -> list[str]:
    """Returns those that are written. One that fails is saved under another name."""
    written = []
    for path in paths:
        if not result.has_schedule:
            note(f"{path} was not written, as there is no schedule")
            continue
        try:
            saving.save(result, path)
            written.append(path)
        except OSError as error:
            spare = _save_elsewhere(result, path)
            fate = f"it is saved as {spare}" if spare else "it could not be saved elsewhere either"
            note(f"{path} was not written: {os_words(error, named=False)}; {fate}")
        except Exception:  # a fault of ours in one writer must not cost the other files
            sys.excepthook(*sys.exc_info())
    return written


def _save_elsewhere(result: ResultData, path: str) -> str | None:
    stem, extension = os.path.splitext(os.path.basename(path))
    for folder in (os.path.dirname(path) or os.curdir, None):  # None is the temporary folder
        spare = None
        try:
            handle, spare = tempfile.mkstemp(extension, f"{stem[:40]}-", folder)
            os.close(handle)
            saving.save(result, spare)
            return spare
        except OSError:
            if spare is not None and os.path.exists(spare):
                os.remove(spare)
    return None
