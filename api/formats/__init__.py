"""Reading and writing files. Each reader is imported only when a file needs it."""

from __future__ import annotations

import gc
import os
from typing import TYPE_CHECKING

from cadenza.formats.errors import FormatError

if TYPE_CHECKING:
    from cadenza.model import Model

__all__ = ["FormatError", "read", "write"]


def read(
    path: str | os.PathLike[str], format: str | None = None, *, instance: str | None = None
) -> Model:
    """Read a model from a file, or from standard input if `path` is "-".

    The format is recognised from the content, unless `format` names it: "jobshop", "fjs",
    "psplib", "patterson", "progen" or "project". `instance` picks one of the job shops in a file
    that holds several. Bad content raises FormatError; a file that cannot be opened, OSError.
    """
    from cadenza.formats import recognition, text

    path = os.fsdecode(path)
    collecting = gc.isenabled()
    gc.disable()  # reading makes no garbage, and looking for some would quadruple its time
    try:
        chosen = None if format is None else recognition.named(format)
        return recognition.parse(text.load(path), chosen, os.path.splitext(path)[1], instance)
    except FormatError as error:
        error.file = text.label(path)
        raise
    finally:
        if collecting:
            gc.enable()


def write(model: Model, path: str | os.PathLike[str]) -> None:
    """Save a model as a project file.

    A model that the file cannot hold raises FormatError. An existing file is replaced only once
    the new one is whole.
    """
    from cadenza.formats import output, project_writer

    output.write_text(os.fsdecode(path), project_writer.dumps(model))
