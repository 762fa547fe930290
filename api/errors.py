"""The error for a wrong value in a model, and the checks of arguments that raise it."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any, TypeVar

from cadenza.limits import MAX_VALUE

T = TypeVar("T")


class ModelError(ValueError):
    """A value that makes no sense in a model. A model that merely has no schedule is no error."""


def integer(value: Any, what: str, low: int = -MAX_VALUE, high: int = MAX_VALUE) -> int:
    """Return `value` as a plain int. numpy integers pass; floats and bools do not."""
    if type(value) is not int:
        try:
            if is_boolean(value):
                raise TypeError
            value = int(operator.index(value))
        except TypeError:
            raise TypeError(f"{what} must be an integer, not {describe(value)}") from None
    if low <= value <= high:
        return value  # type: ignore[no-any-return]
    limit = f"at least {low:_}" if value < low else f"at most {high:_}"
    shown = value if abs(value) < 10**30 else "a number of over 30 digits"
    raise ModelError(f"{what} must be {limit}, not {shown}")


def is_boolean(value: object) -> bool:
    """True for Python's and numpy's booleans."""
    return type(value).__name__ in ("bool", "bool_")


def flag(value: object, what: str) -> bool:
    if type(value) is not bool and not is_boolean(value):
        raise TypeError(f"{what} must be True or False, not {describe(value)}")
    return bool(value)


def text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be a string, not {describe(value)}")
    if not value:
        raise ModelError(f"{what} must not be empty")
    return str(value)


def label(value: object, what: str) -> str | int:
    """Text, or an integer."""
    if isinstance(value, str):
        return text(value, what)
    try:
        return integer(value, what)
    except TypeError:
        raise TypeError(f"{what} must be a string or an integer, not {describe(value)}") from None


def instance(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{what} must be of type {kind.__name__}, not {describe(value)}")
    return value


def listed(values: Iterable[T], what: str) -> list[T]:
    if type(values) is list:
        return values[:]
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"{what} must be a list, not {describe(values)}")
    if hasattr(type(values), "itertuples"):  # a table of pandas would give its column names
        table: Any = values
        rows = table.itertuples(index=False, name=None)
        return [row[0] if len(row) == 1 else row for row in rows]
    return list(values)


def keyed(value: Any) -> Any:
    """A column of pandas as a dict by its index, and anything else as it is."""
    if not (hasattr(type(value), "to_frame") and hasattr(value, "items")):
        return value
    if not value.index.is_unique:
        twice = value.index[value.index.duplicated()][0]
        raise ModelError(f"the index of a column lists {twice!r} twice")
    return dict(value.items())


def within(place: str, error: Exception) -> Exception:
    """The same error, saying where it was met."""
    return type(error)(f"{place}: {error}")


def describe(value: object) -> str:
    if value is None:
        return "None"
    shown, kind = repr(value), type(value).__name__
    shown = shown if len(shown) <= 60 else shown[:57] + "..."
    return shown if kind in shown else f"the {kind} {shown}"


def printable(text: str) -> str:
    """Spell out control characters, so that text stays on one line and cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, if any is near."""
    import difflib

    nearest = difflib.get_close_matches(name, list(known), n=1)
    return f"; did you mean {nearest[0]!r}?" if nearest else ""


def how_to_install(extra: str) -> str:
    """The end of a message about a missing extra."""
    package = {"plot": "matplotlib", "cluster": "distributed"}[extra]
    return f"run `pip install '.[{extra}]'` in your clone of Cadenza, or `pip install {package}`"
