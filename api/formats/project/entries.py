"""The objects of a project file. A key that is null counts as left out."""

from collections.abc import Callable
from typing import Any

from cadenza.errors import ModelError
from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError, quoted
from cadenza.limits import MAX_VALUE

Entry = dict[str, Any]


def given(**fields: Any) -> Entry:
    return {key: value for key, value in fields.items() if value is not None}


def refusal(what: str) -> FormatError:
    return FormatError(f"a project file cannot hold {what}")


def read_each(entry: Entry, key: str, read: Callable[[Any], object]) -> None:
    """Read the items of a list. An error names the one at fault."""
    for index, item in enumerate(list_at(entry, key)):
        try:
            read(item)
        except (FormatError, ModelError) as error:
            raise FormatError(f"{_place(key, index, item)}: {error}") from None


def _place(key: str, index: int, entry: Any) -> str:
    fields = entry if isinstance(entry, dict) else {}
    names = [fields.get(field) for field in ("name", "from", "to")]
    shown = [quoted(name) for name in names if isinstance(name, str)]
    about = shown[0] if isinstance(names[0], str) else " to ".join(shown)
    return f"{key}[{index}] ({about})" if about else f"{key}[{index}]"


def number_at(entry: Entry, key: str) -> int | None:
    return None if entry.get(key) is None else js.integer(entry[key], repr(key))


def signed_at(entry: Entry, key: str) -> int | None:
    return None if entry.get(key) is None else js.integer(entry[key], repr(key), -MAX_VALUE)


def flag_at(entry: Entry, key: str) -> bool:
    return entry.get(key) is not None and js.boolean(entry[key], repr(key))


def name_at(entry: Entry, key: str = "name") -> str | None:
    return None if entry.get(key) is None else js.name(entry[key], repr(key))


def list_at(entry: Entry, key: str) -> list[Any]:
    return [] if entry.get(key) is None else js.sequence(entry[key], repr(key))


def mapping_at(entry: Entry, key: str) -> Entry:
    return {} if entry.get(key) is None else js.mapping(entry[key], repr(key))


def one_key(entry: Entry, *keys: str) -> str:
    """Which of these the entry has."""
    found = [key for key in keys if entry.get(key) is not None]
    if len(found) != 1:
        raise FormatError(f"it needs exactly one of {', '.join(map(repr, keys))}")
    return found[0]


def signed_numbers(value: Any, what: str) -> list[int]:
    each = f"each number in {what}"
    return [js.integer(number, each, -MAX_VALUE) for number in js.sequence(value, what)]


def pairs(values: list[Any], what: str, least: int = 0) -> list[tuple[int, int]]:
    found, each = [], f"each number in {what}"
    for index, pair in enumerate(values):
        if not isinstance(pair, list) or len(pair) != 2:
            raise FormatError(f"item {index} of {what} must be a pair of numbers, such as [5, 7]")
        found.append((js.integer(pair[0], each, least), js.integer(pair[1], each, least)))
    return found


def table_at(entry: Entry, key: str, noun: str) -> dict[tuple[str, str], int]:
    """From `{before: {after: number}}`."""
    return {
        (before, after): js.integer(value, f"the {noun} from {quoted(before)} to {quoted(after)}")
        for before, row in mapping_at(entry, key).items()
        for after, value in js.mapping(row, f"the {noun}s from {quoted(before)}").items()
    }


def nested(table: dict[tuple[str, str], int]) -> dict[str, dict[str, int]]:
    rows: dict[str, dict[str, int]] = {}
    for (before, after), value in table.items():
        rows.setdefault(before, {})[after] = value
    return rows
