"""What a machine needs between neighbours: changeovers by family, and setups pair by pair."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import field

from cadenza.errors import describe, keyed, text
from cadenza.model.plain import plain

if TYPE_CHECKING:
    from cadenza.model.tasks import TaskData

Key = TypeVar("Key")


@plain
class ChangeoverTable:
    """It is never changed; a resource gets a new one."""

    times: dict[tuple[str, str], int]
    default: int  # between different families that are not listed
    initial: str | None  # the family on the machine at time 0
    in_breaks: bool  # whether a changeover runs on through the resource's breaks

    def time(self, before: str | None, after: str | None) -> int:
        if before is None or after is None:
            return 0
        return self.times.get((before, after), 0 if before == after else self.default)


@plain
class Setups:
    """Where both the table and a pair ask for time between two tasks, each must fit."""

    table: ChangeoverTable | None = None
    pairs: dict[int, dict[int, int]] = field(factory=dict)  # by the indexes of the two tasks
    shared: bool = False  # with a result, so the model must change a copy

    def paired(self, first: TaskData, second: TaskData) -> int:
        row = self.pairs.get(first.index)
        return row.get(second.index, 0) if row else 0

    def copy(self) -> Setups:
        return Setups(self.table, {first: dict(row) for first, row in self.pairs.items()})

    def __len__(self) -> int:
        """How many times it lists."""
        return sum(map(len, self.pairs.values())) + (len(self.table.times) if self.table else 0)


def pair_table(
    table: Any,
    what: str,
    key: Callable[[Any], Key],
    number: Callable[[Any, str], int],
    keys: str = "families",
) -> dict[tuple[Key, Key], int]:
    """A checked copy of a dict of times or costs by (before, after)."""
    table = keyed(table)
    if not isinstance(table, Mapping):
        raise TypeError(
            f"the {what}s must be a dict like {{('black', 'white'): 45}}, not {describe(table)}"
        )
    checked = {}
    for pair, value in table.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise TypeError(
                f"each key must be two {keys}, like ('black', 'white'), not {describe(pair)}"
            )
        before, after = key(pair[0]), key(pair[1])
        checked[before, after] = number(value, f"the {what} from {before!r} to {after!r}")
    return checked


def family_name(family: object) -> str:
    return text(family, "a family")
