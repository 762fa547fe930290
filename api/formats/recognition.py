"""Tell from a file's content which format it is in, and hand it to that format's reader."""

from __future__ import annotations

import re
from importlib import import_module
from typing import TYPE_CHECKING, Protocol

from cadenza.errors import ModelError
from cadenza.formats.errors import FormatError, UnknownFormatError, quoted
from cadenza.formats.reading import Reading
from cadenza.formats.text import WORKBOOKS, decode

if TYPE_CHECKING:
    from cadenza.formats.instances.table import Line
    from cadenza.formats.tables.settings import Settings
    from cadenza.model.data import ModelData

FORMATS = (
    *("jobshop", "flowshop", "openshop", "fjs"),
    *("psplib", "patterson", "progen", "project", "tables"),
)
ALIASES = {
    "jsp": "jobshop",
    "taillard": "jobshop",
    "sm": "psplib",
    "mm": "psplib",
    "rcp": "patterson",
    "sch": "progen",
    "json": "project",
    "fsp": "flowshop",
    "osp": "openshop",
    **dict.fromkeys(("table", "csv", "tsv", "xlsx", "ods"), "tables"),
}


class Problem(Protocol):
    """What a benchmark file says, as plain numbers."""

    def model(self) -> ModelData: ...


def named(format: str) -> str:
    name = _meaning(format)
    if name not in FORMATS:
        raise FormatError(f"unknown format {quoted(format)}; choose from {', '.join(FORMATS)}")
    return name


def read(
    data: bytes, format: str | None, extension: str, instance: str | None, settings: Settings
) -> Reading:
    """The extension only breaks a tie, and picks which reader explains a broken file."""
    hint = _meaning(extension)
    if format is None and not data.startswith(WORKBOOKS):
        text = decode(data, settings.encoding, roughly=True)
        format = _marked_format(text) or ("tables" if _signs_of_tables(text) > 1 else None)
    elif format is None:
        format = "tables"
    if format != "tables":
        try:
            reading = _parse(decode(data, settings.encoding), format, hint, instance)
        except ModelError as error:
            raise FormatError(str(error)) from None
        except FormatError as error:
            unknown = isinstance(error, UnknownFormatError)
            if format or not ((unknown or hint == "tables") and _signs_of_tables(text)):
                raise
        else:
            if given := settings.about_shops():
                raise FormatError(f"--{given[0].replace('_', '-')} is for tables, and this is none")
            return reading
    from cadenza.formats.tables.reading import of_content

    return of_content(data, instance, settings)


def _signs_of_tables(text: str) -> int:
    if not re.search(r"(?m)^[^#\n]*[^\W\d]{3}", text[:10_000]):  # spares benchmarks the imports
        return 0
    from cadenza.formats.tables.sources.delimited import signs_of_headings

    return signs_of_headings(text)


def _parse(text: str, format: str | None, hint: str, instance: str | None) -> Reading:
    if format in ("project", "psplib") and instance is not None:
        raise FormatError("the file holds a single project, so there is no instance to pick")
    if format == "project":
        from cadenza.formats import project

        return Reading(project.parse(text))
    if format == "psplib":
        from cadenza.formats.instances import psplib

        return Reading(psplib.parse(text).model())

    from cadenza.formats.instances import collection, likeness, table

    text, first = collection.pick(text, instance)
    if format == "progen" or (
        format is None and "[" in text and re.search(r"[0-9][\s,;]++\[ *+.?[0-9]", text)
    ):
        lines = table.below_title(text.replace("[", " ").replace("]", " "), first)
        if format or _has_progen_header(lines):
            return Reading(_read_as("progen", lines).model())
    lines = table.below_title(text, first)
    if format is not None:
        return Reading(_read_as(format, lines).model())
    if hint != "jobshop" and likeness.has_open_shop_headings(text):
        notice = likeness.OPEN_SHOP_NOTICE.format("job shop", "jobshop")
        return Reading(_read_as("openshop", lines).model(), [notice])
    if hint in ("flowshop", "openshop"):
        return Reading(_read_as(hint, lines).model())
    return _only_reading(lines, _candidates(lines, hint), hint)


def _meaning(name: str) -> str:
    name = name.lower().lstrip(".")
    return ALIASES.get(name, name)


def _marked_format(text: str) -> str | None:
    if re.match(r'(?:\s*+//.*+)*+\s*+(\{|\[\s*+[\[{\]"])', text):
        return "project"
    head = text[:10_000].upper()
    if "SUPERSOURCE" in head or "FILE WITH BASEDATA" in head or "PRECEDENCE RELATIONS:" in head:
        return "psplib"
    return None


def _has_progen_header(lines: list[Line]) -> bool:
    header, second = _first_two(lines, "0")
    return second[:2] == ["0", "1"] or (len(header) == 4 and second[0].startswith("0"))


def _first_two(lines: list[Line], filler: str) -> tuple[list[str], list[str]]:
    """The words of the header and of the line below it, which is `filler` if there is none."""
    header, *rest = [words for _, words in lines[:2]]
    return header, rest[0] if rest else [filler]


def _candidates(lines: list[Line], hint: str) -> list[str]:
    """The formats that the first two lines allow, the likeliest first."""
    header, second = _first_two(lines, "")
    if len(header) == 3:
        found = ["fjs"]
    elif len(header) == 4:
        found = ["progen"]
    else:
        found = ["jobshop"]
    if len(header) == 2:
        if second[0] != "0":
            found.append("fjs")
        if not header[1].isdigit() or header[1].lstrip("0") in ("", str(len(second))):
            found.append("patterson")
    if hint in ("jobshop", "fjs", "patterson") and hint not in found:
        found.append(hint)
    return found


def _only_reading(lines: list[Line], formats: list[str], hint: str) -> Reading:
    readings: dict[str, Problem] = {}
    errors: dict[str, FormatError] = {}
    for format in formats:
        try:
            readings[format] = _read_as(format, lines)
        except FormatError as error:
            errors[format] = error
    if len(readings) > 1 and hint not in readings:
        kinds = " and as ".join(readings)
        raise FormatError(f"the numbers make sense as {kinds}; say which with --format")
    if readings:
        return Reading((readings.get(hint) or readings.popitem()[1]).model())
    if hint in errors:
        raise errors[hint]
    from cadenza.formats.instances import likeness

    if found := likeness.table_of_durations(lines):
        return Reading(_read_as(found[0], lines).model(), found[1])
    alike = [name for name in errors if likeness.resembles(name, lines)]
    if not alike:
        raise UnknownFormatError("its numbers fit none of the layouts; --format names one")
    format = max(alike, key=lambda name: errors[name].line or 0)
    guess = f" (read as {format})" if len(formats) > 1 else ""
    raise FormatError(errors[format].cause + guess, errors[format].line)


def _read_as(format: str, lines: list[Line]) -> Problem:
    problem: Problem = import_module(f"cadenza.formats.instances.{format}").parse(lines)
    return problem
