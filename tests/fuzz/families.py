"""Random instances of the classic problems, which are what the heuristics and LNS act on."""

from fuzz.mixed import calendar, call, listing, rules


def finished(rng, lines, tasks, longest):
    """Mostly the makespan, since some methods serve only that."""
    if rng.random() < 0.85:
        return [*lines, "m.minimize(m.makespan())"]
    late = [f"m.tardiness({task}, {rng.randint(0, 3 * longest)})" for task in rng.sample(tasks, 3)]
    return [*lines, f"m.minimize({' + '.join(late)})"]


def shop(rng, flexible):
    machines, longest = rng.randint(2, 4), rng.choice((3, 9, 30))
    jobs = rng.randint(-(-8 // machines), (14 if flexible else 20) // machines + (machines == 3))
    jobs, chosen = min(jobs, 7), rules(rng) if rng.random() < 0.5 else None
    lines = [f"m = Model({rng.choice(('', (jobs + machines) * longest * 2 // 3))})"]
    lines += [f"r{k} = " + call("m.resource", f"'r{k}'", rules=chosen) for k in range(machines)]
    tasks, releases, shortest = [], rng.random() < 0.3, int(rng.random() < 0.8)
    for job in range(jobs):
        for step, machine in enumerate(rng.sample(range(machines), machines)):
            options = {machine, *rng.sample(range(machines), rng.randint(0, 2) * flexible)}
            modes = [
                f"Mode({rng.randint(shortest, longest)}, {{r{k}: 1}})" for k in sorted(options)
            ]
            name, release = f"t{job}_{step}", rng.randint(0, longest) if releases else None
            lines.append(
                f"{name} = " + call("m.task", repr(name), modes=listing(modes), release=release)
            )
            if step:
                delay = rng.randint(0, 2) * releases
                lines.append(f"m.add({tasks[-1]}.end + {delay} <= {name}.start)")
            tasks.append(name)
    return finished(rng, lines, tasks, longest)


def project(rng, lags=False, calendars=False):
    size, longest = rng.randint(8, 11 if calendars else 16), rng.choice((3, 5 if calendars else 9))
    horizon = size * longest * 2 // 3
    lines = [f"m = Model({rng.choice(('', horizon)) if not calendars else horizon})"]
    clocks = [f"c{k}" for k in range(rng.randint(1, 2) * calendars)]
    lines += [f"{clock} = {calendar(rng, horizon)}" for clock in clocks]
    capacities = [rng.randint(2, 7) for _ in range(rng.randint(1, 3))]
    chosen = rules(rng) if rng.random() < 0.6 else None
    for k, capacity in enumerate(capacities):
        keywords = {"calendar": rng.choice([None, *clocks, *clocks]), "rules": chosen}
        held = calendars and rng.random() < 0.4
        lines.append(
            f"r{k} = " + call("m.resource", f"'r{k}'", capacity, held_in_breaks=held, **keywords)
        )

    def mode():
        used = [(k, most) for k, most in enumerate(capacities) if rng.random() < 0.7]
        uses = ", ".join(
            f"r{k}: {rng.randint(1, rng.choice((most, most // 2)))}" for k, most in used
        )
        startup = rng.choice((1, 1, 1, 1, 2, None)) if calendars else None
        return call(
            "Mode", rng.randint(rng.random() < 0.95, longest), f"{{{uses}}}", startup=startup
        )

    tasks, most_modes = [f"t{k}" for k in range(size)], rng.choice((1, 1, 1, 2))
    for name in tasks:
        modes = listing(mode() for _ in range(rng.randint(1, most_modes)))
        lines.append(f"{name} = m.task({name!r}, modes={modes})")
    for _ in range(rng.randint(size // 2, size + 2)):
        a, b = (tasks[k] for k in sorted(rng.sample(range(size), 2)))
        if not lags:
            lines.append(f"m.add({a}.end <= {b}.start)")
            continue
        low = rng.randint(-1, longest)
        high = low + rng.randint(0, 3 * longest) if rng.random() < 0.4 else None
        lines.append(call("m.lag", a, b, low, high, calendar=rng.choice([None, *clocks, *clocks])))
    return finished(rng, lines, tasks, longest)
