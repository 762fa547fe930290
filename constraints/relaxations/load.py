"""What a task asks of a resource, or of a pool of them, whichever way it is done."""

from collections.abc import Sequence
from typing import NamedTuple

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.literals import TRUE


class Load(NamedTuple):
    """If `presence` holds, it takes `energy` times `factor` from `start` to `length` after `end`.

    `length` is working time, and `presence` implies that both variables are present.
    """

    start: int
    end: int
    length: int
    energy: int
    presence: int = TRUE
    factor: int = TRUE  # a variable that is not negative; TRUE is the constant 1


class Share(NamedTuple):
    """A load that holds up a term of the objective.

    The term is at least `tail` more than the mean of the times at which the energy is taken.
    """

    term: int
    start: int
    energy: int
    tail: float
    presence: int = TRUE


class Supply(NamedTuple):
    """It gives `capacity` in each working period of `clock`."""

    capacity: int
    clock: WorkingTime | None
    shares: Sequence[Share]


class Row(NamedTuple):
    """The amounts of the flags that hold, plus the weighted variables, are at most `limit`."""

    amounts: dict[int, int]
    terms: Sequence[tuple[int, int]]  # a positive weight and a signed variable that is not optional
    limit: int
