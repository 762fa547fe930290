"""The gap limit, the history, `on_bound` and the log."""

import io
from itertools import pairwise

import pytest

from cadenza import Model, ModelError
from cadenza.solving.options import Options
from cadenza.solving.solve import solve
from support.models.shops import shop


@pytest.mark.parametrize("sign", [1, -1])
def test_the_history_only_improves_and_ends_at_the_result(sign):
    m, bounds, seen = shop(6, 6), [], []
    (m.minimize if sign > 0 else m.maximize)(sign * m.makespan())
    result = m.solve(workers=1, on_bound=bounds.append, on_solution=seen.append)
    seconds, objectives, proved = zip(*result.history, strict=True)
    assert list(seconds) == sorted(seconds)
    assert seconds[-1] <= result.seconds
    assert (objectives[-1], proved[-1], result.gap) == (result.objective, result.bound, 0)
    assert [*dict.fromkeys(filter(None, objectives))] == [own.objective for own in seen]
    assert [*dict.fromkeys(own for own in proved if own is not None)] == bounds
    assert len(bounds) > 1
    assert all(sign * a < sign * b for a, b in pairwise(bounds))
    assert result.stats["stopped"] == "proved"


def test_it_stops_at_the_first_moment_within_the_gap():
    result = shop(15, 15).solve(workers=1, gap=0.25, search="hs")
    gaps = [(high - low) / high for _, high, low in result.history if high and low]
    assert (result.status, result.stats["stopped"]) == ("feasible", "gap")
    assert result.gap == gaps[-1] <= 0.25 < min(gaps[:-1])


def test_on_bound_can_stop_the_search():
    result = shop(15, 15).solve(workers=1, on_bound=lambda _: True)
    assert result.stats["stopped"] == "callback"
    assert result.bound == result.history[-1].bound


def test_an_error_in_on_bound_carries_the_best_result():
    seen = []

    def fail(_):
        if seen:
            raise KeyError("mine")

    with pytest.raises(KeyError) as caught:
        shop(6, 6).solve(workers=1, on_solution=seen.append, on_bound=fail)
    assert caught.value.best_result.objective <= seen[-1].objective


def test_without_an_objective_there_is_no_bound():
    m, stream = Model(), io.StringIO()
    m.task("a", 1)
    result = m.solve(on_bound=pytest.fail, log=stream, gap=0.1)
    assert (result.status, result.gap, result.history) == ("optimal", None, [])
    assert stream.getvalue().splitlines()[-1].startswith("optimal, 1 task")


def test_the_log_goes_to_standard_output_or_to_the_stream(capsys):
    m, stream = shop(4, 4), io.StringIO()
    best = m.solve(workers=1, log=stream).objective
    assert capsys.readouterr() == ("", "")
    m.solve(workers=1, log=True, time_limit=100)
    for text in (stream.getvalue(), capsys.readouterr().out):
        title, heading, *rows, verdict = text.splitlines()
        assert title.startswith("Solving 16 tasks, 4 resources, 12 constraints")
        assert heading.split() == ["seconds", "objective", "bound", "gap"]
        assert rows[-1].split()[1:] == [str(best), str(best), "0.00%"]
        assert verdict.startswith(f"optimal, objective {best}, 16 tasks")


def test_a_flag_stops_the_search():
    seen = []
    options = Options(workers=1, on_solution=seen.append, stop=lambda: bool(seen))
    result = solve(shop(15, 15)._data, options)
    assert (result.status, result.stats["stopped"]) == ("feasible", "interrupt")


def test_reports_can_be_held_back():
    seen = []
    options = Options(workers=1, search="ff", on_solution=seen.append, report_every=1e9)
    result = solve(shop(4, 4)._data, options)
    assert len(seen) == 1 < result.stats["solutions"]


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ({"gap": -0.1}, ModelError, "gap must be at least 0"),
        ({"gap": float("nan")}, ModelError, "gap must be at least 0"),
        ({"gap": "2%"}, TypeError, "gap must be a fraction"),
        ({"gap": True}, TypeError, "gap must be a fraction"),
        ({"log": "solve.log"}, TypeError, "log must be True, False or a stream"),
        ({"log": io.BytesIO()}, TypeError, "a stream of text"),
        ({"on_bound": 3}, TypeError, "on_bound must be a function"),
    ],
)
def test_bad_arguments(given, error, words):
    with pytest.raises(error, match=words):
        Model().solve(**given)
