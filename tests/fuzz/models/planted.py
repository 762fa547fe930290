"""Keeps those lines of a random model that a random schedule meets.

The rest is feasible however large it is, often only just, and its `planted` schedule shows that.
"""

import re

from fuzz import harness
from fuzz.models.mixed import without
from fuzz.oracle import reference
from fuzz.oracle.algebra import Form
from fuzz.oracle.brute import Brute

# The schedule is built to meet these lines. The other rules are sifted once there is one.
SHAPING = re.compile(
    r"\w+ = (?!m\.(element|alternative|reservoir))|\w+\.(require|changeovers|setup)"
)
LATEST = 600  # of any end


def planted(rng, lines):
    """The first line is left to this function, which picks a tight horizon."""
    lines = ["m = Model()", *lines[1:]]
    while True:
        names = built(filter(SHAPING.match, lines))
        model = names["m"]
        declared = [rng.choice(node.arguments) for node in model.declared]
        placements, misfit = place_all(rng, model, declared)
        if misfit is None:
            break
        lines = without(lines, [line.split()[0] for line in lines].index(misfit.name))
    plan = {task.name: own for task, own in zip(model.tasks, placements, strict=True)}
    plan |= dict(zip(declared_names(names), declared, strict=True))
    horizon = max((own[2] for own in placements if own), default=0) + rng.choice((0, 0, 1, 5))
    return [f"m = Model({horizon})", *sifted(lines, plan)[1:], f"planted = {plan}"]


def built(lines):
    """Lines that need a name which is gone are passed over."""
    names = dict(reference.NAMES)
    for line in lines:
        try:
            exec(harness.compiled(line), names)
        except NameError:
            continue
    return names


def declared_names(names):
    forms = {form: name for name, form in names.items() if isinstance(form, Form)}
    by_node = {node: name for form, name in reversed(forms.items()) for node in form.terms}
    return [by_node[node] for node in names["m"].declared]


def judged(brute, names, plan):
    declared = [plan[name] for name in declared_names(names)]
    return brute.judge(declared, [plan[task.name] for task in brute.model.tasks])


def place_all(rng, model, declared):
    """The placements, and a task that has no place."""
    brute, values = Brute(model, LATEST), dict(zip(model.declared, declared, strict=True))
    placements, now, tasks = [None] * len(model.tasks), 0, model.tasks
    for place in sorted(range(len(tasks)), key=lambda k: (tasks[k].latest(LATEST), k)):
        task = tasks[place]
        if task.optional and rng.random() < 0.3:
            continue
        index, first = rng.randrange(len(task.modes)), max(task.release, now - rng.randint(0, 4))
        for start in range(first, first + 25):
            if run := brute.run(task, index, start, values):
                placements[place] = run[:3]
                if brute.judge(declared, placements, is_partial=True) is not None:
                    now = max(now, start) if start > task.release else now
                    break
                placements[place] = None
        if placements[place] is None and not task.optional:
            return placements, task
    return placements, None


def sifted(lines, plan):
    place = 0
    while (place := place + 1) < len(lines):
        if not SHAPING.match(lines[place]):
            names = built([*lines[: place + 1], *filter(SHAPING.match, lines[place + 1 :])])
            if judged(Brute(names["m"], LATEST), names, plan) is None:
                lines, place = without(lines, place), place - 1
    return lines
