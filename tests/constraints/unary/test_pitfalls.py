"""Small cases on which the published algorithms, coded literally, crash, lose schedules or prune
too little. A task is (est, lct, duration)."""

import pytest

from cadenza.constraints.unary import FILTERS
from support.engine.unary import BORROWED, OPTIONAL, Machine

DETECTABLE, NOT_LAST = "detectable_precedences", "not_first_not_last"


def windows(tasks, *rules):
    return Machine(tasks).post(rules).windows()


def graph(tasks, arcs=()):
    """The graph alone: no temporal edge helps it."""
    machine = Machine(tasks)
    machine.make_order()
    for arc in arcs:
        machine.add_arc(*arc)
    return machine.post(["precedence_graph"], edges=False)


def change(machine, var, value):
    assert machine.engine.propagate()
    machine.engine.decide(var, value)
    return machine.windows()


@pytest.mark.parametrize("rule", FILTERS)
def test_a_pass_may_run_out_of_present_tasks(rule):
    assert windows([(0, 2, 1)], rule) == [(0, 2)]
    assert windows([(0, 1, 1), (0, 1, 1, OPTIONAL)], rule) == [(0, 1), None]
    assert windows([(0, 1, 1, OPTIONAL)] * 2, rule) == [(0, 1)] * 2
    assert windows([], rule) == []


def test_edge_finding_sees_an_overload_that_appears_as_its_set_shrinks():
    assert windows([(0, 3, 1), (1, 2, 1), (1, 2, 1)], "edge_finding") is None


def test_a_task_longer_than_its_window_is_refused():
    with pytest.raises(ValueError, match="cannot range"):
        Machine([(0, 1, 2)])


@pytest.mark.parametrize("rule", [DETECTABLE, "precedence_energy"])
def test_a_pushed_start_does_not_spoil_the_order_within_a_pass(rule):
    assert windows([(0, 2, 1), (1, 3, 1), (0, 1, 1)], rule) == [(1, 2), (2, 3), (0, 1)]


@pytest.mark.parametrize("kind", [(), (OPTIONAL,)])
def test_not_last_uses_the_completion_time_of_the_best_subset(kind):
    assert windows([(0, 4, 2, *kind), (2, 4, 1), (0, 1, 1)], NOT_LAST)[0] == (1, 3)


def test_not_last_does_not_creep_by_a_tasks_own_latest_start():
    machine = Machine([(1, 101, 100), (0, 101, 1)]).post([NOT_LAST])
    assert machine.windows()[1] == (0, 1)
    assert machine.engine.propagators[-1].calls == 2


@pytest.mark.parametrize("tasks", [[(0, 4, 4), (2, 2, 0)], [(0, 2, 0), (0, 3, 3), (0, 2, 0)]])
def test_zero_durations_must_be_kept_off_the_resource(tasks):
    with pytest.raises(ValueError, match="at least 1"):
        windows(tasks, *FILTERS)


@pytest.mark.parametrize("kind", [OPTIONAL, BORROWED])
@pytest.mark.parametrize("rule", FILTERS)
def test_an_emptied_window_makes_an_undecided_task_absent(rule, kind):
    assert windows([(0, 2, 2), (0, 2, 1, kind)], rule) == [(0, 2), None]


def test_an_exact_fit_is_no_overload():
    assert windows([(0, 1, 1)], "overload") == [(0, 1)]
    assert windows([(0, 3, 1), (0, 3, 2)], "overload") == [(0, 3), (0, 3)]


def test_a_lowered_end_does_not_spoil_not_last_within_a_pass():
    assert windows([(0, 3, 1), (0, 4, 3)], NOT_LAST)[0] == (0, 1)
    assert windows([(3, 12, 5), (0, 17, 3), (1, 11, 2), (4, 13, 5)], NOT_LAST)[0] == (3, 8)


def test_edge_finding_pushes_past_the_end_of_the_set():
    assert windows([(2, 6, 3), (3, 20, 3)], "edge_finding")[1] == (5, 20)


def test_an_edge_found_takes_another_rule_to_push_backwards():
    tasks = [(0, 3, 1), (0, 5, 3)]
    assert windows(tasks, "edge_finding") == [(0, 3), (1, 5)]
    assert windows(tasks, "edge_finding", DETECTABLE) == [(0, 2), (1, 5)]
    assert windows(tasks, "edge_finding", NOT_LAST) == [(0, 2), (1, 5)]


def test_the_graph_counts_a_moved_task_once():
    machine = graph([(0, 3, 1)] * 2, [(0, 1)])
    assert change(machine, machine.activities[0].start, 1) == [(1, 2), (2, 3)]


def test_a_task_that_overtakes_another_joins_its_set():
    machine = graph([(0, 20, 2), (1, 20, 2), (0, 30, 1)], [(0, 2), (1, 2)])
    assert change(machine, machine.activities[0].start, 2)[2] == (5, 30)


def test_a_new_valid_task_reaches_past_a_successor_that_does_not_move():
    tasks = [(0, 20, 1, OPTIONAL), (1, 20, 1), (0, 20, 1), (0, 20, 1)]
    machine = graph(tasks, [(0, 1), (1, 2), (3, 2)])
    assert machine.windows()[2] == (2, 20)
    assert change(machine, machine.activities[0].presence, 1)[2] == (3, 20)


def test_a_new_arc_counts_the_predecessors_of_its_source():
    x, a, y, b = range(4)
    machine = graph([(0, 20, 1)] * 4, [(x, a), (x, b), (y, b)])
    assert machine.windows()[b] == (2, 20)
    assert machine.add_arc(a, b)
    assert machine.windows()[b] == (3, 20)


def test_the_graph_checks_the_first_windows():
    assert graph([(0, 1, 1)] * 2).windows() is None


def test_a_cycle_given_at_the_start_means_not_both_present():
    machine = graph([(0, 9, 1, OPTIONAL)] * 2, [(0, 1), (1, 0)])
    assert machine.windows() == [(0, 9), (0, 9)]
    assert change(machine, machine.activities[0].presence, 1) == [(0, 9), None]


def test_an_arc_against_the_windows_is_seen_while_both_ends_are_undecided():
    machine = graph([(0, 1, 1, OPTIONAL)] * 2, [(0, 1)])
    assert machine.windows() == [(0, 1), (0, 1)]
    assert machine.graph.can_be_after(0) == machine.graph.can_be_before(0) == []


def test_joint_harm_by_an_undecided_task_takes_overload_checking():
    tasks = [(0, 2, 1), (0, 2, 1), (2, 3, 1), (0, 2, 1, OPTIONAL)]
    assert graph(tasks).windows()[3] == (0, 2)
    assert windows(tasks, "overload")[3] is None


def test_a_task_without_predecessors_keeps_its_window():
    assert graph([(-5, 9, 1)] * 2, [(0, 1)]).windows() == [(-5, 8), (-4, 9)]
