"""A model with some of its rules waived. It shares the model's variables, and changes nothing."""

from __future__ import annotations

from collections.abc import Iterable, Set

from cadenza.model.constraints import ConstraintData
from cadenza.model.data import ModelData
from cadenza.model.snapshot import Snapshot

# A limit that is not a posted constraint is known by one of these, paired with what it limits.
HORIZON, RELEASE, DEADLINE = "horizon", "release", "deadline"
CAPACITY, SETUPS, MINIMUM, MAXIMUM = "capacity", "setups", "minimum", "maximum"
BATCH, STATE = "batch", "state"
EXISTENCE = "existence"  # waived for a task that no rule is left on, which then costs nothing

Key = tuple[str, object]


class Relaxation(Snapshot):
    """It keeps only `constraints`, and has no objective."""

    def __init__(
        self, original: ModelData, constraints: Iterable[ConstraintData], waived: Set[Key]
    ) -> None:
        super().__init__(original)
        self.waived = waived
        self.constraints, self.objective = list(constraints), None
        self.setups = {r: times for r, times in self.setups.items() if (SETUPS, r) not in waived}
        if (HORIZON, None) in waived:
            self.horizon = None
