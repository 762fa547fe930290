"""Why a model has no schedule."""

from collections.abc import Iterable

from cadenza.errors import printable
from cadenza.handles.constraints import Constraint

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
        text = "\n  ".join(
            ["These rules cannot all hold:", *(printable(rule.name) for rule in self)]
        )
        return text if self.minimal else f"{text}\n{NOT_MINIMAL}"

    def __repr__(self) -> str:
        doubt = "" if self.minimal else ", not proved minimal"
        return f"<Conflict{doubt}: {[rule.name for rule in self]}>"
