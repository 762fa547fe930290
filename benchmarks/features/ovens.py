"""Parts are shaped on a press, then baked with their family in one of three ovens.

CP-SAT gets a row of possible batches for each family, and puts each part into one of them.
"""

from itertools import pairwise
from random import Random
from typing import NamedTuple

from ortools.sat.python import cp_model as cp

from cadenza import Mode, Model, Task

from .kind import Peer, Slot, flag, start_at, tardiness

OVENS, CAPACITY, FAMILIES = 3, 12, 6
SPARE_BATCHES = 3  # for each family, beyond those of the hint


class Part(NamedTuple):
    release: int
    shaping: int
    family: int
    size: int
    due: int
    weight: int


class Ovens:
    def __init__(self, rng: Random, size: int) -> None:
        self.baking = [rng.randint(90, 240) for _ in range(FAMILIES)]
        self.parts = []
        for _ in range(size // 2):
            release, family = rng.randint(0, 6 * size), rng.randrange(FAMILIES)
            due = release + self.baking[family] + rng.randint(30, 2 * size)
            self.parts.append(
                Part(release, rng.randint(5, 20), family, rng.randint(1, 6), due, rng.randint(1, 5))
            )
        self.horizon = 6 * size + sum(20 + self.baking[part.family] for part in self.parts)

    def cadenza(self) -> tuple[Model, list[Task]]:
        m = Model()
        press = m.resource("press")
        ovens = [m.resource(f"oven {k}", CAPACITY, batch=True) for k in range(OVENS)]
        for k, part in enumerate(self.parts):
            shape = m.task(f"shape {k}", part.shaping, {press: 1}, release=part.release)
            modes = [Mode(self.baking[part.family], {oven: part.size}) for oven in ovens]
            bake = m.task(
                f"bake {k}", modes=modes, family=str(part.family), due=part.due, weight=part.weight
            )
            m.add(shape.end <= bake.start)
        m.minimize(m.total_tardiness())
        return m, list(m.tasks)

    def cpsat(self, hint: list[Slot]) -> Peer:
        model, pressed, baked, costs = cp.CpModel(), [], [], []
        for family, minutes in enumerate(self.baking):
            own = [k for k, part in enumerate(self.parts) if part.family == family]
            slots = sorted({hint[2 * k + 1] for k in own})
            times = [slot.start for slot in slots] + [self.horizon] * SPARE_BATCHES
            starts = [start_at(model, 0, self.horizon, time) for time in times]
            used = [flag(model, place < len(slots)) for place in range(len(times))]
            for start, present in zip(starts, used, strict=True):
                baked.append(
                    model.new_optional_fixed_size_interval_var(start, minutes, present, "")
                )
            for earlier, later in pairwise(starts):
                model.add(earlier <= later)
            loads: list[list[cp.LinearExprT]] = [[] for _ in times]
            for k in own:
                part, place = self.parts[k], slots.index(hint[2 * k + 1])
                shape = start_at(model, part.release, self.horizon, hint[2 * k].start)
                bake = start_at(model, part.release, self.horizon, times[place])
                pressed.append(model.new_fixed_size_interval_var(shape, part.shaping, ""))
                model.add(shape + part.shaping <= bake)
                chosen = [flag(model, other == place) for other in range(len(times))]
                model.add_exactly_one(chosen)
                for inside, start, load in zip(chosen, starts, loads, strict=True):
                    model.add(bake == start).only_enforce_if(inside)
                    load.append(part.size * inside)
                costs.append(
                    part.weight * tardiness(model, bake + minutes, part.due, 2 * self.horizon)
                )
            for load, present in zip(loads, used, strict=True):
                model.add(sum(load) <= CAPACITY * present)
        model.add_no_overlap(pressed)
        model.add_cumulative(baked, [1] * len(baked), OVENS)  # the ovens are alike
        return Peer(model, [sum(costs)])

    def by_rule(self) -> list[Slot]:
        """The press takes the parts as they come. A free oven takes the earliest due, with kin."""
        slots, ready, time = [Slot(0)] * (2 * len(self.parts)), {}, 0
        for k, part in sorted(enumerate(self.parts), key=lambda pair: pair[1].release):
            slots[2 * k] = Slot(max(time, part.release))
            time = ready[k] = slots[2 * k].start + part.shaping
        free = [0] * OVENS
        while ready:
            oven = free.index(min(free))
            now = max(free[oven], min(ready.values()))
            queue = sorted((k for k in ready if ready[k] <= now), key=lambda k: self.parts[k].due)
            family, room = self.parts[queue[0]].family, CAPACITY
            for k in queue:
                if self.parts[k].family == family and self.parts[k].size <= room:
                    room -= self.parts[k].size
                    slots[2 * k + 1] = Slot(now, oven)
                    del ready[k]
            free[oven] = now + self.baking[family]
        return slots
