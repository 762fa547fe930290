"""A model's rules in the user's words, and a list of them that cannot all hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from cadenza.data import ModelData
from cadenza.errors import ModelError
from cadenza.posted import Constraint
from cadenza.resources import Resource
from cadenza.translate import relaxation as kinds

NOT_MINIMAL = "The search was cut short, so some of them may not be needed."


class Conflict(list[Constraint]):
    """Rules that cannot all hold, each with a `name`; none if the model has a schedule.

    If `minimal`, it is proved that the others can hold once any one of them is dropped.
    """

    def __init__(self, rules: Iterable[Constraint], minimal: bool) -> None:
        super().__init__(rules)
        self.minimal = minimal

    def __str__(self) -> str:
        if not self:
            return "There is no conflict: the model has a schedule."
        text = "\n  ".join(["These rules cannot all hold:", *(rule.name for rule in self)])
        return text if self.minimal else f"{text}\n{NOT_MINIMAL}"

    def __repr__(self) -> str:
        doubt = "" if self.minimal else ", not proved minimal"
        return f"<Conflict{doubt}: {[rule.name for rule in self]}>"


class Limit(Constraint):
    """A rule that was given as an argument of a model, task, resource or reservoir."""

    __slots__ = ("key",)

    def __init__(self, kind: str, subject: object, words: str) -> None:
        super().__init__()
        self.key, self._name = (kind, subject), words


def limits_of(data: ModelData) -> Iterator[Limit]:
    def time(value: int) -> str:
        if data.timeline is not None:
            with suppress(ModelError):  # past the year 9999
                return f"{value} ({data.timeline.to_datetime(value):%Y-%m-%d %H:%M})"
        return str(value)

    if data.horizon is not None:
        yield Limit(kinds.HORIZON, None, f"every task ends by the horizon {time(data.horizon)}")
    for resource in data.resources:
        yield Limit(kinds.CAPACITY, resource, f"{resource.name} has capacity {_capacity(resource)}")
        if resource in data.setups:
            yield Limit(kinds.SETUPS, resource, f"{resource.name} needs its setup times")
    for stock in data.reservoirs:
        for kind, level in (kinds.MINIMUM, stock.minimum), (kinds.MAXIMUM, stock.maximum):
            if level is not None:
                yield Limit(kind, stock, f"{stock.name} keeps to its {kind} level {level}")
    for task in data.tasks:
        if task.release:
            words = f"{task.name} waits for its release {time(task.release)}"
            yield Limit(kinds.RELEASE, task, words)
        if task.deadline is not None:
            words = f"{task.name} ends by its deadline {time(task.deadline)}"
            yield Limit(kinds.DEADLINE, task, words)


def _capacity(resource: Resource) -> str:
    (_, first), *later = resource.steps
    steps = [f"{level} from {time}" for time, level in later[:4]] + ["..."] * (len(later) > 4)
    return ", then ".join([str(first), *steps])
