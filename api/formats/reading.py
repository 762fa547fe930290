"""What every reader returns."""

from collections.abc import Sequence
from typing import NamedTuple

from cadenza.model.data import ModelData


class Reading(NamedTuple):
    model: ModelData
    notices: Sequence[str] = ()
    objectives: Sequence[str] = ()  # the names of a shop's; none if it was not read from tables
    day_first: bool | None = None  # how its dates are written, if that is known
