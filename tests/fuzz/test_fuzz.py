import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fuzz import harness
from fuzz.cases import FAMILIES, case, tiny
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
