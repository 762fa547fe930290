"""The clock, Ctrl-C and the callbacks of a solve with one worker."""

import gc
import signal
import sys

import pytest

from cadenza import ModelError
from cadenza.model import collector
from cadenza.public.result import result_over
from cadenza.search.board import Board
from cadenza.solving import guards
from cadenza.solving import solve as solving
from cadenza.solving.options import Options
from support.models.shops import hard_shop, shop


@pytest.fixture(autouse=True)
def usual_ctrl_c():
    """A shell starts its background jobs with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_no_time_gives_no_answer():
    result = shop(3, 3).solve(time_limit=0)
    assert (result.status, result.objective, result.bound) == ("unknown", None, None)
    assert result.stats.keys() == shop(3, 3).solve().stats.keys()


def test_on_solution_sees_each_better_schedule():
    model, seen = shop(5, 4), []
    result = model.solve(search="ff", on_solution=lambda found: seen.append(found) or "not True")
    objectives = [found.objective for found in seen]
    assert objectives == sorted(set(objectives), reverse=True) and len(seen) > 1
    assert (result.status, result.objective) == ("optimal", objectives[-1])
    assert result.stats["solutions"] == len(seen)
    assert not any(map(model.check, seen))


def test_on_solution_stops_the_search():
    seen = []
    result = hard_shop().solve(on_solution=lambda found: seen.append(found) or True)
    assert (result.status, [result.tasks]) == ("feasible", [found.tasks for found in seen])
    assert shop(1, 3).solve(on_solution=lambda _: True).status == "optimal"


def test_an_exception_in_on_solution_comes_out():
    with pytest.raises(ZeroDivisionError):
        shop(3, 3).solve(on_solution=lambda _: 1 / 0)


def test_on_progress_gets_the_models_own_objective(monkeypatch):
    monkeypatch.setattr(solving, "PROGRESS_SECONDS", 0)
    model, shown = hard_shop(), []
    model.maximize(9000 - model.makespan())

    def show(*pair):
        shown.append(pair)
        if None not in pair:
            raise KeyboardInterrupt

    result = result_over(model, solving.solve(model._data, Options(workers=1), show))
    assert (shown[0], shown[-1]) == ((None, None), (result.objective, result.bound))
    assert 9000 - result[model.makespan()] == result.objective < result.bound


def test_ctrl_c_keeps_the_best_schedule_even_if_a_callback_swallows_it():
    seen = []

    def swallow(found):
        seen.append(found.objective)
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)

    result = hard_shop().solve(on_solution=swallow)
    assert (result.status, [result.objective]) == ("feasible", seen)


def test_ctrl_c_does_not_cut_the_final_check_short(monkeypatch):
    check, finished = guards.check, []

    def interrupted(model, result):
        signal.raise_signal(signal.SIGINT)
        finished.append(result)
        return check(model, result)

    monkeypatch.setattr(guards, "check", interrupted)
    assert [shop(3, 3).solve()._data] == finished


def solve_interrupted(model, countdown):
    """Interrupt at that instruction of those which record a solution or a bound."""
    watched = {step.__code__ for step in (Board.offer, Board.prove, solving.Solve.report)}

    def trace(frame, event, _):
        nonlocal countdown
        if frame.f_code not in watched:
            return None
        frame.f_trace_opcodes = True
        countdown -= 1
        if countdown == 0:
            raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        return model.solve(workers=1, search="ff"), countdown <= 0
    finally:
        sys.settrace(before)


def test_an_interrupt_between_any_two_assignments_gives_a_true_result():
    model, statuses = shop(3, 3), set()
    whole = model.solve(workers=1, search="ff")
    assert whole.stats["solutions"] > 1
    for countdown in range(1, 10_000):
        result, interrupted = solve_interrupted(model, countdown)
        statuses.add(result.status)
        assert not model.check(result)
        assert (result.bound or 0) <= whole.objective <= (result.objective or whole.objective)
        if not interrupted:
            break
    assert statuses == {"unknown", "feasible", "optimal"}


def test_time_is_kept_back_for_the_check(monkeypatch):
    monkeypatch.setattr(solving, "CHECKING_SECONDS_PER_ITEM", 10.0)
    assert shop(3, 3).solve(time_limit=100).status == "unknown"
    assert shop(3, 3).solve(time_limit=1000).status == "optimal"


def test_full_collections_pause_only_during_a_large_solve(monkeypatch):
    monkeypatch.setattr(collector, "LARGE", 20)
    before, during = gc.get_threshold(), []
    for model in (shop(1, 1), shop(3, 3)):
        with pytest.raises(ZeroDivisionError):
            model.solve(on_solution=lambda _: during.append(gc.get_threshold()) or 1 / 0)
        assert gc.get_threshold() == before
    assert during == [before, (*before[:2], collector.NEVER)]


def test_a_wrong_schedule_is_never_returned(monkeypatch):
    offer = Board.offer
    monkeypatch.setattr(Board, "offer", lambda self, found, value: offer(self, found, value - 1))
    with pytest.raises(RuntimeError, match="wrong schedule"):
        shop(3, 3).solve()


def test_what_is_no_client_is_refused():
    with pytest.raises(TypeError, match="distributed Client, not the str"):
        shop(1, 1).solve(client="an address")
    with pytest.raises(ModelError, match="workers must be at least 1"):
        shop(1, 1).solve(workers=0)
