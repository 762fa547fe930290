"""Judges a schedule of a reference model, and finds all of its solutions by trying each."""

from collections import defaultdict
from functools import cache
from itertools import islice, product

from fuzz.oracle.algebra import Form
from fuzz.oracle.solution import Run, Solution


class TooMany(Exception):
    """The model is too large for brute force."""


class Brute:
    """A placement is (mode index, start, end), or None for an absent task."""

    def __init__(self, model, horizon):
        self.model, self.horizon = model, horizon
        self.run_for, self.runs_for = cache(self.run_for), cache(self.runs_for)

    def run_for(self, task, index, start, sizes):
        """None if the task cannot start then."""
        mode, (duration, *sizes) = task.modes[index], sizes
        worked = mode.periods(start, duration, task.latest(self.horizon))
        if worked is None or start < task.release:
            return None
        end, amounts, needs = worked[-1] + 1 if worked else start, {}, []
        for resource, amount, limit in zip(mode.uses, sizes[::2], sizes[1::2], strict=True):
            if amount:
                amounts[resource] = amount
                for time in range(start, end) if resource.held else worked:
                    most = limit if len(resource.steps) == 1 else resource.capacity_at(time)
                    needs.append(((resource, time), amount, most))
        return Run(index, start, end, worked, amounts, needs)

    def runs_for(self, task, index, sizes):
        runs = (self.run_for(task, index, start, sizes) for start in range(self.horizon + 1))
        return [*filter(None, runs)]

    def solutions(self, most_tries):
        tries = list(islice(self.tries(), most_tries + 1))
        if len(tries) > most_tries:
            raise TooMany
        candidates = (Solution(self.model, *each) for each in tries)
        return [each for each in candidates if each.is_sound()]

    def tries(self):
        """The declared values and the runs of all schedules within the capacities."""
        declared = self.model.declared
        for point in product(*(node.arguments for node in declared)):
            values, options = dict(zip(declared, point, strict=True)), []
            for task in self.model.tasks:
                options.append([None] * task.optional)
                for index, mode in enumerate(task.modes):
                    options[-1] += self.runs_for(task, index, sizes_of(mode, values))
            for runs in fitting(options, [], defaultdict(int)) if all(options) else ():
                yield values, runs

    def judge(self, declared, placements, is_partial=False):
        """The solution, or None if this is none. A partial one may lack any task."""
        values, load, runs = dict(zip(self.model.declared, declared, strict=True)), {}, []
        if any(value not in node.arguments for node, value in values.items()):
            return None
        for task, placement in zip(self.model.tasks, placements, strict=True):
            if placement is None and (task.optional or is_partial):
                runs.append(None)
                continue
            run = placement and self.run(task, *placement[:2], values)
            if run is None or run.end != placement[2]:
                return None
            runs.append(run)
            for key, amount, most in run.needs:
                load[key] = load.get(key, 0) + amount
                if load[key] > most:
                    return None
        solution = Solution(self.model, values, runs)
        return solution if solution.is_sound() else None

    def run(self, task, index, start, values):
        return self.run_for(task, index, start, sizes_of(task.modes[index], values))


def sizes_of(mode, values):
    """The duration, then the amount and the first capacity of each resource."""
    sizes = [mode.duration]
    for resource, amount in mode.uses.items():
        sizes += amount, resource.steps[0]
    return tuple([size.value(values) if isinstance(size, Form) else size for size in sizes])


def fitting(options, runs, load):
    if len(runs) == len(options):
        yield runs
        return
    for run in options[len(runs)]:
        needs = run.needs if run else ()
        for key, amount, most in needs:
            if load[key] + amount > most:
                break
        else:
            for key, amount, _ in needs:
                load[key] += amount
            yield from fitting(options, [*runs, run], load)
            for key, amount, _ in needs:
                load[key] -= amount
