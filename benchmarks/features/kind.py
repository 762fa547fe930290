"""What each kind of model gives to the race."""

from typing import NamedTuple, Protocol

from ortools.sat.python import cp_model as cp

from cadenza import Model, Task


class Slot(NamedTuple):
    start: int
    mode: int = 0


class Peer(NamedTuple):
    """A CP-SAT model, with enough of a hint to fix one schedule."""

    model: cp.CpModel
    objectives: list[cp.LinearExprT]  # in order of importance


class Kind(Protocol):
    def cadenza(self) -> tuple[Model, list[Task]]: ...

    def cpsat(self, hint: list[Slot]) -> Peer: ...

    def by_rule(self) -> list[Slot]:
        """A planner's schedule, from which CP-SAT starts."""


def tardiness(model: cp.CpModel, end: cp.LinearExprT, due: int, horizon: int) -> cp.IntVar:
    late = model.new_int_var(0, horizon, "")
    model.add_max_equality(late, [0, end - due])
    return late


def start_at(model: cp.CpModel, earliest: int, latest: int, hinted: int) -> cp.IntVar:
    start = model.new_int_var(earliest, latest, "")
    model.add_hint(start, hinted)
    return start


def flag(model: cp.CpModel, hinted: bool) -> cp.IntVar:
    made = model.new_bool_var("")
    model.add_hint(made, hinted)
    return made
