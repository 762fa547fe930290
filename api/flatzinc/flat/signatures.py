"""Checks the arguments of a call against a signature, which has a letter for each.

x: an integer or a variable; b: a Boolean; i: a fixed value; s: a set; a capital: an array of those.
"""

from __future__ import annotations

from typing import Any

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.forms import ONE, ZERO, Form
from cadenza.flatzinc.reading.parser import NO_FLOATS
from cadenza.flatzinc.reading.program import IntSet

WORDS = {
    "x": "an integer", "b": "a Boolean", "i": "a fixed value", "s": "a set",
    "X": "an array of integers", "B": "an array of Booleans", "I": "an array of fixed values",
}  # fmt: skip


class Mismatch(Exception):
    """The cause for which a call is refused."""


def converted(flat: FlatModel, signature: str, arguments: list[Any]) -> list[Any]:
    """Integers and Booleans come as forms, unless they must be fixed."""
    if len(arguments) != len(signature):
        raise Mismatch(f"it takes {len(signature)} arguments, not {len(arguments)}")
    done: list[Any] = []
    for letter, argument in zip(signature, arguments, strict=True):
        try:
            if letter.islower():
                done += array(flat, letter, [argument])
            elif type(argument) is list:
                done.append(array(flat, letter.lower(), argument))
            else:
                raise TypeError
        except TypeError:
            raise Mismatch(f"argument {len(done) + 1} must be {WORDS[letter]}") from None
    return done


def array(flat: FlatModel, letter: str, values: list[Any]) -> list[Any]:
    done: list[Any] = []
    for value in values:
        if type(value) is Form:
            var = value.terms[0][0]
            if letter == "x" or (letter == "b" and flat.low[var] >= 0 and flat.high[var] <= 1):
                done.append(value)
                continue
        elif isinstance(value, int):
            if letter in "xi":
                done.append(int(value) if letter == "i" else Form((), int(value)))
                continue
            if letter == "b" and 0 <= value <= 1:
                done.append(ONE if value else ZERO)
                continue
        elif isinstance(value, IntSet) and letter == "s":
            done.append(value.ranges)
            continue
        raise Mismatch(NO_FLOATS) if isinstance(value, float) else TypeError
    return done


def same_length(*arrays: list[Any]) -> None:
    if len(set(map(len, arrays))) > 1:
        raise Mismatch(f"its arrays differ in length: {', '.join(str(len(a)) for a in arrays)}")
