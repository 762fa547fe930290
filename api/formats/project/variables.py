"""Declared variables, and the amounts that may name one, to and from a project file."""

from typing import Any

from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.project.entries import Entry, one_key, signed_at, signed_numbers
from cadenza.model.data import ModelData
from cadenza.model.variables import BoolVarData, IntVarData, add_bool_var, add_int_var

VARIABLE = frozenset({"name", "low", "high", "values", "boolean"})


def read_variable(model: ModelData, value: Any) -> None:
    entry = js.record(value, VARIABLE, "name")
    name = js.new_name(entry["name"], model.variable_named)
    low, high = signed_at(entry, "low"), signed_at(entry, "high")
    if (low is None) != (high is None):
        raise FormatError("'low' and 'high' go together")
    kind = one_key(entry, "low", "values", "boolean")
    if kind == "low":
        add_int_var(model, low, high, name)
    elif kind == "values":
        add_int_var(model, name=name, values=signed_numbers(entry[kind], "'values'"))
    elif entry[kind] is True:
        add_bool_var(model, name)
    else:
        raise js.mismatch(entry[kind], "'boolean'", "true")


def variable_entry(var: IntVarData | BoolVarData) -> Entry:
    if isinstance(var, BoolVarData):
        return {"name": var.name, "boolean": True}
    domain = {"low": var.low, "high": var.high} if var.values is None else {"values": var.values}
    return {"name": var.name, **domain}


def amount_of(model: ModelData, value: Any, place: str) -> int | IntVarData:
    """A number, or the name of an integer variable."""
    if not isinstance(value, str) or not model.variable_named:
        return js.integer(value, place)
    var = js.lookup(value, place, "variable", model.variable_named)
    if not isinstance(var, IntVarData):
        raise FormatError(f"{place} must be an integer variable, but {quoted(value)} is boolean")
    return var


def amount_entry(amount: int | IntVarData) -> int | str:
    return amount if isinstance(amount, int) else amount.name
