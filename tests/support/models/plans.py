"""A furniture shop of any size with a valid schedule, made without the solver."""

import random
from datetime import date, timedelta
from itertools import pairwise

from cadenza import Model, Timeline
from support.results import schedule

STAGES = ("cut", "edge", "drill", "sand", "paint")
WOODS = ("ash", "beech", "oak", "pine", "walnut")
CHANGEOVER = 20


def shop(orders, machines_per_stage=1):
    """Each order has five operations, and takes the machine that is free first."""
    draw = random.Random(orders)
    timeline = Timeline(date(2027, 3, 22), timedelta(minutes=1), "Europe/Berlin")
    shifts = timeline.calendar({"mon-fri": ["06:00-11:30", "12:00-18:00"]}, until=date(2028, 3, 1))
    m = Model(timeline=timeline)
    crew = m.resource("Painters", 2 * machines_per_stage, calendar=shifts)
    machines = {
        stage: [
            m.resource(f"{stage.title()} {k + 1}", calendar=shifts)
            for k in range(machines_per_stage)
        ]
        for stage in STAGES
    }
    for machine in machines["cut"] + machines["paint"]:
        machine.changeovers({}, default=CHANGEOVER, in_breaks=False)
    free, last, times = {}, {}, {}
    for number in range(orders):
        job, wood, ready, tasks = f"A-{number + 101}", draw.choice(WOODS), 0, []
        for stage in STAGES:
            machine = min(machines[stage], key=lambda each: free.get(each.name, 0))
            changes = stage in ("cut", "paint") and last.get(machine.name, wood) != wood
            ready = max(ready, shifts.finish(free.get(machine.name, 0), CHANGEOVER * changes))
            start, work = shifts.finish(ready, 1) - 1, draw.randrange(30, 150, 5)
            ready = free[machine.name] = shifts.finish(start, work)
            last[machine.name], times[f"{job} {stage}"] = wood, (start, ready)
            uses = {machine: 1, crew: draw.randint(1, 2) * (stage == "paint")}
            due = (
                max(600, ready + draw.randrange(-200, 900)) // 60 * 60 if stage == "paint" else None
            )
            tasks.append(
                m.task(f"{job} {stage}", work, uses, startup=1, family=wood, job=job, due=due)
            )
        for first, second in pairwise(tasks):
            m.add(first.end <= second.start)
    return schedule(m, **times)
