"""The variables of a flat model as expressions in model data."""

from __future__ import annotations

from cadenza.errors import ModelError
from cadenza.flatzinc.flat.model import FlatModel, Literal
from cadenza.flatzinc.flat.rules import AT_MOST, EQUAL, UNEQUAL
from cadenza.flatzinc.forms import Form, variable
from cadenza.flatzinc.recovery.choices import Choice, Choices
from cadenza.limits import MAX_VALUE
from cadenza.model import variables
from cadenza.model.constraints import LinearConstraint, add_holds, post
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, Linear, linear, merged
from cadenza.model.tasks import TaskData
from cadenza.model.variables import (
    BoolVarData,
    IntVarData,
    Negated,
    VariableData,
    add_bool_var,
    add_int_var,
)

LISTED_VALUES = 10_000  # a larger domain gets a rule for each gap
SOURCE = "a constraint of the FlatZinc model"


class Mapping:
    def __init__(self, flat: FlatModel, choices: Choices) -> None:
        self.flat, self.choices, self.data = flat, choices, ModelData()
        self.forms: dict[int, Linear] = {}  # by variable, except those of choices
        self.flags: dict[Choice, tuple[BoolVarData, ...]] = {}  # by option
        self.varying: dict[VariableData, Choice | None] = {}  # starts, where the duration varies
        self.literals: dict[Literal, variables.Literal] = {}
        self.copies: list[tuple[Form, Linear]] = []  # to be made equal once all is mapped

    def __contains__(self, var: object) -> bool:
        return var in self.forms or var in self.choices.of

    def knows(self, form: Form) -> bool:
        return all(var in self for var, _ in form.terms)

    def lower(self, form: Form) -> Linear:
        """A start plus the task's duration comes as its end."""
        if not form.terms and abs(form.constant) <= MAX_VALUE:
            return Linear((), form.constant)
        terms: dict[VariableData, int] = {}
        by_option: dict[Choice, list[int]] = {}
        total = form.constant
        for var, factor in form.terms:
            if (known := self.forms.get(var)) is not None:
                total += factor * known.constant
                for own, weight in known.terms:
                    terms[own] = terms.get(own, 0) + factor * weight
            else:
                choice = self.choices.of[var]
                sums = by_option.setdefault(choice, [0] * len(choice.options))
                for option, values in enumerate(choice.options):
                    sums[option] += factor * values[var]
        for start in [own for own in terms if own in self.varying] if self.varying else ():
            assert start.task is not None
            self.to_end(start.task, terms, by_option)
        for choice, sums in by_option.items():
            total += (least := min(sums))
            terms |= {flag: n - least for flag, n in zip(self.flags[choice], sums, strict=True)}
        if abs(total) > 1000 * MAX_VALUE:
            raise ModelError(f"a constant of {total:_} is more than the solver can hold")
        return merged(terms.items(), total)

    def to_end(
        self, task: TaskData, terms: dict[VariableData, int], by_option: dict[Choice, list[int]]
    ) -> None:
        factor, choice = terms[task.start], self.varying[task.start]
        duration = task.modes[0].duration
        if isinstance(duration, IntVarData) and terms.get(duration) == factor:
            del terms[duration]
            terms[task.end] = terms.pop(task.start)
        elif choice in by_option:
            assert choice is not None
            lengths = [mode.duration for mode in task.modes if isinstance(mode.duration, int)]
            rest = [n - factor * own for n, own in zip(by_option[choice], lengths, strict=True)]
            if len(set(rest)) == 1:
                by_option[choice] = rest
                terms[task.end] = terms.pop(task.start)

    def literal(self, literal: Literal) -> variables.Literal:
        if literal not in self.literals:
            form = self.lower(self.flat.boolean(literal))
            var, factor = form.terms[0] if len(form.terms) == 1 else (None, 0)
            if isinstance(var, BoolVarData) and (factor, form.constant) in ((1, 0), (-1, 1)):
                made = var if factor > 0 else Negated(var)
            else:
                made = add_holds(self.data, Compared(form, ">=", 1))
            self.literals[literal] = made
            self.literals[literal[0], 1 - literal[1]] = opposite(made)
        return self.literals[literal]

    def declare(self, var: int, as_integer: bool = False) -> None:
        flat, low, high = self.flat, self.flat.low[var], self.flat.high[var]
        if high - low == 1 and not as_integer:
            self.forms[var] = linear(add_bool_var(self.data))
            self.forms[var].constant = low
        elif var in flat.gaps and flat.size(var) <= LISTED_VALUES:
            self.forms[var] = linear(add_int_var(self.data, values=flat.values(var)))
        else:
            self.forms[var] = linear(add_int_var(self.data, low, high))
            self.keep_out_of_gaps(var)

    def keep_out_of_gaps(self, var: int) -> None:
        form = variable(var)
        for first, last in self.flat.gaps.get(var, ()):
            if first == last:
                self.require(UNEQUAL, self.lower(form.plus(-first)))
            else:
                reached = add_holds(self.data, Compared(self.lower(form), ">=", first))
                self.require(AT_MOST, self.lower(form.negated().plus(last)), reached)

    def integer(self, form: Form) -> int | IntVarData:
        """For a duration, an amount or a capacity."""
        if not form.terms:
            return form.constant
        var, factor = form.terms[0]
        if form == variable(var):
            if var not in self:
                self.declare(var, as_integer=True)
            known = self.lower(form) if var in self.forms else None
            if known and isinstance(own := known.terms[0][0], IntVarData) and not known.constant:
                return own
        low, high = self.flat.extent(form)
        if len(form.terms) == 1 and high - low == abs(factor):
            made = add_int_var(self.data, values=(low, high))
        else:
            made = add_int_var(self.data, low, high)
        self.copies.append((form, linear(made)))
        return made

    def require(self, kind: str, form: Linear, *only_if: variables.Literal) -> None:
        post(self.data, LinearConstraint(form, kind, SOURCE), only_if)

    def equate(self, one: Linear, other: Linear) -> None:
        self.require(EQUAL, Compared(one, "==", other).normal()[0])


def opposite(literal: variables.Literal) -> variables.Literal:
    return literal.var if isinstance(literal, Negated) else Negated(literal)


def shifted(form: Linear, factor: int, offset: int) -> Linear:
    """`factor * form + offset`."""
    terms = tuple([(var, factor * own) for var, own in form.terms])
    return Linear(terms, factor * form.constant + offset)
