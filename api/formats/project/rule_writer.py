"""Writing a model's constraints, each in the plainest words that the project file has for it."""

from collections.abc import Callable

from cadenza.errors import ModelError
from cadenza.formats.errors import quoted
from cadenza.formats.project.entries import (
    Entry,
    given,
    refusal,
)
from cadenza.formats.project.expression_writer import ExpressionWriter
from cadenza.limits import MAX_VALUE
from cadenza.model.constraints import (
    AllDifferent,
    Allowed,
    AtLeast,
    ConstraintData,
    Lag,
    LinearConstraint,
    LiteralConstraint,
    SameOrder,
)
from cadenza.model.data import ModelData
from cadenza.model.definitions import End, InMode, Present, Start
from cadenza.model.linear import Compared, Linear
from cadenza.model.tasks import TaskData, shared_calendar
from cadenza.time.calendars import Calendar


class RuleWriter:
    def __init__(
        self,
        data: ModelData,
        expressions: ExpressionWriter,
        calendar_name: Callable[[Calendar], str],
    ) -> None:
        self._data, self._expressions, self._calendar_name = data, expressions, calendar_name
        self._lag_calendars: dict[Calendar, Entry] = {}
        self.budgets: dict[str, Entry] = {}
        self.spends: dict[tuple[TaskData, int], dict[str, int]] = {}  # by task and mode
        self.precedences: list[Entry] = []
        self.lags: list[Entry] = []
        self.same_orders: list[Entry] = []
        self.constraints: list[Entry] = []
        for constraint in data.constraints:
            self._constraint(constraint)

    def _constraint(self, constraint: ConstraintData) -> None:
        if isinstance(constraint, Lag):
            entry = _link(constraint.first, constraint.second, constraint)
            entry |= given(lag=constraint.at_least, max_lag=constraint.at_most)
            self.lags.append(
                entry | self._lag_calendar(constraint.calendar) | self._only_if(constraint)
            )
        elif isinstance(constraint, SameOrder):
            jobs = [[task.name for task in row] for row in constraint.rows]
            self.same_orders.append(given(name=constraint.given_name, jobs=jobs))
        elif constraint.only_if or not self._budget_or_arc(constraint):
            entry = given(name=constraint.given_name) | self._general(constraint)
            self.constraints.append(entry | self._only_if(constraint))

    def _only_if(self, constraint: ConstraintData) -> Entry:
        return given(only_if=self._expressions.expressions(constraint.only_if) or None)

    def _general(self, rule: ConstraintData) -> Entry:
        expressions = self._expressions
        match rule:
            case LiteralConstraint():
                return {"require": expressions.expression(rule.literal)}
            case LinearConstraint(source=Compared() as comparison):
                return {"require": expressions.comparison(comparison)}
            case LinearConstraint(source=None):
                early, (late, _) = rule.form.terms
                comparison = Compared(Linear((early,), rule.form.constant), "<=", late)
                return {"require": expressions.comparison(comparison)}
            case LinearConstraint():  # its words, such as "exactly_one(...)", become its name
                comparison = Compared(Linear(rule.form.terms, 0), rule.op, -rule.form.constant)
                return {"name": rule.name, "require": expressions.comparison(comparison)}
            case AllDifferent():
                return {"all_different": expressions.expressions(rule.items)}
            case Allowed():
                return {"allowed": expressions.expressions(rule.items), "rows": rule.rows}
            case AtLeast():
                place = {"resource": rule.resource.name, "start": rule.start, "end": rule.end}
                return {"at_least": rule.amount} | place
        raise refusal(f"the plug-in {quoted(rule.name)}, since that is Python code")

    def _budget_or_arc(self, constraint: ConstraintData) -> bool:
        if isinstance(constraint, LiteralConstraint):
            form, op = Compared(constraint.literal, ">=", 1).normal()
        elif isinstance(constraint, LinearConstraint):
            form, op = constraint.form, constraint.op
        else:
            return False
        fits = op != "!=" and abs(form.constant) <= MAX_VALUE
        return fits and (self._budget(form, op, constraint) or self._arc(form, op, constraint))

    def _arc(self, form: Linear, op: str, constraint: ConstraintData) -> bool:
        """Write `start or end + constant op start`, if that is what the form says."""
        sides = {factor: var.definition for var, factor in form.terms}
        early, late = sides.get(1), sides.get(-1)
        if len(form.terms) != 2 or not isinstance(late, Start):
            return False
        if isinstance(early, Start):
            limits = given(lag=form.constant, max_lag=form.constant if op == "==" else None)
            self.lags.append(_link(early.task, late.task, constraint) | limits)
            return True
        if isinstance(early, End) and op == "<=":
            gap = given(gap=form.constant or None)
            self.precedences.append(_link(early.task, late.task, constraint) | gap)
            return True
        return False

    def _budget(self, form: Linear, op: str, constraint: ConstraintData) -> bool:
        """Write a sum over the tasks' presence and modes, if that is what the form is."""
        sign = -1 if form.terms and all(factor < 0 for _, factor in form.terms) else 1
        amounts: dict[tuple[TaskData, int], int] = {}
        for var, factor in form.terms:
            meaning = var.definition
            if not isinstance(meaning, Present | InMode):
                return False
            task = meaning.task
            for mode in [meaning.mode] if isinstance(meaning, InMode) else range(len(task.modes)):
                amounts[task, mode] = amounts.get((task, mode), 0) + sign * factor
        if any(abs(amount) > MAX_VALUE for amount in amounts.values()):
            return False

        name, limit = constraint.name, -sign * form.constant
        while name in self.budgets:
            name += f" ({len(self.budgets) + 1})"
        self.budgets[name] = given(
            name=name,
            at_least=limit if op == "==" or sign < 0 else None,
            at_most=limit if op == "==" or sign > 0 else None,
        )
        for way, amount in amounts.items():
            self.spends.setdefault(way, {})[name] = amount
        return True

    def _lag_calendar(self, calendar: Calendar | None) -> Entry:
        if calendar is None:
            return {}
        if calendar not in self._lag_calendars:
            names = self._resources_with(calendar)
            self._lag_calendars[calendar] = (
                {"calendar_of": names} if names else {"calendar": self._calendar_name(calendar)}
            )
        return self._lag_calendars[calendar]

    def _resources_with(self, calendar: Calendar) -> list[str]:
        """Resources that work together exactly when the calendar does, if there are such."""
        owners = {r.calendar: r for r in reversed(self._data.resources) if r.calendar is not None}
        if calendar in owners:
            return [owners[calendar].name]
        try:
            uses = {owner: 1 for own, owner in owners.items() if own & calendar == calendar}
            return sorted(r.name for r in uses) if shared_calendar(uses) == calendar else []
        except ModelError:  # periods too different to intersect
            return []


def _link(first: TaskData, second: TaskData, constraint: ConstraintData) -> Entry:
    return given(name=constraint.given_name) | {"from": first.name, "to": second.name}
