"""Runs the LNS alone on a case, and replays a sample of the explanations inside its steps.

The second engine gets the whole model, and all that the step has assumed and lent. It does not get
the narrowed rules, so these are held against the rules that they stand for.
"""

import random
from itertools import groupby

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.kernel.literals import DECISION, FALSE, literal_of
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.results.data import ResultData, Status
from cadenza.search.board import Board
from cadenza.search.lns import construction, frontier, search
from cadenza.search.lns.regions import ties
from cadenza.search.lns.regions.sides import OUTSIDE
from cadenza.search.tree.prover import Prover
from fuzz import harness
from fuzz.explanations import Replay

WORK = 60_000
MOST_SAMPLES = 6
LENT_LEVELS = 2  # the region's and the step's


class LnsAudit:
    def __init__(self, model, twin, seed):
        self.twin, self.rng = twin, random.Random(seed)
        self.lean = self.rng.random() < 0.7
        self.translation = translate_with_plugins(model._data, lambda: None, lean=self.lean)
        self.problem, self.engine = self.translation.problem, self.translation.engine
        self.region, self.goal = None, None
        self.samples, self.runs, self.replayed = [], 0, 0

    def run(self):
        """The results that the construction and the search gave."""
        rng, found = self.rng, []
        changes = [
            (construction, "SMALLEST_BATCH", rng.choice((1, 3))),
            (ties, "FEW", rng.choice((1, 3, 32))),
            (search, "SMALLEST_REGION", rng.choice((1, 2, 3))),
            (search, "WORK_PER_JOB", 1000),
            (search, "WORK_PER_OVERHEAD", 0),
            (frontier, "Linear", self.post_goal),
        ]
        with harness.replaced(changes):
            if self.engine.propagate() and self.problem.jobs:
                found += construction.first_solutions(self.problem, rng.randrange(100))
            if first := rng.choice([*found, None]) or self.first_solution():
                self.improve(first, found)
        for lent, samples in groupby(sorted(self.samples, key=repr), lambda sample: sample[0]):
            self.replay(lent, samples)
        return [self.result(solution) for solution in found]

    def first_solution(self):
        """On an engine of its own, since a prover may add variables that the replay would lack."""
        prover = Prover(translate_with_plugins(self.twin._data, lambda: None).problem, Board(), 0)
        for _ in range(10):
            if prover.board.solution is None:
                prover.descend()
        return prover.board.solution

    def improve(self, first, found):
        problem = self.problem
        if not (problem.better_low and (problem.jobs or problem.declared)):
            return
        assert self.engine.propagate()
        lns = search.LargeNeighbourhoodSearch(
            problem, self.rng.randrange(100), lambda solution, _: found.append(solution)
        )
        lns.annealing.patience = self.rng.choice((0, WORK))
        lns.adopt(first)
        self.region = lns.region
        self.listen(True)
        with harness.replaced([(lns, "publish", self.unsampled(lns.publish))]):
            for _ in range(3):
                lns.run(WORK // 3, self.engine.store.min(problem.objective) - 1)
        assert not lns.refusals, "the engine refuses a solution of the LNS"

    def listen(self, wanted):
        self.engine.on_run = self.after_run if wanted else None
        self.engine.on_explanation = self.after_explanation if wanted else None

    def unsampled(self, method):
        def call():
            self.listen(False)
            method()
            self.listen(True)

        return call

    def post_goal(self, engine, terms, limit):
        self.goal = terms, limit
        Linear(engine, terms, limit)

    def after_run(self, propagator, consistent):
        """The conflict of a run, or its latest inferences."""
        engine = self.engine
        events = range(max(0, engine.store.size - 4), engine.store.size)
        events = [event for event in events if engine.event(event)[3] != DECISION]
        if (events or not consistent) and (place := self.draw_place()) is not None:
            self.listen(False)
            claims = [] if consistent else [(engine.conflict(), literal_of(FALSE))]
            for event in events:
                var, old, new, _ = engine.event(event)
                value = self.rng.randint(old + 1, new)
                claims.append((engine.reason(event, value), (var, value)))
            self.keep(place, claims)
            self.listen(True)

    def after_explanation(self, reason, conclusion):
        """What conflict analysis asks for, which includes the conflicts of the timing."""
        if (place := self.draw_place()) is not None:
            self.keep(place, [(reason, conclusion)])

    def draw_place(self):
        """Each occasion is kept with the same chance."""
        # A stock does not count on hidden jobs, which no literal says.
        if self.problem.stocks and self.region.later != OUTSIDE:
            return None
        self.runs += 1
        place = self.rng.randrange(self.runs)
        return place if place < MOST_SAMPLES else None

    def keep(self, place, claims):
        region = self.region
        loan, has_goal = region.loan, region.goal not in (region.shift, self.problem.objective)
        lent = loan.lent_ranges(), loan.lent_edges(), loan.lent_clauses(), has_goal and self.goal
        if len(self.samples) < MOST_SAMPLES:
            place = len(self.samples)
        self.samples[place : place + 1] = [(lent, loan.assumptions(LENT_LEVELS), claims)]

    def replay(self, lent, samples):
        ranges, edges, clauses, goal = lent

        def lend(problem):
            for low, high in ranges:
                problem.engine.store.new_var(low, high)
            for edge in edges:
                problem.network.add_edge(*edge)
            for clause in clauses:
                problem.engine.add_clause(clause)
            if goal:
                Linear(problem.engine, *goal)

        replay = Replay(self.twin, lend, lean=self.lean)
        for _, assumptions, claims in samples:
            for reason, conclusion in claims:
                replay.check(reason, conclusion, assumptions)
        self.replayed += len(replay.seen)

    def result(self, solution):
        t, objective = self.translation, self.problem.objective
        value = solution[objective >> 1] * (-1 if (objective & 1) ^ t.data.maximize else 1)
        values = t.values(solution)
        return ResultData(t.data, Status.FEASIBLE, values, objective=value)
