"""One process's search on a model: its translation, wired to the methods that suit it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from cadenza.model.constraints import Lag, PlugIn
from cadenza.model.data import ModelData
from cadenza.plugins.attaching import chooser, translate_with_plugins
from cadenza.search.board import NO_SOLUTION, Board
from cadenza.search.interleaving import Interleaving
from cadenza.search.optimiser import Constructing, Method
from cadenza.search.problem import Job, Problem, Solution
from cadenza.search.tree.prover import Prover
from cadenza.solving.options import Options
from cadenza.translate.heuristics.makespan import looks_plain, makespan_problem, mode_flags
from cadenza.translate.hints import hinted_values
from cadenza.translate.horizon import Horizon, horizon_of
from cadenza.translate.ranges import least_value
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.results.hint import Hint
    from cadenza.search.local.makespan import Problem as MakespanProblem
    from cadenza.search.local.problem import Plan
    from cadenza.solving.local import LocalSide

HEURISTIC_TASKS = 8  # with fewer, the engine needs no help
LOCAL_FIRST_TASKS = 100  # from here on, the engine is slow to build a first schedule
# Work before the local search joins an engine: on a small model, and with maximum lags.
LOCAL_DELAY, LOCAL_DELAY_WITH_LAGS = 200_000, 50_000_000
# A larger model that the local search holds whole gets an engine in the first worker alone, and
# only after this much work for each mode.
ENGINE_TASKS, ENGINE_DELAY = 1500, 20_000
TIED_TASKS = 30  # from here on, an LNS on the prover's engine needs equally good solutions


class Worker:
    """Worker 0 runs every method. Odd ones mostly improve, and even ones mostly prove."""

    def __init__(
        self,
        data: ModelData,
        options: Options,
        board: Board,
        on_pulse: Callable[[], None],
        rank: int = 0,
    ) -> None:
        self.data, self.options, self.board, self.on_pulse = data, options, board, on_pulse
        self.rank, self.seed = rank, (options.seed + 7919 * rank) % 2**31
        size = len(data.tasks) or len(data.variable_named)
        self.search = Interleaving(board, size, self.seed, improves=rank % 2 == 1)
        # Set once there are several workers, whose search depends on timing anyway.
        self.time_share: Callable[[], float | None] = lambda: None
        self.has_plugins = any(isinstance(constraint, PlugIn) for constraint in data.constraints)
        self.is_free = options.search is None and options.brancher is None and options.learning
        self.is_free &= not options.phases or options.phases_advise or rank > 0
        self.hint_is_taken = False  # by the local search
        self.local_first = self.suits_local_search() and self.local is not None
        if not (self.local_first and self.local and self.local.translation.is_whole):
            _ = self.prover

    def pulse(self) -> None:
        self.on_pulse()

    def elapsed(self) -> float | None:
        return self.time_share()

    @cached_property
    def horizon(self) -> Horizon:
        return self.translation.horizon if self.has_engine else horizon_of(self.data)

    @property
    def has_engine(self) -> bool:
        return "translation" in vars(self)

    @cached_property
    def translation(self) -> Translation:
        every_solution = self.options.brancher is not None
        t = translate_with_plugins(self.data, self.pulse, every_solution=every_solution)
        t.engine.timed = self.options.profile
        if self.options.trace is not None:
            from cadenza.plugins.tracing.tracer import Tracer

            Tracer(t, self.options.trace, "the search so far")
        return t

    @property
    def problem(self) -> Problem:
        return self.translation.problem

    @cached_property
    def prover(self) -> Prover:
        prover = Prover(self.problem, self.board, self.seed, self.options.learning)
        prover.values_of = lambda plan: self.local.engine_values(plan) if self.local else []
        return prover

    @cached_property
    def local(self) -> LocalSide | None:
        """None if its numbers could overflow."""
        from cadenza.solving.local import LocalSide
        from cadenza.translate.local import LocalTranslation

        local = LocalTranslation(self.data, self.horizon.latest, self.pulse)
        return LocalSide(self, local) if local.fits_in_64_bits() else None

    def suits_local_search(self) -> bool:
        """Whether that should start before there is an engine."""
        data, options = self.data, self.options
        return (
            self.is_free
            and len(data.tasks) >= max(1, LOCAL_FIRST_TASKS)
            and not (self.has_plugins or options.trace)
            and not (options.hint and data.objective is None)  # the nearest solution is the answer
            and not looks_plain(data)
            and not any(
                isinstance(rule, Lag) and (rule.at_most is not None or (rule.at_least or 0) < 0)
                for rule in data.constraints
            )
        )

    def run(self) -> None:
        """Search until the board is closed, or `on_pulse` raises."""
        self.prepare()
        self.search.run()

    def prepare(self) -> None:
        if self.has_engine:
            self.add_engine()
        if self.local_first:
            self.add_local_search()
        if self.has_engine:
            return
        if self.options.hint is None or self.hint_is_taken:
            self.put_off_engine()
        else:
            self.add_engine()

    def put_off_engine(self) -> None:
        from cadenza.translate.local import minimised

        data, search, board = self.data, self.search, self.board
        board.prove(least_value(data, minimised(data), self.horizon.latest))
        delay = ENGINE_DELAY * sum([len(task.modes) for task in data.tasks])
        if len(data.tasks) > ENGINE_TASKS and self.rank:
            return
        soon = len(data.tasks) <= ENGINE_TASKS and not search.improves
        search.when(
            lambda: (
                search.spent > delay // (4 if board.objective == NO_SOLUTION else 16 if soon else 1)
            ),
            self.add_engine,
        )

    def add_engine(self) -> None:
        options, prover, search = self.options, self.prover, self.search
        search.add_prover(prover)
        if not prover.synchronise():
            return
        if options.hint is not None and not (self.hint_is_taken and self.board.plan):
            self.follow(options.hint)
        if options.phases and (options.phases_advise or not self.is_free):
            from cadenza.solving.phases import phase_brancher

            brancher = phase_brancher(self.translation, options.phases, prover.tree, self.seed)
            (prover.take_advice if options.phases_advise else prover.obey)(brancher)
        if options.search is not None:
            prover.use_search(options.search)
        if options.brancher is not None:
            prover.use_brancher(chooser(self.translation, options.brancher))
            if self.data.horizon is not None:
                prover.horizons.clear()  # or a shorter one would be decided before it is asked
        if not self.is_free:
            return
        if tours := self.translation.tours:
            from cadenza.search.tree.tours import TourBrancher

            prover.take_advice(TourBrancher(tours))
        if len(self.data.tasks) >= max(1, HEURISTIC_TASKS) and not self.local_first:
            self.add_heuristics()
        if search.size > 1:
            search.add_lns(self.lean_problem)
            prover.admits_ties = self.has_plugins and search.size >= TIED_TASKS
        if self.problem.has_maximum_lags:
            search.add_decomposition(self.decomposition)

    def follow(self, hint: Hint) -> None:
        values = hinted_values(self.translation, hint)
        if not self.prover.start_from(values):
            self.prover.descend_near(values)

    def add_heuristics(self) -> None:
        """One for the makespan if there is one, and the local search unless that one does well."""
        from cadenza.search.local.makespan import heuristic_for

        search, plain = self.search, makespan_problem(self.translation)
        if plain is not None and (heuristic := heuristic_for(plain, self.seed)) is not None:
            flags = mode_flags(self.translation)
            constructing = Constructing(self.prover, heuristic, flags, search.least_share)
            search.add(constructing)
            search.when(lambda: constructing.misses > 0, partial(self.add_aiming, plain, flags))
            search.when(lambda: constructing.misses > 1, self.add_local_search)
            return
        delay = LOCAL_DELAY if len(self.data.tasks) < LOCAL_FIRST_TASKS else 0
        if self.problem.has_maximum_lags and any(r.capacity > 1 for r in self.data.resources):
            delay = LOCAL_DELAY_WITH_LAGS
        search.when(lambda: search.spent >= delay, self.add_local_search)

    def add_aiming(self, plain: MakespanProblem, flags: list[list[int]]) -> None:
        """The heuristic's schedules break some rule, which may well be a deadline."""
        from cadenza.search.aiming import Aiming
        from cadenza.translate.heuristics.deadlines import deadlines_of

        deadlines = deadlines_of(self.data)
        if deadlines and self.problem.objective == self.problem.latest_end:
            self.search.add(Aiming(self.prover, plain, deadlines, flags, self.search.least_share))

    def add_local_search(self) -> None:
        if self.local is None:
            return
        methods = self.local.methods(self.search.local_share)
        for method in methods:
            self.search.add(method)
            self.search.leader = method if self.local.is_suited else None
        if self.local.translation.is_whole and self.local.translation.problem.cost.measures:
            from cadenza.solving.levelling import Levelling, suits_levelling

            if suits_levelling(self.local.translation.problem):
                self.search.add(Levelling(self.local))
        if self.options.hint is not None:
            from cadenza.solving.hinting import start_from

            self.hint_is_taken = start_from(self.options.hint, self.local, methods)

    def decomposition(self) -> Method:
        from cadenza.search.cycle_structures import Decomposing, Project
        from cadenza.translate.heuristics.cycle_structures import on_its_own, project_of

        def search_alone(project: Project, tasks: list[int]) -> tuple[Interleaving, list[Job]]:
            part = on_its_own(project, tasks)
            worker = Worker(part, Options(seed=self.seed), Board(), self.on_pulse)
            worker.prepare()
            worker.search.pending.clear()  # no local search, and nothing more to take apart
            return worker.search, worker.problem.jobs

        return Decomposing(self.prover, project_of(self.translation), search_alone, self.seed)

    def lean_problem(self) -> Problem:
        """A plug-in may keep state from `attach`, so it can serve only one engine at a time."""
        if self.has_plugins:
            return self.problem
        return translate_with_plugins(self.data, self.pulse, lean=True).problem

    def values(self, best: Plan | Solution) -> tuple[int | None, ...]:
        """Of the model's variables. The search may be over, so this heeds no clock."""
        on_pulse, self.on_pulse = self.on_pulse, lambda: None
        try:
            if isinstance(best, list):
                return self.translation.values(best)
            assert self.local is not None
            return self.local.translation.values(best)
        finally:
            self.on_pulse = on_pulse
