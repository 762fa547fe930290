"""Strict reading of JSON: every value is checked, and an error names its place in the file."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeVar

from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.limits import MAX_NESTING
from cadenza.limits import MAX_VALUE

T = TypeVar("T")
AS_SQUARE = bytes.maketrans(b"{}", b"[]")
NOT_MARKS = bytes(byte for byte in range(256) if byte not in b'[]{}"')


def load(text: str) -> Any:
    _check_nesting(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=_number)
    except json.JSONDecodeError as error:
        raise FormatError(_syntax_fault(text, error), error.lineno) from None
    except FormatError:
        raise
    except ValueError:  # Python refuses to convert thousands of digits
        raise FormatError(f"a number is beyond the limit of {MAX_VALUE:,}") from None


def record(value: Any, known: frozenset[str], *required: str) -> dict[str, Any]:
    """An object with known keys only."""
    found = mapping(value, "it")
    if not known.issuperset(found):
        key = next(key for key in found if key not in known)
        hint = suggestion(key, known) or f"; the keys are {', '.join(sorted(known))}"
        raise FormatError(f"unknown key {quoted(key)}{hint}")
    for key in required:
        if found.get(key) is None:
            raise FormatError(f"{key!r} is missing")
    return found


def mapping(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise mismatch(value, place, "an object in { }")
    return value


def sequence(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise mismatch(value, place, "a list in [ ]")
    return value


def integer(value: Any, place: str, least: int = 0) -> int:
    if type(value) is not int:
        raise mismatch(value, place, "a whole number")
    if abs(value) > MAX_VALUE:
        raise FormatError(f"{place} is beyond the limit of {MAX_VALUE:,}")
    if value < least:
        raise mismatch(value, place, f"at least {least}")
    return value


def boolean(value: Any, place: str) -> bool:
    if not isinstance(value, bool):
        raise mismatch(value, place, "true or false")
    return value


def name(value: Any, place: str) -> str:
    """A name is text; a whole number stands for its digits."""
    if type(value) is int:
        return str(value)
    if not isinstance(value, str) or not value:
        raise mismatch(value, place, "a name in quotes")
    return value


def lookup(value: Any, place: str, kind: str, known: Mapping[str, T]) -> T:
    key = name(value, place)
    if key in known:
        return known[key]
    from unicodedata import normalize

    # "é" is one character on some systems and two on others.
    for spelling in (normalize("NFC", key), normalize("NFD", key)):
        if spelling in known:
            return known[spelling]
    raise FormatError(f"unknown {kind} {quoted(key)} in {place}{suggestion(key, known)}")


def new_name(value: Any, taken: Collection[str]) -> str:
    key = name(value, "'name'")
    if key in taken:
        raise FormatError(f"the name {quoted(key)} is used twice")
    return key


def suggestion(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches
    from itertools import islice

    folded = {key[:60].strip().lower(): key for key in islice(known, 20_000)}
    close = get_close_matches(word[:60].strip().lower(), folded, n=1)
    return f"; did you mean {quoted(folded[close[0]])}?" if close else ""


def mismatch(value: Any, place: str, wanted: str) -> FormatError:
    if isinstance(value, dict | list):
        found = "an object" if isinstance(value, dict) else "a list"
    elif isinstance(value, str):
        found = f"the text {quoted(value)}"
    else:
        found = (json.dumps(value) if value is None or isinstance(value, bool) else str(value))[:40]
    return FormatError(f"{place} must be {wanted}, not {found}")


def _number(digits: str) -> object:
    """3.0 is 3. Floats would also take 3.0000000000000001 for 3, so they are not used."""
    from decimal import Decimal, InvalidOperation

    try:
        value = Decimal(digits)
    except InvalidOperation:
        raise FormatError(f"the number {quoted(digits)} is out of range") from None
    if value.copy_abs() > MAX_VALUE:
        return MAX_VALUE + 1
    return int(value) if value == value.to_integral_value() else value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                owner = found.get("name")
                place = quoted(owner) if isinstance(owner, str) else "one object"
                raise FormatError(f"the key {quoted(key)} appears twice in {place}")
            seen.add(key)
    return found


def _check_nesting(text: str) -> None:
    """Strip the innermost brackets, level by level, until none are left."""
    if "\\" in text:
        text = re.sub(r"\\.", "", text)
    marks = text.encode("ascii", "ignore").translate(AS_SQUARE, NOT_MARKS).replace(b'""', b"")
    brackets = re.sub(rb'"[^"]*"', b"", marks)
    for _ in range(MAX_NESTING):
        brackets = brackets.replace(b"[]", b"")
    if b"[]" in brackets or brackets.count(b"[") > MAX_NESTING:
        raise FormatError(f"brackets are nested deeper than the limit of {MAX_NESTING}")


def _syntax_fault(text: str, error: json.JSONDecodeError) -> str:
    before, rest = text[: error.pos].rstrip(), text[error.pos :].strip()
    if not rest or (error.msg.startswith("Unterminated") and "\n" not in rest):
        return "the JSON ends too early; is the file cut off?"
    if rest.startswith(("//", "/*", "#")):
        cause = "JSON has no comments"
    elif "trailing comma" in error.msg or (rest[0] in "]}" and before.endswith(",")):
        cause = "JSON allows no comma before a closing bracket"
    elif rest[0] in "'\u2018\u2019\u201c\u201d":
        cause = 'JSON needs straight double quotes (")'
    else:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    return f"not valid JSON at column {error.colno}: {cause}"
