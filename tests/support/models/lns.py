"""Shops that only the engine can search, and an LNS to run alone on them."""

import random
from itertools import pairwise

from cadenza import Calendar, Mode, Model
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.public.result import result_over
from cadenza.results.data import ResultData, Status
from cadenza.search.board import Board
from cadenza.search.lns.construction import first_solutions
from cadenza.search.lns.search import LargeNeighbourhoodSearch
from cadenza.search.tree.prover import Prover

KINDS = (
    "lags",
    "no_wait",
    "blocking",
    "changeovers",
    "crew",
    "stock",
    "optional",
    "own_variables",
    "just_in_time",
    "batches",
    "state",
    "levelling",
    "effort",
    "cover",
)


def shop(kind, orders, seed=0):
    """Orders of four operations on four machines, with due dates and the feature named `kind`."""
    rng, m = random.Random(seed), Model(horizon=200 * orders)
    shifts = Calendar([(t + 70, t + 80) for t in range(0, 200 * orders, 80)])
    calendar = shifts if kind in ("crew", "effort") else None
    ovens = {0, 1} if kind == "batches" else ()
    machines = [
        m.resource(f"M{k}", 3 if k in ovens else 1, calendar=calendar, batch=k in ovens)
        for k in range(4)
    ]
    crew, tank, costs = (
        m.resource("crew", 3 + 17 * (kind == "levelling")),
        m.reservoir("tank", 6),
        [],
    )
    line = m.state("line", {(0, 1): 7}, default=2) if kind == "state" else None
    for order in range(orders):
        tasks, due = [], 30 + rng.randrange(10 * orders)
        for step, k in enumerate(rng.sample(range(4), 4)):
            duration = rng.randint(1, 20)
            if kind == "blocking" and step < 3:
                duration = m.int_var(duration, 200 * orders)
            hands = rng.randint(1, 5) if kind == "levelling" else int(kind in ("crew", "cover"))
            if k in ovens:
                duration = m.int_var(duration, duration + 15)
            if kind == "effort":
                work, duration, hands = duration, m.int_var(1, duration), m.int_var(1, 3)
                m.add(m.product(duration, hands) >= work)
            modes = [Mode(duration, {machines[k]: 1, crew: hands}, 1 if kind == "effort" else None)]
            if kind in ("crew", "changeovers"):
                modes.append(Mode(duration + 3, {machines[k - 1]: 1}))
            optional = kind == "optional" and step == 1
            tasks.append(
                m.task(f"{order}.{step}", modes=modes, family=f"{order % 3}", optional=optional)
            )
            if line and k < 2:
                line.require(tasks[-1], order % 3)
            costs += [40 * (1 - tasks[-1].present)] * optional
        for first, second in pairwise(tasks):
            m.add(first.end <= second.start)
            m.add(second.start <= first.end + (0 if kind in ("no_wait", "blocking") else 90))
        if kind == "stock":
            tank.consume(tasks[0], 2)
            tank.produce(tasks[3], 2)
        late = m.tardiness(tasks[3], due)
        if kind == "own_variables":
            late = m.int_var(0, 200 * orders)
            m.add(late >= tasks[3].end - due)
        costs.append(rng.randint(1, 4) * late)
        if kind == "just_in_time":
            costs.append(m.earliness(tasks[3], due))
    for machine in machines if kind in ("changeovers", "batches") else ():
        machine.changeovers({("0", "1"): 9}, default=5, initial="2")
    if kind == "cover":
        crew.at_least(1, 0, 25 * orders)
    if kind == "levelling":
        m.add(m.makespan() <= 30 * orders + 100)
        costs = [crew.peak()]
    m.minimize(m.makespan() if kind == "blocking" else sum(costs))
    return m


class Alone:
    """The search from the first constructed schedule. Every solution goes through the checker."""

    def __init__(self, model, seed=0):
        self.model = model
        self.translation = translate_with_plugins(model._data, lambda: None, lean=True)
        self.problem, self.store = self.translation.problem, self.translation.store
        assert self.problem.engine.propagate()
        began = self.store.work
        first = next(first_solutions(self.problem, seed), None) or self.dive()
        self.construction_work = self.store.work - began
        self.search = LargeNeighbourhoodSearch(self.problem, seed, self.found)
        self.search.adopt(first)
        self.objectives = []
        self.found(first, self.search.objective)

    def dive(self):
        """The construction adds jobs as early as may be, which leaves none for a least load."""
        assert self.problem.opener
        prover = Prover(translate_with_plugins(self.model._data, lambda: None).problem, Board(), 0)
        prover.descend()
        return prover.board.solution

    def found(self, solution, objective):
        t = self.translation
        value = objective
        data = ResultData(t.data, Status.FEASIBLE, t.values(solution), objective=value)
        assert not self.model.check(result_over(self.model, data))
        self.objectives.append(value)

    def run(self, work):
        self.search.run(work, self.store.min(self.problem.objective))
        assert not self.search.refusals
        return self
