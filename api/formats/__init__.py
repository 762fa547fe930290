"""Internal: reading and writing files. Each reader is imported only when a file needs it."""

from __future__ import annotations

import gc
import os

from cadenza.formats.errors import FormatError
from cadenza.model.data import ModelData


def read(path: str, format: str | None, instance: str | None) -> ModelData:
    from cadenza.formats import recognition, text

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


def write(model: ModelData, path: str) -> None:
    from cadenza.formats import output
    from cadenza.formats.project import writer

    output.write_text(path, writer.dumps(model))
