import os
import random
import subprocess
import sys
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cadenza import Model
from fuzz import harness
from fuzz.cases import FAMILIES, case, tiny
from fuzz.checks.following import follow
from fuzz.checks.judge import MOST_TRIES
from fuzz.compare import compare
from fuzz.oracle import reference
from fuzz.oracle.brute import Brute, TooMany
from fuzz.oracle.cpsat import CpSat
from fuzz.shrink import failure, shrink_failure


@pytest.mark.parametrize("family", FAMILIES)
def test_a_slice_of_each_family_agrees_with_its_oracle(family):
    counts = Counter()
    for seed in range(2 + FAMILIES[family][1]):
        counts.update(compare(case(seed, family)[1]))
    assert counts["feasible"] and counts["explanations"] and counts["explanations in LNS"]


@pytest.mark.parametrize("learning", [True, False])
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(rng=st.randoms(use_true_random=False))
def test_solutions_and_optimum_are_those_of_brute_force(learning, rng):
    compare("\n".join([*tiny(rng), f"options = {{'learning': {learning}}}"]))


@pytest.mark.parametrize("family", ["tiny", "tiny_plant"])
def test_the_two_oracles_agree(family):
    compared = 0
    for seed in range(80):
        model = harness.build(case(seed, family)[1], reference.NAMES)["m"]
        brute = Brute(model, model.horizon)
        try:
            known = brute.solutions(MOST_TRIES)
        except TooMany:
            continue
        proved, answer = CpSat(model, model.horizon).solve()
        assert proved and bool(answer) == bool(known)
        if known:
            assert model.cost(brute.judge(*answer)) == min(map(model.cost, known))
            compared += 1
    assert compared > 20


def test_a_seed_gives_the_same_case_in_every_process():
    code = "from fuzz.cases import case; print([case(seed) for seed in range(150)])"
    names = os.environ | {"PYTHONHASHSEED": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    printed = subprocess.check_output([sys.executable, "-c", code], env=names, text=True)
    assert printed == f"{[case(seed) for seed in range(150)]}\n"


def test_a_rule_that_cuts_a_solution_fails_the_walk_towards_it():
    m = Model(9)
    a, b = m.task("a", 2), m.task("b", 2)
    m.add(a.end <= b.start)

    def walk(start):
        follow(m, [(0, [(a.start._data, 3), (b.start._data, start)])], random.Random(0))

    walk(5)
    with pytest.raises(AssertionError, match="cuts a solution"):
        walk(4)


def test_a_conflict_that_lacks_a_rule_is_refuted(monkeypatch):
    lines = ["m = Model(9)", "r = m.resource('r', 2, batch=True)"]
    lines += [f"{name} = m.task('{name}', 3, {{r: 1}}, deadline=5)" for name in "ab"]
    source = "\n".join([*lines, "m.add(a.start < b.start)"])
    assert compare(source)["conflicts explained"]
    explain = Model.explain_infeasibility
    for place in range(3):
        monkeypatch.setattr(
            Model, "explain_infeasibility", lambda m, k=place: explain(m)[:k] + explain(m)[k + 1 :]
        )
        assert "can all hold" in str(failure(source))


def test_a_planted_fault_is_found_and_shrunk(monkeypatch):
    from cadenza.translate.translation import Translation

    window = Translation.window
    monkeypatch.setattr(Translation, "window", lambda *a: (window(*a)[0], window(*a)[1] - 1))
    source = next(s for seed in range(50) if failure(s := case(seed, "tiny")[1]))
    small = shrink_failure(source, failure(source))
    assert failure(small) and len(small.splitlines()) <= 3 < len(source.splitlines())


def test_a_step_of_lns_whose_assumptions_are_not_given_fails_the_replay(monkeypatch):
    """Narrowed rules lean on what is fixed, so the replay must notice when it is not told."""
    from fuzz.checks import lns

    monkeypatch.setattr(lns, "LENT_LEVELS", 0)
    failures = (failure(case(seed, "rcpsp")[1]) for seed in range(30))
    assert any("does not imply" in str(found) for found in failures)


@pytest.mark.parametrize("seed", range(6))
def test_the_flow_that_times_an_order_explains_its_cost(monkeypatch, seed):
    from fuzz.checks import lns

    rng, lines = random.Random(seed), ["m = Model(16)", "r = m.resource('r')", "cost = 0"]
    for k in range(4):
        due, (early, late) = rng.randint(4, 9), rng.choices(range(1, 5), k=2)
        lines.append(f"t = m.task('t{k}', {rng.randint(1, 4)}, {{r: 1}})")
        lines.append(f"cost += {early} * m.earliness(t, {due}) + {late} * m.tardiness(t, {due})")
    source = "\n".join([*lines, "m.minimize(cost)"])
    monkeypatch.setattr(lns, "MOST_SAMPLES", 60)
    monkeypatch.setattr(lns.LnsAudit, "after_run", lambda *_: None)
    audit = lns.LnsAudit(harness.build(source)["m"], harness.build(source)["m"], seed)
    audit.run()
    assert audit.replayed > 5
