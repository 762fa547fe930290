"""The two examples that restate a built-in rule reach the same fixpoint as that rule."""

import random
import runpy

import pytest

from cadenza import Model
from cadenza.testing import check_propagator
from support.files.samples import ROOT

EXAMPLES = {
    "detectable_precedences": "DetectablePrecedences",
    "precedence_energy": "PrecedenceEnergy",
}


def load(name, run_name="example"):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name=run_name)[EXAMPLES[name]]


def one_machine(seed, rules, count=5, horizon=22):
    rng, m = random.Random(seed), Model(horizon=horizon)
    machine, tasks = m.resource("machine", rules=rules), []
    for k in range(count):
        duration, release = rng.randint(1, horizon // 4), rng.randint(0, horizon // 3)
        deadline = release + duration + rng.randint(2, horizon)
        how = {"release": release, "deadline": deadline, "optional": rng.random() < 0.25}
        tasks.append(m.task(f"t{k}", duration, {machine: 1}, **how))
    for _ in range(rng.randint(0, 3)):
        first, second = sorted(rng.sample(range(count), 2))
        m.add(tasks[first].end <= tasks[second].start)
    return m, machine


def fixpoint(m):
    domains = m.propagate()
    return domains and [
        (domains.min(t.start), domains.max(t.start), domains.max(t.present)) for t in m.tasks
    ]


@pytest.mark.parametrize("name", EXAMPLES)
def test_it_prunes_as_the_built_in_rule_does(name):
    rule, useful = load(name), 0
    for seed in range(200):
        m, machine = one_machine(seed, [])
        without = fixpoint(m)
        m.add(rule(machine))
        assert fixpoint(m) == fixpoint(one_machine(seed, [name])[0]), seed
        useful += fixpoint(m) != without
    assert useful >= 10


@pytest.mark.parametrize("name", EXAMPLES)
def test_it_loses_no_schedule(name):
    rule = load(name)
    for seed in range(2):
        m, machine = one_machine(seed, [], count=3, horizon=8)
        check_propagator(m, rule(machine), lambda result: True)
    for seed in range(15):
        (m, machine), (twin, _) = one_machine(seed, [], 7, 30), one_machine(seed, None, 7, 30)
        m.add(rule(machine))
        for model in m, twin:
            model.minimize(model.makespan() - 4 * sum(task.present for task in model.tasks))
        assert m.solve(workers=1).objective == twin.solve(workers=1).objective


@pytest.mark.parametrize(
    ("name", "start"), [("detectable_precedences", 21), ("precedence_energy", 12)]
)
def test_it_is_short_and_shows_its_effect(name, start, capsys):
    load(name, "__main__")
    assert capsys.readouterr().out.endswith(f"starts at {start} or later\n")
    assert len((ROOT / "examples" / f"{name}.py").read_text().splitlines()) < 60
