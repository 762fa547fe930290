"""The cost and the budgets, as far as modes decide them."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.problem import Problem
from cadenza.search.local.schedule.arrays import filled, table
from cadenza.search.local.schedule.instance import Instance


class Accounts:
    """All counts from the plan in which every job is lost."""

    def __init__(self, problem: Problem, instance: Instance, idle_choices: list[int]) -> None:
        first_mode = instance.first_mode.to_list()
        self.price = filled(instance.duration.size, 0)  # by mode
        for task, amounts in problem.cost.by_choice.items():
            first, idle = first_mode[task], amounts[idle_choices[task]]
            for mode in range(first, first_mode[task + 1]):
                self.price.data[mode] = amounts[mode - first] - idle
        self.spending = table(instance.duration.size)  # by mode: a budget and an amount
        self.level = Vector()  # by budget
        for budget, total in enumerate(problem.budgets):
            self.level.push(total.constant)
            for task, amounts in total.by_choice.items():
                first, idle = first_mode[task], amounts[idle_choices[task]]
                self.level.data[budget] += idle
                for mode in range(first, first_mode[task + 1]):
                    self.spending.push(mode, budget)
                    self.spending.push(mode, amounts[mode - first] - idle)
        self.cost = 0
        self.overspent = sum([level > 0 for level in self.level.to_list()])  # budgets

    def charge(self, mode: i64, sign: i64) -> None:
        spending, level = self.spending.rows[mode], self.level.data
        self.cost += sign * self.price.data[mode]
        for k in range(0, self.spending.sizes[mode], 2):
            self.overspent -= level[spending[k]] > 0
            level[spending[k]] += sign * spending[k + 1]
            self.overspent += level[spending[k]] > 0

    def strain(self, mode: i64) -> i64:
        """How many of its budgets would be overspent."""
        spending = self.spending.rows[mode]
        count: i64 = 0
        for k in range(0, self.spending.sizes[mode], 2):
            count += self.level.data[spending[k]] + spending[k + 1] > 0
        return count
