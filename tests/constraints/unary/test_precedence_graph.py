import random
from itertools import permutations

import networkx as nx
import pytest

from support.engine.unary import BORROWED, MANDATORY, OPTIONAL, Machine, naive_windows, random_tasks


def closed(count, arcs, valid):
    """The arcs joined by paths whose inner nodes are valid."""
    graph = nx.DiGraph()
    graph.add_nodes_from((role, i) for i in range(count) for role in ("out", "in"))
    graph.add_edges_from((("out", a), ("in", b)) for a, b in arcs)
    graph.add_edges_from((("in", i), ("out", i)) for i in valid)
    return {
        (a, b)
        for a in range(count)
        for role, b in nx.descendants(graph, ("out", a))
        if role == "in" and a != b
    }


def from_scratch(tasks, arcs):
    """Closure, detection and the energy formulas, to their fixpoint: (windows, arcs) or None."""
    tasks, arcs = list(tasks), set(arcs)
    living = list(range(len(tasks)))
    valid = {i for i in living if tasks[i][3] == MANDATORY}
    while True:
        before = list(tasks), set(arcs), list(living)
        for a, b in permutations(living, 2):
            if tasks[b][0] + tasks[b][2] + tasks[a][2] > tasks[a][1]:
                arcs.add((a, b))
        arcs = closed(len(tasks), [arc for arc in arcs if set(arc) <= set(living)], valid)
        doomed = {b for a, b in arcs if (b, a) in arcs and a in valid}
        known = [(living.index(a), living.index(b)) for a, b in arcs]
        windows = naive_windows([tasks[i] for i in living], ["precedence_graph"], known)
        if windows is None or doomed & valid:
            return None
        for i, window in zip(list(living), windows, strict=True):
            if window is None or i in doomed:
                living.remove(i)
            else:
                tasks[i] = (*window, *tasks[i][2:])
        if before == (tasks, arcs, living):
            return [task[:2] if i in living else None for i, task in enumerate(tasks)], arcs


def check_sets(graph, living, arcs):
    for a in living:
        before = {b for b in living if b != a and (a, b) not in arcs}
        after = {b for b in living if b != a and (b, a) not in arcs}
        assert set(graph.can_be_before(a)) == before
        assert set(graph.can_be_after(a)) == after
        assert set(graph.must_be_before(a)) == before - after
        assert set(graph.must_be_after(a)) == after - before
        assert set(graph.unknown(a)) == before & after


def random_step(rng, machine, windows, tasks, arcs):
    """Add an arc, a validity or a bound, to the machine and to its description."""
    a, b = rng.sample([i for i, window in enumerate(windows) if window], 2)
    (est, lct, duration, kind), activity = tasks[a], machine.activities[a]
    step = rng.choice(["arc", "arc", "validity", "est", "lct"])
    if step == "arc":
        arcs.append((a, b))
        return machine.add_arc(a, b)
    if step == "validity":
        tasks[a] = est, lct, duration, MANDATORY
        return machine.require(activity.presence)
    start = rng.randint(windows[a][0], windows[a][1] - duration)
    if step == "est":
        tasks[a] = start, lct, duration, kind
        return machine.engine.assume(activity.start, start)
    tasks[a] = est, start + duration, duration, kind
    return machine.engine.assume(activity.start ^ 1, -start)


@pytest.mark.parametrize(
    ("rule", "edges"),
    [("precedence_graph", False), ("precedence_graph", True), ("precedence_energy", True)],
)
def test_incremental_graph_equals_one_made_from_scratch(rule, edges, trials=25):
    rng = random.Random(5)
    compared = 0
    for _ in range(trials):
        tasks = random_tasks(rng, 6, [MANDATORY, OPTIONAL, BORROWED], horizon=10, slack=30)
        machine = Machine(tasks)
        machine.make_order()
        machine.post([rule], edges=edges)
        history = [(tasks, [])]
        for _ in range(20):
            windows = machine.windows()
            if not windows or len(windows) - windows.count(None) < 2:
                break
            tasks, arcs = map(list, history[-1])
            history.append((tasks, arcs))
            machine.engine.open_level()
            windows = random_step(rng, machine, windows, tasks, arcs) and machine.windows()
            expected = from_scratch(tasks, arcs)
            assert (windows or None) == (expected and expected[0]), (tasks, arcs)
            if windows:
                check_sets(machine.graph, [i for i in range(6) if windows[i]], expected[1])
                compared += 1
            if not windows or rng.random() < 0.15:
                machine.engine.backtrack(rng.randrange(machine.store.level))
                del history[machine.store.level + 1 :]
    assert compared > 50


def test_closure_spans_several_words_and_forgets_invalid_tasks():
    rng, count = random.Random(6), 70
    machine = Machine([(0, 10**6, 1, OPTIONAL)] * count)
    machine.make_order()
    machine.post(["precedence_graph"])
    assert machine.engine.propagate()
    rank = rng.sample(range(count), count)
    arcs = [sorted(rng.sample(range(count), 2), key=rank.index) for _ in range(150)]
    valid, invalid = rank[::2], rank[1::10]
    flags = [machine.order[b][a] ^ 1 for a, b in arcs]
    flags += [machine.activities[i].presence ^ (i in invalid) for i in valid + invalid]
    machine.engine.open_level()
    for flag in rng.sample(flags, len(flags)):
        assert machine.require(flag) and machine.engine.propagate()
    check_sets(machine.graph, set(rank) - set(invalid), closed(count, arcs, valid))
    machine.engine.backtrack(0)
    check_sets(machine.graph, rank, set())


def test_precedence_energy_reacts_to_an_arc_that_moves_no_bound_by_itself():
    machine = Machine([(0, 10, 2), (0, 10, 2), (2, 30, 1)])
    machine.make_order()
    machine.post(["precedence_energy"]).add_arc(0, 2)
    assert machine.windows()[2] == (2, 30)
    assert machine.add_arc(1, 2)
    assert machine.windows()[2] == (4, 30)
