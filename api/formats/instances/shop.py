"""What the files of job shops, flow shops and open shops describe, and the model that it means."""

from itertools import pairwise

from cadenza.formats.errors import FormatError
from cadenza.model.constraints import add_comparison, post, same_order
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, linear
from cadenza.model.resources import ResourceData, add_resource, set_changeovers
from cadenza.model.tasks import add_task, make_mode
from cadenza.model.variables import makespan_of


class Shop:
    """`jobs[j][k]` lists the (machine, duration) options of job j's k-th operation."""

    def __init__(self) -> None:
        self.jobs: list[list[list[tuple[int, int]]]] = []
        self.is_open = False  # a job's operations run one at a time, in any order
        self.keeps_one_order = False  # of the jobs, on all machines
        # By machine: a square table, with a row for each job or else for each operation.
        self.setups: dict[int, list[list[int]]] = {}

    def model(self) -> ModelData:
        model = ModelData()
        options = {option for job in self.jobs for operation in job for option in operation}
        machines = {k: add_resource(model, f"M{k}") for k in sorted({k for k, _ in options})}
        modes = {(k, duration): make_mode(duration, {machines[k]: 1}) for k, duration in options}
        by_job = any(len(table) == len(self.jobs) for table in self.setups.values())
        rows = []
        for j, job in enumerate(self.jobs):
            if self.is_open:
                own = add_resource(model, f"J{j}")
                modes = {
                    (k, time): make_mode(time, {machines[k]: 1, own: 1}) for [(k, time)] in job
                }
            tasks = [
                add_task(model, f"J{j}.{k}", tuple([modes[option] for option in operation]))
                for k, operation in enumerate(job)
            ]
            for task in tasks if self.setups else ():
                task.family = f"J{j}" if by_job else task.name
            for first, second in () if self.is_open else pairwise(tasks):
                add_comparison(model, Compared(first.end, "<=", second.start))
            rows.append(tasks)
        if self.keeps_one_order:
            post(model, same_order(model, rows))
        for k in sorted(self.setups.keys() & machines.keys()):
            _add_setups(model, machines[k], self.setups[k])
        model.set_objective(linear(makespan_of(model)))
        return model


def _add_setups(model: ModelData, machine: ResourceData, table: list[list[int]]) -> None:
    """Files fill the rows of operations that cannot use the machine with a large number."""
    places = {name: k for k, name in enumerate(dict.fromkeys(t.family or "" for t in model.tasks))}
    users = [t.family or "" for t in model.tasks if any(machine in mode.uses for mode in t.modes)]
    twice = {a for a, b in pairwise(users) if a == b}
    pairs = ((a, b) for a in users for b in users if a != b or a in twice)
    set_changeovers(machine, {(a, b): table[places[a]][places[b]] for a, b in pairs})


class MachineNumbers:
    """Checks that a file counts its machines from 0 or from 1, and not both."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._lowest, self._highest = count, 0

    @property
    def first(self) -> int:
        return min(self._lowest, 1)

    def check(self, machines: list[int], line: int) -> None:
        self._lowest = min(self._lowest, *machines)
        self._highest = max(self._highest, *machines)
        if self._highest > self._count:
            cause = f"there is no machine {self._highest}: the header promises {self._count}"
            raise FormatError(cause, line)
        if self._highest - self._lowest >= self._count:
            cause = (
                f"machines 0 and {self._count} both appear, but the header promises {self._count}"
            )
            raise FormatError(cause, line)
