"""Holds all that Cadenza says about a case against an oracle. A difference fails an assertion."""

import random
from itertools import islice, pairwise, permutations

import cadenza
from cadenza.formats.project.reader import parse
from cadenza.formats.project.writer import dumps
from cadenza.public.model import model_over
from cadenza.public.result import result_over
from cadenza.solving.enumeration import solutions
from fuzz import harness
from fuzz.checks.conflicts import named_rules
from fuzz.checks.following import follow
from fuzz.checks.judge import Judge, ask_cpsat, horizon_for
from fuzz.checks.lns import LnsAudit
from fuzz.checks.local import local_results
from fuzz.explanations import Replay, dive, first_stage, split_all
from fuzz.timed import check_scale

MOST_LISTED = 250  # solutions; of more than these, only some are listed
PULSES, PULSES_IF_LARGE = 2000, 150  # the effort of a solve
SECONDS = 60.0  # never reached but by a fault


def compare(source):
    """Returns counts of what was checked."""
    ours = harness.build(source)
    with harness.watchdog(), harness.patched(ours["settings"]):
        counts = Comparison(source, ours).run()
    if "U" in ours:
        with harness.watchdog():
            counts["slow in a finer unit"] = int(check_scale(source))
        counts["scaled"] = 1
    return counts


class Comparison(Judge):
    def run(self):
        self.rng = random.Random(self.options.get("seed", 0))
        self.twin = harness.build(self.source)["m"]  # for a second engine
        self.is_large = bool(self.counts["planted schedule alone"])
        if self.known:  # a solve closes most small models before these two have had a turn
            self.check_lns()
        self.check_local_search()
        try:
            self.check_solve()
            self.check_bound()
            if "reread" in self.options:
                self.check_project_file()
        except cadenza.ModelError as error:
            if not (self.is_open and "delayed" in str(error)):
                raise
            self.check_unbounded()
        self.check_domains()
        self.check_listing()
        self.check_dives()
        if self.proved and (not self.known or "explain" in self.options):
            self.check_conflict()
        return self.counts

    def learn(self, solution):
        """The solver's own schedules are evidence too, once the oracle has passed them."""
        if solution is None or self.is_known(solution):
            return
        assert not self.complete, "brute force missed a solution"
        best = self.best()
        if self.proved and (best is None or self.reference.cost(solution) < best):
            self.counts["CP-SAT was wrong"] = 1
        self.known.append(solution)

    def is_known(self, solution):
        runs, declared = solution.runs, solution.declared
        return any(own.runs == runs and own.declared == declared for own in self.known)

    def check_lns(self):
        audit = LnsAudit(self.model, self.twin, self.options.get("seed", 0))
        for result in audit.run():
            self.learn(self.judged(result_over(self.model, result)))
        self.counts["explanations in LNS"] += audit.replayed

    def check_local_search(self):
        for result in local_results(self.model, self.rng):
            self.learn(self.judged(result))
            self.counts["local search alone"] = 1

    def own_hint(self):
        """From a known solution, whole or in part, or at random."""
        rng, kind, hint = self.rng, self.options["own_hint"], {}
        declared = self.model.variables.values()
        if kind == "wild" or not self.known:
            for task in self.reference.tasks:
                start, mode = rng.randint(0, self.horizon + 2), rng.randrange(len(task.modes))
                hint[task.name] = rng.choice((None, start, start, (start, mode), (None, mode)))
            return hint | {var: rng.randint(-1, 3) for var in declared if rng.random() < 0.5}, None
        solution = rng.choice(self.known)
        hint = {task.name: run and (run.start, run.mode) for task, run in solution.runs.items()}
        hint |= dict(zip(declared, solution.declared, strict=True))
        if kind == "whole":
            return hint, solution
        return {key: value for key, value in hint.items() if rng.random() < 0.5}, None

    def check_solve(self):
        given, hinted, costs = {}, None, []
        if "own_hint" in self.options:
            given["hint"], hinted = self.own_hint()
            given["on_solution"] = lambda result: costs.append(result.objective)
        pulses = PULSES_IF_LARGE if self.is_large else PULSES
        pulses *= 10 if "workers" in self.options else 1  # it pulses while it waits for the others
        limit = None if "unlimited" in self.options else SECONDS
        with harness.counted_pulses(pulses):
            result, explained = harness.solve(self.source, self.model, self.options, limit, **given)
        self.counts["with LNS steps"] = int(result.stats["lns_steps"] > 0)
        self.counts["with several workers"] = int(result.stats["workers"] > 1)
        self.counts["conflicts"] = result.stats["conflicts"]
        is_over = result.stats["stopped"] in ("gap", "proved")
        self.counts["timed out"] = int(not (is_over or self.is_large))
        if result.has_schedule:
            self.learn(self.judged(result))
        self.check_claims(result)
        if hinted is not None and self.reference.objectives:
            first, cost = self.reference.sign * costs[0], self.reference.cost(hinted)[0]
            assert first <= cost, "a whole hint is not the first solution"
        if explained:
            stage = first_stage(self.twin, horizon=explained[0][-1])
            replay = Replay(stage, every_solution="brancher" in self.options)
            for reason, conclusion, so_far, _ in explained[: 100 if self.is_large else None]:
                replay.check(reason, conclusion, [(replay.problem.objective ^ 1, 1 - so_far)])
            self.counts["explanations"] += len(replay.seen)

    def check_claims(self, result):
        sign, best, stopped = self.reference.sign, self.best(), result.stats["stopped"]
        if stopped == "gap":
            assert result.gap <= self.options["gap"], "it stops before the gap is reached"
        assert stopped in ("gap", "proved") or not self.complete, "no answer in time"
        if best is None:
            return
        assert result.status != "infeasible", f"a false infeasible: the optimum is {best}"
        bounds = [sign * bound for _, _, bound in result.history if bound is not None]
        bounds += [] if result.bound is None else [sign * result.bound]
        assert max(bounds, default=best[0]) <= best[0], f"a false bound: {bounds}, not {best}"
        assert all(a <= b for a, b in pairwise(bounds)), "the bound falls"
        if result.objective is not None and result.bound is not None:
            gap = abs(result.objective - result.bound) / max(abs(result.objective), 1)
            assert result.gap == gap, "a wrong gap"
        if result.status == "optimal":
            costs = tuple(sign * value for value in result.objectives) or (0,)
            assert costs <= best, f"a false optimal: {costs}, not {best}"

    def check_project_file(self):
        if any(f"{name}(" in self.source for name in harness.PLUG_INS):
            return
        again = model_over(parse(dumps(self.model._data)))
        with harness.counted_pulses(PULSES if self.complete else PULSES_IF_LARGE):
            result = again.solve(workers=1)
        if result.has_schedule:
            self.learn(self.solution_of(result, again))
        self.check_claims(result)
        if self.complete and len(self.known) <= MOST_LISTED:
            listed = sum(1 for _ in islice(again.solutions(), MOST_LISTED + 1))
            assert listed == len(self.known), "the project file has other solutions"
        self.counts["project files"] = 1

    def check_unbounded(self):
        self.counts["refused as unbounded"] = 1
        if self.proved and self.known:
            later, proved = ask_cpsat(self.reference, 3 * self.horizon)
            is_better = not proved or self.reference.cost(later[0]) < self.best()
            assert is_better, "refused as unbounded, but it is not"

    def check_bound(self):
        shave = "shave" in self.options and not (self.is_open or self.is_large)
        try:
            bound = self.model.lower_bound(self.options.get("bound_rules"), shave)
        except cadenza.ModelError as error:
            assert self.is_open and "no bound" in str(error)
            return
        sign, best = self.reference.sign, self.best()
        if best is not None:
            assert bound is not None, "lower_bound() refutes a feasible model"
            if self.reference.objectives:
                assert sign * bound <= best[0], f"lower_bound() is too high: {bound}"
        if self.complete and self.reference.objectives:
            searched = self.model.lower_bound(time_limit=SECONDS)
            expected = None if best is None else sign * best[0]
            assert searched == expected, f"lower_bound() by search is wrong: {searched}"

    def check_domains(self):
        domains, plan, known = self.model.propagate(), self.model.time_plan(), self.known
        if not known:
            return
        assert domains is not None, "propagate() refutes a feasible model"
        assert plan is not None, "time_plan() refutes a feasible model"
        for own, form in self.variables:
            if values := {form.value(solution) for solution in known} - {None}:
                low, high = domains.min(own), domains.max(own)
                kept = low is not None and low <= min(values) and max(values) <= high
                assert kept, f"propagate() cuts a solution: {own} takes {values}"
        for own, task in self.tasks.items():
            if values := {task.start.value(solution) for solution in known} - {None}:
                low, high = plan.earliest_start(own), plan.latest_start(own)
                kept = low is not None and low <= min(values) and max(values) <= high
                assert kept, f"time_plan() cuts a solution: {own} starts at {values}"
        for machine, resource in self.machines:
            for a, b in permutations(machine.tasks[:4], 2):
                if a not in domains.can_be_before(machine, b):
                    pair = self.tasks[a], self.tasks[b]
                    cut = any(solution.is_before(resource, *pair) for solution in known)
                    assert not cut, f"propagate() cuts an order: {a} before {b}"

    def check_listing(self):
        whole = self.complete and len(self.known) <= MOST_LISTED
        if self.is_large or (not self.complete and (self.is_open or not self.known)):
            return
        learning = self.options.get("learning", True) or not whole
        listing = solutions(self.model._data, SECONDS, learning)
        results = islice(listing, MOST_LISTED + 1 if whole else 5)
        listed = [self.judged(result_over(self.model, result)) for result in results]
        found = {(*solution.declared, *solution.placements) for solution in listed}
        assert len(found) == len(listed), "solutions() repeats a solution"
        least = len(self.known) if whole else min(len(self.known), 5) if self.complete else 1
        assert len(found) >= least, f"solutions() loses some: {len(found)} of {len(self.known)}"
        self.counts["solution sets"] = int(whole)

    def check_dives(self):
        extend = [split_all] * ("split" in self.options)
        replay = Replay(self.twin, *extend)
        dive(self.model, replay, self.rng, 1 if self.is_large else 3, *extend)
        self.counts["explanations"] += len(replay.seen)
        if self.known:
            chosen = [min(self.known, key=self.reference.cost), *self.rng.choices(self.known, k=2)]
            follow(self.model, map(self.target, chosen), self.rng)

    def target(self, solution):
        plain = [pair for pair in self.variables if isinstance(pair[0], cadenza.Variable)]
        values = [(own._data, form.value(solution)) for own, form in plain]
        return self.reference.cost(solution)[0], [pair for pair in values if pair[1] is not None]

    def check_conflict(self):
        part = named_rules(self.source)
        if self.known:
            assert part is None, "explain_infeasibility() finds a conflict in a feasible model"
        elif part is not None:
            found, _ = ask_cpsat(part, horizon_for(part))
            assert not found, "the rules that explain_infeasibility() names can all hold"
            self.counts["conflicts explained"] = 1
        else:
            assert self.is_open, "explain_infeasibility() finds no conflict"
