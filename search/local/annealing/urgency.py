"""What a planner would read off the costs: each task's due date, weight and remaining work."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.curves import first_rise, last_fall, scaled, steepest_rise
from cadenza.search.local.problem import (
    Curve,
    Height,
    Measure,
    Nested,
    Problem,
    Shortfall,
    Total,
    Tour,
)
from cadenza.search.local.schedule.arrays import filled, zeros
from cadenza.search.local.schedule.builder import Builder

PRESSING = 4  # the weight of a deadline, in usual weights


class Urgency:
    """A task takes on the earliest due date and the greatest weight of those that wait for it."""

    def __init__(self, problem: Problem, builder: Builder) -> None:
        self.instance, count = builder.instance, builder.instance.count
        self.typical = self.instance.typical
        self.due, self.weight = filled(count, self.instance.horizon), zeros(count)
        self.remaining = filled(count, 0)  # the work from its end to where the due date applies
        self.deadline = Vector()  # its latest start, by the deadlines of those that wait for it
        for task in range(count):
            self.deadline.push(
                self.instance.deadline.data[task] - self.instance.shortest.data[task]
            )
        self.patience = filled(2 * count, 0)  # by point: until when waiting may pay
        self.waits = False
        self.unit = 0.0  # about what it costs to be a period late
        self.read_costs(problem)
        weights = [self.weight.data[task] for task in range(count) if self.weight.data[task]]
        usual = sum(weights) / len(weights) if weights else 1.0
        unit = max(self.unit, usual)
        for budget in problem.budgets:  # a limit on times presses as a deadline does
            self.read_total(budget, PRESSING * usual, {})
        self.unit = unit
        far = max(self.instance.release.to_list()) + 2 * count * self.typical
        for task in range(count):
            deadline = self.instance.deadline.data[task]
            if deadline < min(far, self.instance.horizon) and not self.instance.is_optional(task):
                self.press(2 * task + 1, deadline, PRESSING * usual)
            elif deadline < self.due.data[task]:
                self.due.data[task] = deadline
        self.hand_back(builder, usual / 100)

    def read_costs(self, problem: Problem) -> None:
        patience: dict[int, int] = {}  # by resource
        for total in (problem.cost, *problem.budgets):
            self.read_total(total, 1.0, patience)
        for task in range(len(problem.tasks) if patience else 0):
            for mode in problem.tasks[task].modes:
                for resource, _, _ in mode.uses:
                    self.wait(2 * task, patience.get(resource, 0))
        for task, amounts in problem.cost.by_choice.items():
            if problem.tasks[task].optional:
                forfeit = amounts[len(amounts) - 1] - min(amounts)
                self.weight.data[task] = max(self.weight.data[task], forfeit / self.typical)

    def read_total(self, total: Total, share: float, patience: dict[int, int]) -> None:
        first_mode = self.instance.first_mode.data
        for point, curve in total.curves.items():
            self.read_curve(point, curve, share)
        for (point, _), curve in total.by_mode.items():
            task: i64 = point >> 1
            self.read_curve(point, curve, share / (first_mode[task + 1] - first_mode[task]))
        for measure, curve in total.measures.items():
            self.read_measure(measure, curve, share, patience)
        for first, second, curve in total.gaps:
            self.wait(first, INFINITY if steepest_rise(curve) else 0)
            self.wait(second, INFINITY if last_fall(curve) > -INFINITY else 0)
        for members, _, _, curve in total.peaks:
            rise = share * steepest_rise(curve)
            self.unit = max(self.unit, rise)
            for point, own in members:
                due, is_dated = self.due.data[point >> 1], self.weight.data[point >> 1] > 0
                self.read_curve(point, own, rise / len(members))
                if last_fall(curve) > -INFINITY:
                    self.wait(point, INFINITY)
                elif is_dated:  # a maximum says less of when the task is wanted
                    self.due.data[point >> 1] = due
                elif len(own) == 1 and own[0][2] == 1 and first_rise(curve) > 0:
                    self.due.data[point >> 1] = first_rise(curve) + own[0][0] - own[0][1]

    def read_nested(
        self, nested: Nested, curve: Curve, share: float, patience: dict[int, int]
    ) -> None:
        """Its parts count as costs, or as gains if it pays to raise them, or as both."""
        may_flip = nested.is_product and nested.least < 0
        rises, falls = steepest_rise(curve), steepest_rise(scaled(curve, -1))
        share *= self.typical if nested.is_product else len(nested.parts) ** -0.5
        for part in nested.parts:
            if rises or may_flip:
                self.read_total(part, share * max(1, rises), patience)
            if falls or may_flip:
                self.read_total(negated(part), share * max(1, falls), patience)

    def read_measure(
        self, measure: Measure, curve: Curve, share: float, patience: dict[int, int]
    ) -> None:
        rise = share * steepest_rise(curve)
        if isinstance(measure, Nested):
            self.read_nested(measure, curve, share, patience)
        elif isinstance(measure, Height):
            patience[measure.resource] = INFINITY
        elif isinstance(measure, Shortfall):
            until = measure.wanted[len(measure.wanted) - 1][0]
            patience[measure.resource] = max(until, patience.get(measure.resource, 0))
        else:
            step = measure.table.longest if isinstance(measure, Tour) else 1
            self.unit = max(self.unit, rise * step / self.typical)

    def read_curve(self, point: i64, curve: Curve, share: float) -> None:
        self.wait(point, last_fall(curve))
        if first_rise(curve) < INFINITY:
            slope = max([slope for _, _, slope in curve])
            rate = slope if slope > 0 else steepest_rise(curve) / self.typical
            self.press(point, max(0, first_rise(curve)), share * rate)

    def press(self, point: i64, due: i64, weight: float) -> None:
        task = point >> 1
        due += 0 if point & 1 else self.instance.shortest.data[task]
        self.due.data[task] = min(self.due.data[task], due)
        self.weight.data[task] += weight

    def wait(self, point: i64, until: i64) -> None:
        self.patience.data[point] = max(self.patience.data[point], until)
        self.waits = self.waits or until > 0

    def hand_back(self, builder: Builder, least_weight: float) -> None:
        links, due, remaining = builder.links, self.due.data, self.remaining.data
        for place in range(self.instance.count - 1, -1, -1):
            task = links.order.data[place]
            heaviest = least_weight
            for k in range(links.outward.sizes[task]):
                link = links.outward.rows[task][k]
                later = links.target.data[link] >> 1
                work = max(0, links.distance(link) - self.instance.shortest.data[task])
                work += self.instance.shortest.data[later] + remaining[later]
                if due[later] - work < due[task] - remaining[task]:
                    due[task], remaining[task] = due[later], work
                latest = self.deadline.data[later] - links.distance(link)
                self.deadline.data[task] = min(self.deadline.data[task], latest)
                heaviest = max(heaviest, self.weight.data[later])
            self.weight.data[task] = max(self.weight.data[task], heaviest)

    def latest_hold(self, task: i64, mode: i64) -> i64:
        """No later start is worth waiting for."""
        by_end = self.patience.data[2 * task + 1] - self.instance.duration.data[mode]
        return max(self.patience.data[2 * task], by_end)


def negated(total: Total) -> Total:
    """As far as times matter to it."""
    return Total(
        0,
        {},
        {point: scaled(curve, -1) for point, curve in total.curves.items()},
        [gap._replace(curve=scaled(gap.curve, -1)) for gap in total.gaps],
        [peak._replace(curve=scaled(peak.curve, -1)) for peak in total.peaks],
        {key: scaled(curve, -1) for key, curve in total.by_mode.items()},
        {key: scaled(curve, -1) for key, curve in total.measures.items()},
    )
