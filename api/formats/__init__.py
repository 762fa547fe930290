"""Internal: reading and writing files. Each reader is imported only when a file needs it."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from cadenza.formats.errors import FormatError
from cadenza.formats.reading import Reading
from cadenza.formats.tables.settings import Settings
from cadenza.model.data import ModelData

AS_FOUND = Settings()


def read(
    path: str, format: str | None, instance: str | None, settings: Settings = AS_FOUND
) -> Reading:
    from cadenza.formats import recognition, text

    try:
        with _not_collecting():
            chosen = None if format is None else recognition.named(format)
            if chosen in (None, "tables") and path != "-" and os.path.isdir(path):
                from cadenza.formats.tables.reading import of_folder

                reading = of_folder(path, instance, settings)
            else:
                extension = os.path.splitext(path)[1]
                reading = recognition.read(text.load(path), chosen, extension, instance, settings)
    except FormatError as error:
        error.file = text.label(path)
        raise
    reading.model.sources = () if path == "-" else (os.path.abspath(path),)
    return reading


def read_records(tables: Mapping[str, object], settings: Settings) -> Reading:
    from cadenza.formats.tables.reading import of_records

    with _not_collecting():
        return of_records(tables, settings)


def write(model: ModelData, path: str) -> None:
    from cadenza.formats import output
    from cadenza.formats.project import writer

    output.write_text(path, writer.dumps(model))


@contextmanager
def _not_collecting() -> Iterator[None]:
    """Reading makes no garbage, and looking for some would quadruple its time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
