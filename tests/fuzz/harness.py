"""Runs a case on Cadenza, with its settings patched in and its explanations recorded."""

import signal
import time
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from importlib import import_module

import cadenza
from cadenza.search.board import Stop
from cadenza.search.lns.method import Relaxing
from cadenza.search.optimiser import Proving
from cadenza.search.tree import prover
from cadenza.solving import solve as solving
from cadenza.solving.worker import Worker
from fuzz import plugins

HANG = 15  # seconds of processor time
MOST_RECORDED = 1500
PAUSES = []  # the calls under way during which nothing is recorded
HEAD_START = 3.0  # seconds that other workers get to report a solution
# Some models without a horizon can only be searched value by value, so time ends before 10**9.
NEARER = {"translate.horizon.WIDE_AT_LEAST": 2000, "translate.horizon.WIDE_FACTOR": 10}


@lru_cache(maxsize=4)
def earlier_plan(**placements):
    """A result of another model, with these (mode, start, end) by name."""
    m, values = cadenza.Model(), []
    for name, (mode, start, end) in placements.items():
        m.task(name, modes=[cadenza.Mode(end - start)] * (mode + 1))
        values += [start, end, 1, *[0] * mode, *[1] * (mode > 0)]
    return cadenza.Result(m, "feasible", values)


PLUG_INS = "Twice", "Follows", "Differ", "SumIsNot", "Waits", "NotBefore", "OnlyIfBefore"
NAMES = {name: getattr(cadenza, name) for name in ("Model", "Mode", "Calendar")}
NAMES |= {name: getattr(plugins, name) for name in PLUG_INS} | {"earlier_plan": earlier_plan}


@lru_cache(maxsize=256)
def compiled(source):
    return compile(source, "<case>", "exec")


def build(source, names=NAMES):
    namespace = {"options": {}, "settings": {}, **names}
    exec(compiled(source), namespace)
    return namespace


@contextmanager
def replaced(changes):
    """Each change is (owner, name, value). It takes a fiftieth of the time of `unittest.mock`."""
    before = [(owner, name, getattr(owner, name)) for owner, name, _ in changes]
    try:
        for change in changes:
            setattr(*change)
        yield
    finally:
        for change in reversed(before):
            setattr(*change)


@cache
def place_of(setting):
    module, _, name = setting.rpartition(".")
    return import_module(f"cadenza.{module}"), name


def patched(settings):
    # All are imported first: a module that is imported under a patch would keep the patched value.
    import_module("cadenza.plugins.graph.posting")
    return replaced([(*place_of(setting), value) for setting, value in settings.items()])


@contextmanager
def counted_pulses(most):
    """Stops a solve after so much effort, whatever the machine's load. A pulse is about 1 ms."""
    pulses, pulse = [], solving.Solve.pulse

    def counted(solve):
        pulses.append(None)
        if len(pulses) > most:
            raise Stop
        pulse(solve)

    with replaced([(solving.Solve, "pulse", counted)]):
        yield pulses


@contextmanager
def watchdog():
    def bark(*_):
        raise TimeoutError("the case hangs")

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGVTALRM, bark)
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def solve(source, model, options, time_limit, **given):
    """The result, and the (reason, conclusion, best objective so far) that the search asked for."""
    given |= {key: options[key] for key in ("seed", "search", "learning", "gap") if key in options}
    if "brancher" in options:
        given["brancher"] = plugins.Halves(model.tasks)
    if "hint" in options and "hint" not in given:
        earlier = build("\n".join(source.splitlines()[: max(1, options["hint"])]))["m"]
        given["hint"] = earlier.solve(workers=1, time_limit=2, on_solution=lambda _: True)
    explained, luby = [], prover.luby
    changes = [
        (solving, "Worker", partial(recording_worker, explained, [], options.get("rank", 0))),
        (prover.Prover, "load", unrecorded(prover.Prover.load)),
        (Relaxing, "work", unrecorded(Relaxing.work)),
        (Proving, "construct", unrecorded(Proving.construct)),
        (prover, "luby", lambda base: luby(options.get("restart") or base)),
    ]
    if options.get("workers", 1) > 1:
        changes.append((solving.Solve, "plan_team", let_others_begin))
    with replaced(changes):
        result = model.solve(workers=options.get("workers", 1), time_limit=time_limit, **given)
    return result, explained


def unrecorded(method):
    """What is learnt under a neighbourhood or a proposed schedule holds only there.

    `fuzz.checks.lns` replays the explanations of LNS with that taken into account.
    """

    def call(*arguments):
        PAUSES.append(method)
        try:
            return method(*arguments)
        finally:
            PAUSES.pop()

    return call


def recording_worker(explained, stages, rank, *arguments):
    """Later objectives have engines of their own, which a twin of the model does not match."""
    worker = Worker(*arguments, rank=rank)
    stages.append(None)
    if len(stages) > 1 or not worker.has_engine:
        return worker

    split, splits = worker.problem.split, []
    worker.problem.split = lambda busy: splits.append(split(busy))

    def record(reason, conclusion):
        """A twin lacks the flags of a split, so those are replayed in dives alone."""
        if not PAUSES and not splits and len(explained) < MOST_RECORDED:
            explained.append((reason, conclusion, worker.board.objective, worker.data.horizon))

    worker.problem.engine.on_explanation = record
    return worker


def let_others_begin(solve):
    """Alone, the first worker would close a small model before the others have started."""
    solve.team_due, until = 0, time.perf_counter() + HEAD_START
    while solve.board.solution is None and time.perf_counter() < until:
        solve.pulse()
        time.sleep(0.002)
