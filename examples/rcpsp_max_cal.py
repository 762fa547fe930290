"""A project with calendars and time lags (RCPSP/max-cal): python examples/rcpsp_max_cal.py [FILE]

Without a file it plans a small building site, in days from a Monday.
"""

import sys

import cadenza
from cadenza import Calendar, Model, Result


def building_site() -> Model:
    five_days = Calendar(breaks=[(5, 7)], period=7, holidays=[(21, 22)])
    six_days = Calendar(breaks=[(6, 7)], period=7)

    m = Model()
    builders = m.resource("builders", capacity=4, calendar=six_days)
    fitters = m.resource("fitters", capacity=2, calendar=five_days)
    # The scaffold stays up while its task pauses, so no other task can borrow it on a Saturday.
    scaffold = m.resource("scaffold", held_in_breaks=True)

    # A task works when all of its resources do. With a startup it may pause in their breaks once
    # it has worked that long; without, it must fit between two breaks.
    dig = m.task("dig", 3, uses={builders: 3}, startup=1)
    pipes = m.task("pipes", 2, uses={builders: 1, fitters: 2}, startup=1)
    pour = m.task("pour", 2, uses={builders: 4})
    walls = m.task("walls", 6, uses={builders: 3, scaffold: 1}, startup=2)
    roof = m.task("roof", 4, uses={builders: 2, fitters: 1, scaffold: 1}, startup=1)
    wiring = m.task("wiring", 5, uses={fitters: 1}, startup=1)
    render = m.task("render", 3, uses={builders: 2, scaffold: 1}, startup=1)

    for first, second in [(dig, pipes), (pipes, pour), (walls, roof), (walls, render)]:
        m.add(first.end <= second.start)
    # Lags run from start to start. Concrete cures on every day; the other two count working days.
    m.lag(pour, walls, at_least=5, name="the slab cures")
    m.lag(dig, pour, at_most=6, calendar=six_days, name="the pit is not left open")
    m.lag(walls, wiring, at_least=3, calendar=five_days, name="the first walls stand")

    m.minimize(m.makespan())
    return m


def show(m: Model, result: Result) -> None:
    """One row per task: # for a period of work, and . for a pause."""
    for task in m.tasks:
        placed = result[task]
        if placed.start is None or placed.end is None or placed.mode is None:
            continue
        row = f"{task.name:10} {placed.start:5} {placed.end:5}"
        if result[m.makespan()] <= 80:
            calendar = task.modes[placed.mode].calendar or Calendar()
            works = (calendar.finish(day, 1) == day + 1 for day in range(placed.start, placed.end))
            row += "  " + " " * placed.start + "".join("#" if busy else "." for busy in works)
        print(row.rstrip())


def main(path: str | None = None) -> None:
    try:
        m = building_site() if path is None else cadenza.read(path)
    except (cadenza.FormatError, OSError) as error:
        sys.exit(str(error))
    result = m.solve(time_limit=30)
    if result.has_schedule:
        print(f"{result.status}: makespan {result.objective}")
        show(m, result)
    elif result.status == "infeasible":
        print(m.explain_infeasibility())
    else:
        print("no schedule was found in time")


if __name__ == "__main__":
    main(*sys.argv[1:2])
