"""What a change of times is likely to cost, without a sweep.

A delay x of a task is reckoned at price · x + bend · (x / d)², where d is a typical duration. The
*bend* stands for the slack that runs out on the way.
"""

from cython import longlong as i64

from cadenza.search.local.schedule.arrays import zeros
from cadenza.search.local.schedule.constants import ABSENT, OVERRUN
from cadenza.search.local.schedule.costs.prices import Prices


class Forecast:
    def __init__(self, prices: Prices) -> None:
        self.prices, self.builder, self.ledger = prices, prices.builder, prices.ledger
        self.instance, self.sequence = prices.builder.instance, prices.builder.sequence
        self.bend = zeros(self.instance.count)
        self.per_typical = 1.0 / self.instance.typical

    def refresh(self) -> None:
        """After the prices."""
        instance, sequence, links = self.instance, self.sequence, self.builder.links
        time, step = self.builder.time.data, instance.typical
        for place in range(instance.count - 1, -1, -1):
            task = sequence.order.data[place]
            mode, start, end = sequence.mode.data[task], time[2 * task], time[2 * task + 1]
            bend = 0.0
            if start == ABSENT:
                self.bend.data[task] = bend
                continue
            # Paths may meet again, so only the worst counts.
            for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
                later = sequence.next_task.data[use]
                if later < instance.count:
                    slack = (
                        time[2 * later] - end - sequence.setup.data[sequence.following.data[use]]
                    )
                    bend = max(bend, self.unpriced(task, later, step - max(0, slack)))
            for k in range(links.outward.sizes[task]):
                link = links.outward.rows[task][k]
                target = links.target.data[link]
                if time[target] != ABSENT:
                    slack = time[target] - time[links.source.data[link]] - links.lag.data[link]
                    bend = max(bend, self.unpriced(task, target >> 1, step - max(0, slack)))
            if self.ledger.terms.sizes[task] or end + step > instance.deadline.data[task]:
                own = self.own_cost(task, start + step, end + step) - self.own_cost(
                    task, start, end
                )
                priced = self.prices.price.data[task] - self.prices.onward.data[task]
                bend += own - step * (priced + self.prices.in_peaks.data[task])
            self.bend.data[task] = max(0.0, bend)
        self.prices.visits += 5 * instance.count

    def unpriced(self, task: i64, later: i64, delay: i64) -> float:
        """What that delay of a later task costs beyond what it adds to the task's price."""
        if delay <= 0:
            return 0.0
        passed = self.prices.passed.data[later] if self.prices.cause.data[later] == task else 0.0
        return self.delay_cost(later, delay) - passed * self.instance.typical

    def delay_cost(self, task: i64, delay: i64) -> float:
        """For a delay above 0. Beyond a typical duration it goes on in a straight line."""
        share = delay * self.per_typical
        bent = share * share if share < 1.0 else 2.0 * share - 1.0
        return self.prices.price.data[task] * delay + self.bend.data[task] * bent

    def own_cost(self, task: i64, start: i64, end: i64) -> float:
        """Of its deadline and its terms, if it alone had these times."""
        ledger, time, terms = self.ledger, self.builder.time.data, self.ledger.terms.rows[task]
        cost = 0.0
        if end > self.instance.deadline.data[task]:
            cost = ledger.weight.data[OVERRUN] + ledger.surcharge.data[task]
            cost *= end - self.instance.deadline.data[task]
        for k in range(0, ledger.terms.sizes[task], 5):
            point, origin, account = terms[k + 1], terms[k + 2], terms[k + 4]
            at = (end if point & 1 else start) if point >> 1 == task else time[point]
            since = (end if origin & 1 else start) if origin >> 1 == task else time[origin]
            if at != ABSENT and since != ABSENT:
                value = ledger.value(terms[k + 3], at - since)
                if account >= 0:
                    cost += ledger.rate(account) * value
                elif value > ledger.level(~account):
                    curve = ledger.peaks.data[5 * ~account + 3]
                    rise = ledger.value(curve, value) - ledger.value(curve, ledger.level(~account))
                    cost += ledger.rate(ledger.peaks.data[5 * ~account + 4]) * rise
        return cost

    def cost_at(self, task: i64, start: i64, end: i64) -> float:
        """That, and what the tasks that are linked after it would add or save."""
        links, time, prices = self.builder.links, self.builder.time.data, self.prices
        cost = self.own_cost(task, start, end)
        if prices.in_peaks.data[task]:
            cost += prices.in_peaks.data[task] * min(0, end - time[2 * task + 1])
        for k in range(links.outward.sizes[task]):
            link = links.outward.rows[task][k]
            target = links.target.data[link]
            if time[target] != ABSENT:
                delay = (end if links.source.data[link] & 1 else start) + links.lag.data[link]
                delay -= time[target]
                if delay > 0:
                    cost += self.delay_cost(target >> 1, delay)
                elif prices.cause.data[target >> 1] == task:
                    cost += prices.passed.data[target >> 1] * max(delay, -self.instance.typical) / 2
        return cost

    def switch_cost(self, old: i64, new: i64) -> float:
        """By what two modes cost and spend. There must be no trial."""
        ledger = self.ledger
        amounts = ledger.amounts.sizes[old] + ledger.amounts.sizes[new]
        amounts += ledger.inner_amounts.sizes[old] + ledger.inner_amounts.sizes[new]
        if old == new or not amounts:
            return 0.0
        ledger.charge(old, -1)
        ledger.charge(new, 1)
        cost = ledger.change
        ledger.put_back()
        ledger.switch_curves(old)
        return cost
