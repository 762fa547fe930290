"""Each FlatZinc predicate as rules."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, reduce
from typing import Any

from cadenza.flatzinc.flat import arithmetic, scheduling
from cadenza.flatzinc.flat.model import FlatModel, Unsatisfiable, gaps_in
from cadenza.flatzinc.flat.rules import ALL_DIFFERENT, AT_MOST, EQUAL, TABLE, UNEQUAL, Rule
from cadenza.flatzinc.flat.signatures import Mismatch, converted
from cadenza.flatzinc.forms import ZERO, Form, Ranges, summed, weighted
from cadenza.flatzinc.reading.parser import NO_FLOATS, NO_SETS
from cadenza.flatzinc.reading.program import Program
from cadenza.formats.errors import quoted

Test = tuple[str, Form]  # `form op 0`
Predicate = tuple[str, Callable[..., Any]]  # with its signature: see `signatures`


def dot(factors: list[int], forms: list[Form], total: Form) -> Form:
    if len(factors) != len(forms):
        raise Mismatch(f"it has {len(factors)} coefficients for {len(forms)} variables")
    return weighted([*zip(forms, factors, strict=True), (total, -1)])


def any_of(true: list[Form], false: list[Form]) -> Test:
    parts = [(form, -1) for form in true] + [(form, 1) for form in false]
    return AT_MOST, weighted(parts, 1 - len(false))


def all_of(booleans: list[Form]) -> Test:
    return AT_MOST, summed(booleans).times(-1).plus(len(booleans))


def odd(flat: FlatModel, booleans: list[Form]) -> Test:
    parity = reduce(lambda a, b: flat.holds(UNEQUAL, a.minus(b)), booleans[1:], ZERO)
    return UNEQUAL, parity.minus(booleans[0] if booleans else ZERO)


def member(flat: FlatModel, x: Form, ranges: Ranges) -> Test:
    def within(low: int, high: int) -> Form:
        if low == high:
            return flat.holds(EQUAL, x.plus(-low))
        sides = x.plus(-high), x.times(-1).plus(low)
        return flat.holds(*all_of([flat.holds(AT_MOST, side) for side in sides]))

    return any_of([within(low, high) for low, high in ranges], [])


def set_in(flat: FlatModel, x: Form, ranges: Ranges) -> None:
    if not ranges:
        raise Unsatisfiable
    flat.confine(x, ranges[0][0], ranges[-1][1], gaps_in(ranges))


def table(flat: FlatModel, items: list[Form], cells: list[int]) -> None:
    width = len(items)
    if len(cells) % width if width else cells:
        raise Mismatch(f"its {len(cells)} values do not fill rows of {width}")
    if width:
        rows = [tuple(cells[first : first + width]) for first in range(0, len(cells), width)]
        flat.rules.append(Rule(TABLE, items, None, list(dict.fromkeys(rows))))


RELATIONS: dict[str, Callable[[Form], Test]] = {
    "eq": lambda difference: (EQUAL, difference),
    "ne": lambda difference: (UNEQUAL, difference),
    "le": lambda difference: (AT_MOST, difference),
    "lt": lambda difference: (AT_MOST, difference.plus(1)),
    "ge": lambda difference: (AT_MOST, difference.times(-1)),
    "gt": lambda difference: (AT_MOST, difference.negated()),
}

# These also come with `_reif` or a last Boolean that says whether they hold, and with `_imp`.
TESTS: dict[str, Predicate] = {
    "bool_and": ("bb", lambda _, a, b: all_of([a, b])),
    "bool_or": ("bb", lambda _, a, b: any_of([a, b], [])),
    "bool_xor": ("bb", lambda _, a, b: (UNEQUAL, a.minus(b))),
    "bool_not": ("bb", lambda _, a, b: (UNEQUAL, a.minus(b))),
    "bool_clause": ("BB", lambda _, true, false: any_of(true, false)),
    "array_bool_and": ("B", lambda _, booleans: all_of(booleans)),
    "array_bool_or": ("B", lambda _, booleans: any_of(booleans, [])),
    "array_bool_xor": ("B", odd),
    "set_in": ("xs", member),
}
for word, relation in RELATIONS.items():
    for prefix, x in ("int", "x"), ("bool", "b"):
        TESTS[f"{prefix}_{word}"] = x + x, lambda _, a, b, test=relation: test(a.minus(b))
        TESTS[f"{prefix}_lin_{word}"] = (
            f"I{x.upper()}x",
            lambda _, *parts, test=relation: test(dot(*parts)),
        )

OTHERS: dict[str, Predicate] = {
    "bool2int": ("bx", FlatModel.equate),
    "set_in": ("xs", set_in),
    "int_plus": ("xxx", lambda flat, a, b, c: flat.equate(summed([a, b]), c)),
    "int_times": ("xxx", arithmetic.product),
    "int_div": ("xxx", lambda flat, a, b, c: flat.equate(arithmetic.divide(flat, a, b)[0], c)),
    "int_mod": ("xxx", lambda flat, a, b, c: flat.equate(arithmetic.divide(flat, a, b)[1], c)),
    "int_pow": ("xxx", arithmetic.power),
    "int_pow_fixed": ("xxx", arithmetic.power),
    "int_abs": ("xx", arithmetic.absolute),
    "int_max": ("xxx", lambda flat, a, b, c: arithmetic.maximum(flat, c, [a, b])),
    "int_min": ("xxx", lambda flat, a, b, c: arithmetic.minimum(flat, c, [a, b])),
    "array_int_maximum": ("xX", arithmetic.maximum),
    "array_int_minimum": ("xX", arithmetic.minimum),
    "array_int_element": ("xXx", arithmetic.element),
    "array_var_int_element": ("xXx", arithmetic.element),
    "array_bool_element": ("xBb", arithmetic.element),
    "array_var_bool_element": ("xBb", arithmetic.element),
    "fzn_all_different_int": ("X", lambda flat, xs: flat.rules.append(Rule(ALL_DIFFERENT, xs))),
    "fzn_table_int": ("XI", table),
    "fzn_table_bool": ("BI", table),
    "fzn_cumulative": ("XXXx", scheduling.cumulative),
    "fzn_disjunctive": ("XX", scheduling.disjunctive),
    "fzn_disjunctive_strict": ("XX", scheduling.disjunctive_strict),
    "cadenza_cumulative_opt": ("XXXxB", scheduling.cumulative),
    "cadenza_disjunctive_opt": ("XXB", scheduling.disjunctive),
    "cadenza_disjunctive_strict_opt": ("XXB", scheduling.disjunctive_strict),
    "cadenza_cumulative_calendar": ("XXXxiIIi", scheduling.cumulative_calendar),
    "cadenza_alternative": ("xxbXXB", scheduling.alternative),
    "cadenza_span": ("xxbXXB", scheduling.span),
}


@cache
def predicate(name: str, count: int) -> Predicate:
    """What adds the rules for a call with so many arguments."""
    if name in OTHERS:
        return OTHERS[name]
    stem = name.removesuffix("_reif").removesuffix("_imp")
    if stem not in TESTS:
        if "float" in name:
            raise Mismatch(NO_FLOATS)
        raise Mismatch(NO_SETS if name.startswith("set_") else "Cadenza has no such predicate")
    signature, test = TESTS[stem]

    def required(flat: FlatModel, *arguments: Any) -> None:
        flat.require(*test(flat, *arguments))

    def reified(flat: FlatModel, *arguments: Any) -> None:
        kind, form = test(flat, *arguments[:-1])
        flat.rules.append(Rule(kind, [form], arguments[-1]))

    def implied(flat: FlatModel, *arguments: Any) -> None:
        kind, form = test(flat, *arguments[:-1])
        flat.require(kind, form, [arguments[-1].negated()])

    if name.endswith("_imp"):
        return signature + "b", implied
    if name != stem or (count > len(signature) and stem.endswith(("_and", "_or", "_xor"))):
        return signature + "b", reified
    return signature, required


def flatten(program: Program) -> FlatModel:
    """Raises FormatError for a call that is wrong, even if the model has no solution."""
    is_refuted = not all(program.domains)
    flat = FlatModel([domain or ((0, 1),) for domain in program.domains])
    for name, arguments, offset in program.constraints:
        try:
            signature, add = predicate(name, len(arguments))
            add(flat, *converted(flat, signature, arguments))
        except Mismatch as error:
            raise program.error(f"{quoted(name)}: {error}", offset) from None
        except Unsatisfiable:
            is_refuted = True
    if is_refuted:
        raise Unsatisfiable
    if program.objective is not None:
        flat.cost = program.objective.times(-1 if program.maximize else 1)
    return flat
