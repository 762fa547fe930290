"""The integer functions of FlatZinc as rules."""

from __future__ import annotations

from cadenza.flatzinc.flat.model import FlatModel, Unsatisfiable
from cadenza.flatzinc.flat.rules import AT_MOST, ELEMENT, MAX, POWER, PRODUCT, UNEQUAL, Rule
from cadenza.flatzinc.forms import FAR, ONE, ZERO, Form, summed

BITS = FAR.bit_length()


def maximum(flat: FlatModel, target: Form, items: list[Form]) -> None:
    if not items:
        raise Unsatisfiable
    flat.rules.append(Rule(MAX, items, target))


def minimum(flat: FlatModel, target: Form, items: list[Form]) -> None:
    maximum(flat, target.times(-1), [item.times(-1) for item in items])


def absolute(flat: FlatModel, x: Form, target: Form) -> None:
    flat.confine(target, 0, FAR)
    maximum(flat, target, [x, x.times(-1)])


def product(flat: FlatModel, a: Form, b: Form, target: Form) -> None:
    flat.rules.append(Rule(PRODUCT, [a, b], target))


def element(flat: FlatModel, index: Form, items: list[Form], target: Form) -> None:
    flat.confine(index, 1, len(items))
    flat.rules.append(Rule(ELEMENT, [index.plus(-1), *items], target))


def divide(flat: FlatModel, a: Form, b: Form) -> tuple[Form, Form]:
    """The quotient, rounded towards 0, and the remainder, which has the sign of `a`."""
    if (a, b) in flat.divisions:
        return flat.divisions[a, b]
    (low, high), (least, most) = flat.extent(a), flat.extent(b)
    smallest, largest = max(1, least, -most), max(1, -least, most)
    size = max(-low, high) // smallest
    quotient = flat.new(0 if low >= 0 and least >= 0 else -size, size)
    rest = flat.new(max(min(low, 0), 1 - largest), min(max(high, 0), largest - 1))
    flat.require(UNEQUAL, b)
    if least == most:
        flat.equate(a, summed([quotient.times(least), rest]))
    else:
        multiple = flat.new(min(low, 0), max(high, 0))
        product(flat, b, quotient, multiple)
        flat.equate(a, summed([multiple, rest]))
        magnitude = b if least >= 0 else flat.function(MAX, [b, b.times(-1)])
        for side in (rest, rest.times(-1)):
            flat.require(AT_MOST, side.minus(magnitude).plus(1))
    for sign in (1, -1) if low < 0 < high else ():
        flat.require(AT_MOST, rest.times(sign), [flat.holds(AT_MOST, a.times(sign).negated())])
    flat.divisions[a, b] = quotient, rest
    return quotient, rest


def power(flat: FlatModel, base: Form, exponent: Form, target: Form) -> None:
    """A small fixed exponent gives products. Any other becomes a table once all has bounds."""
    if exponent == ZERO:
        flat.equate(target, ONE)
        return
    if exponent.terms or not 0 < exponent.constant < BITS:
        flat.rules.append(Rule(POWER, [base, exponent], target))
        return
    size, partial = max(map(abs, flat.extent(target))), base
    if size < FAR >> 1:
        root = int(size ** (1 / exponent.constant) * (1 + 1e-9)) + 1
        flat.confine(base, -root, root)
    for _ in range(exponent.constant - 1):
        partial, before = flat.new(-size, size), partial
        product(flat, before, base, partial)
    flat.equate(target, partial)


def raised(base: int, exponent: int) -> int | None:
    """As MiniZinc has it: 1 div base ** -exponent if that is negative. At most FAR in size."""
    if abs(base) == 1:
        return base if exponent % 2 else 1
    if exponent < 0:
        return 0 if base else None
    capped = min(exponent, BITS + (exponent - BITS) % 2)
    return max(-FAR, min(int(base**capped), FAR))
