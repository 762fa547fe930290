"""Random instances of the classic problems, which are what the heuristics and LNS act on."""

from itertools import combinations, pairwise, permutations

from fuzz.models.mixed import calendar, call, changeovers, family, listing, rules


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


def order_book(rng):
    """Orders that compete for machines, a crew and budgets, under a sum of costs."""
    count, longest = rng.randint(3, 7), rng.choice((3, 6))
    horizon = count * longest * rng.randint(3, 9) // 8 + 3
    lines = [f"m = Model({horizon})", f"c = {calendar(rng, horizon)}"]
    lines.append(f"d = {rng.choice(('c', calendar(rng, horizon)))}")
    clocks = rng.choice(([None], [None], ["c"], [None, "c", "d"]))
    steps = {0: 3, rng.randint(1, horizon): rng.randint(1, 2)}
    for name, capacity in ("r0", 1), ("r1", 1), ("crew", rng.choice((2, 3, steps))):
        more = {"calendar": rng.choice(clocks), "held_in_breaks": rng.random() < 0.3}
        lines.append(f"{name} = " + call("m.resource", repr(name), capacity, **more))
    uses = ["{r0: 1}", "{r1: 1}", "{crew: 1}", "{crew: 2}", "{r0: 1, crew: 1}", "{r1: 1, crew: 2}"]
    uses, leeway, most = rng.sample(uses, rng.randint(1, 4)), rng.random() ** 2, rng.randint(1, 3)
    costs, budgets = [], ([], [])
    for name in (f"t{k}" for k in range(count)):
        modes = [
            call("Mode", rng.randint(1, longest), rng.choice(uses), startup=rng.choice((None, 1)))
            for _ in range(rng.randint(1, most))
        ]
        more = {"optional": rng.random() < leeway, "release": rng.choice((0, rng.randint(1, 5)))}
        more["deadline"] = rng.choice((None, None, None, rng.randint(5 + longest, horizon + 11)))
        lines.append(f"{name} = " + call("m.task", repr(name), modes=listing(modes), **more))
        if costs and rng.random() < 0.2:
            lines.append(f"m.add({name}.end + {rng.randint(-1, 2)} <= t0.start)")
        late = f"m.tardiness({name}, {rng.randint(0, horizon // 2)})"
        costs.append(f"{rng.randint(0, 4)} * {rng.choice((late, f'{name}.end', f'{name}.start'))}")
        costs.append(f"{rng.randint(1, 3 * horizon)} * (1 - {name}.present)")
        for budget in budgets:
            budget.append(f"{name}.by_mode({[rng.randint(-1, 5) for _ in modes]})")
    for budget in budgets[: rng.randint(0, 2)]:
        op = rng.choice(("<=", "<=", "<=", ">=", "=="))
        lines.append(f"m.add({' + '.join(budget)} {op} {rng.randint(count, 3 * count)})")
    kinds = costs, costs, costs[1::2] + budgets[1], ["m.makespan()"], [*costs, "m.makespan()"]
    total = " + ".join(rng.choice(kinds))
    return [*lines, rng.choice((f"m.minimize({total})", f"m.maximize(7 - ({total}))"))]


def line(rng):
    """A flow shop with changeovers, one order of the jobs or a stock, in either spelling."""
    stages, longest = rng.randint(1, 3), rng.choice((2, 4))
    jobs = range(rng.randint(3, 7 - stages))
    horizon = (len(jobs) + stages) * longest * rng.randint(2, 4) // 2
    lines = [f"m = Model({horizon})", f"c = {calendar(rng, horizon)}"]
    for k in range(stages):
        clock = rng.choice((None, None, "c"))
        lines.append(f"r{k} = " + call("m.resource", f"'r{k}'", calendar=clock))
    rows = [[f"t{job}_{k}" for k in range(stages)] for job in jobs]
    leeway = rng.choice((0, 0, 0.3))  # how often a task is optional, or takes no time
    for row in rows:
        for k, name in enumerate(row):
            duration = rng.randint(rng.random() >= leeway, longest)
            more = {"startup": rng.choice((None, 1)), "optional": rng.random() < leeway}
            more |= {"family": family(rng), "release": rng.choice((None, rng.randint(1, 9)))}
            lines.append(
                f"{name} = " + call("m.task", repr(name), duration, f"{{r{k}: 1}}", **more)
            )
        lines += [f"m.add({a}.end <= {b}.start)" for a, b in pairwise(row) if rng.random() < 0.9]
    for k in range(stages):
        if rng.random() < 0.6:
            lines.append(changeovers(rng, f"r{k}", longest))
        if rng.random() < 0.3:
            times = [[rng.choice((0, 1, 2, 5)) for _ in range(3)] for _ in range(3)]
            for i, j in permutations(jobs, 2):
                lines.append(call(f"r{k}.setup_time", rows[i][k], rows[j][k], times[i % 3][j % 3]))
    if rng.random() < 0.4:
        lines.append(call("m.same_order", listing(map(listing, rows))))
    for pair in combinations(rows, 2) if rng.random() < 0.4 else ():
        orders = [call(f"r{k}.before", *both) for k, both in enumerate(zip(*pair, strict=True))]
        lines += [f"m.add({x} == {y})" for x, y in pairwise(orders) if rng.random() < 0.97]
    if rng.random() < 0.3:
        lines.append(call("k = m.reservoir", "'k'", rng.randint(1, 4), 0, rng.choice((None, 5))))
        for row in rows:
            lines.append(call("k.consume", rng.choice(row), rng.randint(0, 2)))
            lines.append(call("k.produce", rng.choice(row), rng.randint(0, 3)))
    tasks = [name for row in rows for name in row]
    if leeway:
        gains = " - ".join(f"{longest} * {name}.present" for name in tasks)
        return [*lines, f"m.minimize(m.makespan() - {gains})"]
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
