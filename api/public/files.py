"""Models from files and tables, and to files."""

from __future__ import annotations

import os
import warnings
from datetime import date, tzinfo
from typing import Any

from cadenza import formats
from cadenza.errors import ModelError, flag
from cadenza.errors import instance as of_type
from cadenza.formats.reading import Reading
from cadenza.formats.tables.settings import DECIMAL_MARKS, Settings
from cadenza.public.model import Model, model_of, model_over


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    instance: str | None = None,
    start: date | str | None = None,
    zone: tzinfo | str | None = None,
    objective: str | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Model:
    """Read a model from a file, from a folder of tables, or from standard input if `path` is "-".

    The format is recognised from the content, unless `format` names it: "tables", "jobshop",
    "flowshop", "openshop", "fjs", "psplib", "patterson", "progen" or "project". `instance` picks
    one of several shops in a file, or the sheet of operations. `encoding` is that of a text file
    that is not Unicode. The other arguments are for tables, as in `from_tables`.
    Bad content raises FormatError; a file that cannot be opened, OSError.
    """
    settings = _settings(start, zone, objective, day_first, decimal)._replace(encoding=encoding)
    return _model(formats.read(os.fsdecode(path), format, instance, settings))


def from_tables(
    operations: Any,
    orders: Any = None,
    machines: Any = None,
    changeovers: Any = None,
    closed: Any = None,
    *,
    start: date | str | None = None,
    zone: tzinfo | str | None = None,
    objective: str | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
) -> Model:
    """A shop's model from its tables, each a DataFrame or a list of dicts.

    `start` is time 0, `zone` the time zone, and `objective` such as "makespan". `day_first` says
    how to read 01/02/2027, and `decimal` ("point" or "comma") how to read 1.500. All that is wrong
    with the tables is raised as one FormatError, and what is only doubtful gives a warning.
    """
    given = {"orders": orders, "machines": machines, "changeovers": changeovers, "closed": closed}
    tables = {"operations": operations} | {
        k: table for k, table in given.items() if table is not None
    }
    return _model(
        formats.read_records(tables, _settings(start, zone, objective, day_first, decimal))
    )


def write(model: Model, path: str | os.PathLike[str]) -> None:
    """Save a model as a project file.

    A model that the file cannot hold raises FormatError. An existing file is replaced only once
    the new one is whole.
    """
    formats.write(model_of(model, "what is written"), os.fsdecode(path))


def _settings(
    start: date | str | None,
    zone: tzinfo | str | None,
    objective: str | None,
    day_first: bool | None,
    decimal: str | None,
) -> Settings:
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise ModelError(f"decimal is 'point' or 'comma', not {decimal!r}")
    return Settings(
        start,
        zone,
        None if objective is None else of_type(objective, str, "the objective"),
        None if day_first is None else flag(day_first, "day_first"),
        None if decimal is None else DECIMAL_MARKS[decimal],
    )


def _model(reading: Reading) -> Model:
    for notice in reading.notices:
        warnings.warn(notice, stacklevel=3)
    return model_over(reading.model)
