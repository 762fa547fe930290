"""Moves that look over many places on the machines, and try only the one with the best forecast."""

from cython import longlong as i64

from cadenza.search.local.annealing.moves.editor import Editor
from cadenza.search.local.annealing.moves.mover import Mover
from cadenza.search.local.schedule.costs.forecast import Forecast
from cadenza.search.randomness import Random

LONGEST_RUN = 12  # tasks that look for a place together
MOST_MODES = 8  # that are looked at in one move
NEAREST, FARTHEST = 3, 200  # places either way
NOISE = 2.0  # temperatures, by which a forecast may be taken for worse


class Insertions(Mover):
    def __init__(self, editor: Editor, random: Random) -> None:
        Mover.__init__(self, editor, random)
        self.forecast = Forecast(self.schedule.prices)
        self.temperature = self.allowance = 0.0  # of the annealer, and of its next move
        self.first = self.last = 0  # the stretch of uses that looks for a place
        self.freed = self.reach = 0  # the time that it leaves, and how many places it looks
        self.place = self.mode = self.start = -1  # the best so far: behind which use, how and when
        self.least = 0.0  # its forecast

    def insert_task(self, task: i64) -> bool:
        instance, old = self.instance, self.sequence.mode.data[task]
        use = self.any_use(old)
        if use < 0 or instance.sharing_of(use):
            return False
        self.take_out(use, use)
        first, count = instance.first_mode.data[task], instance.first_mode.data[task + 1]
        count -= first
        offset = self.random.below(count)
        for k in range(min(count, MOST_MODES)):
            mode = first + (offset + k) % count
            own = instance.use_on(mode, instance.machine.data[use])
            own = own if own >= 0 else self.any_use(mode)
            if own >= 0 and not instance.sharing_of(own):
                self.look_over(own, own, mode, self.forecast.switch_cost(old, mode))
        if self.place >= 0:
            self.put(task, self.mode, self.start)
            if self.schedule.ledger.broken and self.mode != old:
                self.editor.mend_budgets()
        return self.place >= 0

    def insert_run(self, task: i64) -> bool:
        """With its neighbours of the same kind, on one side or both."""
        instance, sequence, kind = self.instance, self.sequence, self.instance.kind.data
        first = last = self.any_use(sequence.mode.data[task])
        if first < 0 or instance.sharing_of(first) or not kind[first]:
            return False
        sides, size = self.random.below(4), 1
        while (
            sides != 0 and size < LONGEST_RUN and self.is_kin(sequence.previous.data[first], last)
        ):
            first, size = sequence.previous.data[first], size + 1
        while (
            sides != 1 and size < LONGEST_RUN and self.is_kin(sequence.following.data[last], last)
        ):
            last, size = sequence.following.data[last], size + 1
        if first == last:
            return False
        self.take_out(first, last)
        self.look_over(first, last, sequence.mode.data[instance.owner.data[first]], 0.0)
        start = self.start
        while self.place >= 0:
            task = instance.owner.data[first]
            self.put(task, sequence.mode.data[task], start)
            start += instance.duration.data[sequence.mode.data[task]]
            if first == last:
                return True
            first = sequence.following.data[first]
        return False

    def is_kin(self, use: i64, other: i64) -> bool:
        return (
            use < self.instance.heads
            and self.instance.kind.data[use] == self.instance.kind.data[other]
        )

    def put(self, task: i64, mode: i64, start: i64) -> None:
        """Behind the use `place`, and as near to its time in the list as that allows."""
        sequence, owner = self.sequence, self.instance.owner.data
        after = sequence.following.data[self.place]
        after = sequence.following.data[self.last] if after == self.first else after
        target = max(sequence.place_of(self.start), sequence.position.data[owner[self.place]] + 1)
        self.editor.put(task, min(target, sequence.position.data[owner[after]]), start, mode)

    def take_out(self, first: i64, last: i64) -> None:
        """Set the bar that a place must beat: what these uses cost where they are."""
        instance, sequence, builder = self.instance, self.sequence, self.schedule.builder
        time, owner = builder.time.data, instance.owner.data
        before, after = sequence.previous.data[first], sequence.following.data[last]
        self.first, self.last, self.place, self.freed = first, last, -1, 0
        self.reach = min(NEAREST * self.stride() * self.stride(), FARTHEST)
        self.least = self.allowance + self.run_cost(
            first, last, time[2 * owner[first]], time[2 * owner[first] + 1]
        )
        if sequence.tours.count:
            self.least += sequence.tours.detour_cost(before, first, last, after)
        if after < instance.heads:
            later = owner[after]
            start = max(
                builder.behind(before, after), builder.ready(later, sequence.mode.data[later])
            )
            self.freed = max(0, time[2 * later] - start)
            if self.schedule.prices.cause.data[later] == owner[last]:
                self.least += self.schedule.prices.passed.data[later] * self.freed

    def run_cost(self, first: i64, last: i64, start: i64, end: i64) -> float:
        """If the first has these times, and the others follow without a gap."""
        owner, duration = self.instance.owner.data, self.instance.duration.data
        cost = self.forecast.cost_at(owner[first], start, end)
        while first != last:
            first = self.sequence.following.data[first]
            start, end = end, end + duration[self.sequence.mode.data[owner[first]]]
            cost += self.forecast.cost_at(owner[first], start, end)
            self.schedule.steps += 4
        return cost

    def look_over(self, first: i64, last: i64, mode: i64, extra: float) -> None:
        """The places on the machine of `first`, which is to be in that mode."""
        instance, sequence, builder = self.instance, self.sequence, self.schedule.builder
        time, owner, heads = builder.time.data, instance.owner.data, instance.heads
        following, previous = sequence.following.data, sequence.previous.data
        task, machine = owner[first], instance.machine.data[first]
        ready, use = self.first_free(task, mode), first
        rest: i64 = 0  # the length of those after the first
        while use != last:
            use = following[use]
            own = sequence.mode.data[owner[use]]
            ready = max(
                ready, self.first_free(owner[use], own) - rest - instance.duration.data[mode]
            )
            rest += instance.duration.data[own]
        patience = self.editor.urgency.latest_hold(task, mode) if self.editor.urgency.waits else 0
        at_home = machine == instance.machine.data[self.first]
        home = (
            previous[self.first]
            if at_home
            else sequence.use_before(machine, sequence.position.data[task])
        )
        before, steps = home, 0
        while steps < self.reach and before < heads and time[2 * owner[before] + 1] > ready:
            before, steps = previous[before], steps + 1
        shift: i64 = 0  # by which the tasks here will have moved up
        looked: i64 = 0
        for _ in range(steps + self.reach):
            after = following[self.last] if at_home and before == home else following[before]
            end = time[2 * owner[before] + 1] - shift
            start = max(ready, end + instance.setup_between(before, first))
            setup = instance.setup_between(last, after)
            if at_home and before == home:
                shift = self.freed
            elif shift and time[2 * owner[after]] > end + shift + sequence.setup.data[after]:
                shift = 0
            until = (
                time[2 * owner[after]] - shift - setup - rest if after < heads else instance.horizon
            )
            if patience > start:
                start = max(start, min(patience, until - instance.duration.data[mode]))
            end = start + instance.duration.data[mode]
            if instance.startup.data[mode]:
                start = builder.working_start(mode, start)
                end = builder.end
            own_cost = extra + self.run_cost(first, last, start, end)
            looked += 1
            if (
                own_cost >= self.least
                and start > max(patience, time[2 * task])
                and not sequence.tours.count
            ):
                break  # later is dearer still
            cost = own_cost + (
                self.forecast.delay_cost(owner[after], end - until)
                if after < heads and end > until
                else 0.0
            )
            if sequence.tours.count:
                cost += sequence.tours.detour_cost(before, first, last, after)
            if cost < self.least and (first != self.first or before != home):
                cost += NOISE * self.temperature * self.random.uniform()
                if cost < self.least or self.place < 0:
                    self.least, self.place, self.mode, self.start = (
                        min(cost, self.least),
                        before,
                        mode,
                        start,
                    )
            if after >= heads:
                break
            before = after
        self.schedule.steps += 24 + 2 * steps + 12 * looked
