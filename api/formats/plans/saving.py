"""Saves a result in the form that the file's name asks for."""

from __future__ import annotations

import os
from collections.abc import Iterable

from cadenza.errors import ModelError, how_to_install
from cadenza.formats.output import check_writable, replacing, write_text
from cadenza.results.data import ResultData

PICTURES = ("png", "svg", "pdf", "jpg", "jpeg", "webp", "eps")
KINDS = ("xlsx", "html", "csv", "json", *PICTURES)


def kind_of(path: str) -> str:
    kind = os.path.splitext(path)[1][1:].lower()
    return "html" if kind == "htm" else kind


def prepare(path: str, inputs: Iterable[str], kinds: tuple[str, ...] = KINDS) -> None:
    """Raise now whatever would keep the file from being written."""
    if any(_is_part_of(path, source) for source in inputs):
        raise ModelError(f"{path}: this would replace the problem, or a file that is read with it")
    check_writable(path)
    if kind_of(path) not in kinds:
        raise ModelError(f"{path}: the name must end in .{', .'.join(kinds)}")
    if kind_of(path) in PICTURES:
        try:
            import matplotlib.figure  # noqa: F401
        except ImportError:
            raise ModelError(
                f"{path}: a picture needs matplotlib: {how_to_install('plot')}"
            ) from None


def save(result: ResultData, path: str) -> None:
    """An existing file is replaced only once the new one is whole."""
    sources, kind = result.model.sources, kind_of(path)
    prepare(path, sources)
    if kind == "json":
        from cadenza.results.exporting import json_text

        write_text(path, json_text(result) + "\n")
        return
    result.schedule()  # which refuses a result that has none
    if kind == "html":
        from cadenza.charts.page import page

        title = os.path.splitext(os.path.basename(sources[0]))[0] if sources else None
        write_text(path, page(result, title))
    elif kind in PICTURES:
        from cadenza.charts.plots import gantt

        figure = gantt(result)
        with replacing(path) as draft:
            figure.savefig(draft, format=kind)
    else:
        _save_table(result, path)


def _save_table(result: ResultData, path: str) -> None:
    from cadenza.results.plan import summarise

    plan = summarise(result)
    if kind_of(path) == "csv":
        from cadenza.formats.plans import delimited

        write_text(path, delimited.text(plan))
    else:
        from cadenza.formats.plans import workbook

        with replacing(path) as draft:
            workbook.write(plan, draft)


def _is_part_of(path: str, source: str) -> bool:
    """In a folder of tables, that is any file that is named like a sheet."""
    if not os.path.isdir(source):
        return os.path.exists(path) and os.path.exists(source) and os.path.samefile(path, source)
    from cadenza.formats.tables.sources.files import role_of_file

    folder, name = os.path.split(os.path.realpath(path))
    if os.path.isdir(folder) and os.path.samefile(folder, source) and role_of_file(name):
        return True
    sheets = (os.path.join(source, name) for name in os.listdir(source) if role_of_file(name))
    return any(_is_part_of(path, sheet) for sheet in sheets if os.path.isfile(sheet))
