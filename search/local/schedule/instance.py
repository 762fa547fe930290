"""A problem's tasks and resources, laid out in flat arrays.

Modes are numbered across all tasks, and an optional task has one more, in which it is absent. A
resource that does one task, batch or state at a time is a *machine*, and a mode has a *use* of it.
Each machine has two more uses, its head and its tail, of the dummy tasks `count` and `count + 1`.
"""

from cython import longlong as i64

from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.kernel.containers import Table, Vector
from cadenza.search.local.problem import FREELY, IN_BATCHES, IN_STATES, Mode, Problem
from cadenza.search.local.schedule.arrays import filled

DENSE_KINDS = 64  # a machine with no more kinds than this has its changeovers copied to `setups`


class Instance:
    def __init__(self, problem: Problem) -> None:
        self.count = len(problem.tasks)
        self.release = Vector([task.release for task in problem.tasks])
        self.deadline = Vector([task.deadline for task in problem.tasks])
        self.horizon = max(self.deadline.to_list())
        self.changeovers: list[Changeovers | None] = []  # by machine
        self.machine_of: list[int] = []  # by resource, or -1
        self.sharing, self.capacity = Vector(), Vector()  # by machine
        for steps, changeovers, sharing in problem.resources:
            capacity = max([capacity for _, capacity in steps])
            is_machine = capacity == 1 or sharing != FREELY
            self.machine_of.append(len(self.changeovers) if is_machine else -1)
            if is_machine:
                self.add_machine(changeovers, sharing, capacity)
        self.read_same_orders(problem)
        self.read_modes(problem)
        self.read_changeovers()
        self.typical = max(1, sum(self.shortest.to_list()) // self.count)  # a duration

    def add_machine(self, changeovers: Changeovers | None, sharing: i64, capacity: i64) -> None:
        self.changeovers.append(changeovers)
        self.sharing.push(sharing)
        self.capacity.push(capacity)

    def read_same_orders(self, problem: Problem) -> None:
        """Each column runs on a machine that has nothing else to do: a real one, or a new one."""
        self.column, self.row = filled(self.count + 2, -1), filled(self.count + 2, -1)
        self.rows = Table()
        users: dict[int, int] = {}
        for task in problem.tasks if problem.same_orders else ():
            for machine in {own for mode in task.modes for own in self.machines_of(mode)}:
                users[machine] = users.get(machine, 0) + 1
        for rows in problem.same_orders:
            for column in zip(*rows, strict=True):
                modes = [mode for index in column for mode in problem.tasks[index].modes]
                shared = set.intersection(*[set(self.machines_of(mode)) for mode in modes])
                machine = min([own for own in shared if users[own] == len(column)], default=-1)
                if machine < 0:
                    machine = len(self.changeovers)
                    self.add_machine(None, FREELY, 1)
                for index in column:
                    self.column.data[index] = machine
            for row in rows:
                self.rows.add_rows(self.rows.count + 1)
                for index in row:
                    self.row.data[index] = self.rows.count - 1
                    self.rows.push(self.rows.count - 1, index)

    def machines_of(self, mode: Mode) -> list[int]:
        """Those that do one task at a time."""
        machines = [self.machine_of[use[0]] for use in mode.uses]
        return [own for own in machines if own >= 0 and self.sharing.data[own] == FREELY]

    def read_modes(self, problem: Problem) -> None:
        self.first_mode, self.shortest = Vector([0]), Vector()  # by task
        self.duration, self.startup, self.present = Vector(), Vector(), Vector()  # by mode
        self.clocks: list[object] = []
        self.stretch, self.batch_use = Vector(), Vector()  # its first use for batches, or -1
        self.first_use = Vector([0])
        self.machine, self.kind, self.owner = Vector(), Vector(), Vector()  # by use
        self.demand = Vector()
        for index, task in enumerate(problem.tasks):
            for mode in task.modes:
                self.add_mode(index, mode, 1)
            if task.optional:
                self.add_mode(index, Mode(0), 0)
            self.first_mode.push(self.duration.size)
            self.shortest.push(min([mode.duration for mode in task.modes]))
        self.heads = self.machine.size
        for machine, changeovers in enumerate(self.changeovers):
            self.add_use(self.count, machine, 0 if changeovers is None else changeovers.initial, 0)
            self.add_use(self.count + 1, machine, 0, 0)

    def add_mode(self, task: i64, mode: Mode, present: i64) -> None:
        duration, uses, clock, startup, stretch = mode
        column = self.column.data[task]
        batch_use: i64 = -1
        for resource, demand, kind in uses:
            machine: i64 = self.machine_of[resource]
            if machine >= 0:
                if batch_use < 0 and self.sharing.data[machine] == IN_BATCHES:
                    batch_use = self.machine.size
                self.add_use(task, machine, kind, demand)
                column = -1 if column == machine else column
        if column >= 0:
            self.add_use(task, column, 0, 1)
        self.batch_use.push(batch_use)
        self.stretch.push(stretch)
        self.first_use.push(self.machine.size)
        self.duration.push(duration)
        self.present.push(present)
        self.clocks.append(clock if duration else None)
        self.startup.push(startup if duration and clock is not None else 0)

    def add_use(self, task: i64, machine: i64, kind: i64, demand: i64) -> None:
        self.owner.push(task)
        self.demand.push(demand)
        self.machine.push(machine)
        self.kind.push(kind)

    def read_changeovers(self) -> None:
        """`setups[setup_row[a] + kind[b]]` lies between uses a and b, unless the row is -1."""
        self.setups, self.setup_row = Vector([0]), Vector()
        self.is_plain = Vector()  # by use: whether the next starts just that much after its end
        corners: Vector = filled(len(self.changeovers), 0)
        for machine in range(corners.size):
            own: Changeovers | None = self.changeovers[machine]
            if own is not None and own.count > DENSE_KINDS:
                corners.data[machine] = -1
            elif own is not None:
                corners.data[machine] = self.setups.size
                for before in range(own.count):
                    for after in range(own.count):
                        self.setups.push(own.time(before, after))
        for use in range(self.machine.size):
            corner, own = (
                corners.data[self.machine.data[use]],
                self.changeovers[self.machine.data[use]],
            )
            if own is not None and corner > 0:
                corner += own.count * self.kind.data[use]
            self.setup_row.push(corner)
            pauses = own is not None and own.clock is not None
            self.is_plain.push(corner >= 0 and not pauses and self.sharing_of(use) != IN_STATES)

    def setup_between(self, before: i64, after: i64) -> i64:
        """Breaks may lengthen it."""
        if self.setup_row.data[before] >= 0:
            return self.setups.data[self.setup_row.data[before] + self.kind.data[after]]
        own: Changeovers = self.changeovers[self.machine.data[after]]  # type: ignore[assignment]
        return own.time(self.kind.data[before], self.kind.data[after])

    def head(self, machine: i64) -> i64:
        return self.heads + 2 * machine

    def tail(self, machine: i64) -> i64:
        return self.heads + 2 * machine + 1

    def is_optional(self, task: i64) -> bool:
        return not self.present.data[self.first_mode.data[task + 1] - 1]

    def sharing_of(self, use: i64) -> i64:
        return self.sharing.data[self.machine.data[use]]

    def use_on(self, mode: i64, machine: i64) -> i64:
        """The mode's use of the machine, or -1."""
        for use in range(self.first_use.data[mode], self.first_use.data[mode + 1]):
            if self.machine.data[use] == machine:
                return use
        return -1
