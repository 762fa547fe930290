import json
from datetime import datetime, timedelta

import pytest

import cadenza
from cadenza import Calendar, FormatError, Model, ModelError, Result, Timeline


def paint_shop(in_breaks=False):
    m = Model()
    booth = m.resource("booth", calendar=Calendar([(8, 12)]))
    for name, family in [("a", "black"), ("b", "white"), ("c", "white"), ("d", None)]:
        m.task(name, 2, {booth: 1}, family=family)
    booth.changeovers({("black", "white"): 4}, default=1, initial="red", in_breaks=in_breaks)
    m.minimize(m.makespan())
    return m, booth


def placed(m, **starts):
    tasks = [
        {"name": name, "start": start, "end": start + m.tasks[name].modes[0].duration, "mode": 0}
        for name, start in starts.items()
    ]
    return Result.from_json(m, json.dumps({"status": "feasible", "tasks": tasks}))


def summary(result):
    return [
        (c.resource, c.start, c.end, c.before, c.after, c.previous_task, c.next_task)
        for c in result.changeovers
    ]


def test_changeovers_are_listed_as_early_as_they_can_be_done():
    m, booth = paint_shop()
    booth.setup_time(m.tasks["c"], m.tasks["d"], 3)
    result = placed(m, a=6, b=17, c=19, d=30)
    assert m.check(result) == []
    assert summary(result) == [
        ("booth", 0, 1, "red", "black", None, "a"),
        ("booth", 12, 16, "black", "white", "a", "b"),
        ("booth", 21, 24, "white", None, "c", "d"),
    ]
    assert summary(placed(paint_shop(True)[0], a=6, b=12, c=14, d=16))[1][1:3] == (8, 12)


def test_a_result_keeps_its_changeovers_when_the_model_changes():
    m, booth = paint_shop()
    m.timeline = Timeline(datetime(2027, 3, 1), timedelta(hours=1))
    result = placed(m, a=1, b=12, c=14, d=16)
    before = summary(result)
    booth.setup_time(m.tasks["b"], m.tasks["c"], 3)
    booth.changeovers({})
    assert summary(result) == before and len(before) == 2
    assert (result.changeovers[1].starts_at.hour, result.changeovers[1].ends_at.hour) == (3, 7)
    assert m.check(result) == [
        "resource 'booth' needs a setup of 3 h from 'b' to 'c', but the gap is 0 h"
    ]


def test_the_checker_names_a_changeover_that_does_not_fit():
    m, _ = paint_shop()
    assert m.check(placed(m, a=0, b=12, c=14, d=16)) == [
        "resource 'booth' needs a changeover of 1 from 'red' to 'black' between time 0 and 'a', "
        "but the gap is 0 in working time"
    ]
    [fault] = m.check(placed(m, a=4, b=13, c=15, d=17))
    assert "between 'a' and 'b', but the gap is 3 in working time" in fault


def test_the_checker_names_jobs_that_change_their_order():
    m = Model()
    m.same_order([[m.task(f"{job}{k}", 2) for k in (1, 2)] for job in "abc"], name="one order")
    assert m.check(placed(m, a1=0, b1=2, c1=4, a2=0, b2=5, c2=9)) == []
    [overlap] = m.check(placed(m, a1=0, b1=1, c1=4, a2=0, b2=5, c2=9))
    assert overlap == "constraint `one order` is broken: a1 and b1 overlap"
    [swap] = m.check(placed(m, a1=0, b1=2, c1=4, a2=0, b2=9, c2=5))
    assert "b1 is before c1" in swap and "c2 is before b2" in swap


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        ("m.task('x', 1, family=3)", TypeError, "task 'x': the family must be a string"),
        ("m.task('x', 1, family='')", ModelError, "the family must not be empty"),
        ("booth.changeovers([[0, 1], [1, 0]])", TypeError, "'booth': the times must be a dict"),
        ("booth.changeovers({'ab': 1})", TypeError, "each key must be two families"),
        ("booth.changeovers({('a', None): 1})", TypeError, "a family must be a string"),
        ("booth.changeovers({('a', 'b'): -1})", ModelError, "from 'a' to 'b' must be at least 0"),
        ("booth.changeovers({}, default=1.5)", TypeError, "the default must be an integer"),
        ("booth.changeovers({}, initial=a)", TypeError, "the initial family must be a string"),
        ("booth.changeovers({}, in_breaks=0)", TypeError, "in_breaks must be True or False"),
        ("m.resource('crew', 2).changeovers({})", ModelError, "needs a unary resource"),
        ("m.same_order([[a, b], [c]])", ModelError, "row 0 has 2 tasks and row 1 has 1"),
        ("m.same_order([[a, b], [c, a]])", ModelError, "task 'a' is listed twice"),
        ("m.same_order([a, b])", TypeError, "row 0 of same_order must be a list"),
        ("m.same_order([[a], ['b']])", TypeError, "row 1 of same_order must be of type Task"),
        ("m.same_order([[a], [Model().task('z', 1)]])", ModelError, "another model"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, error, message):
    m, booth = paint_shop()
    names = {"m": m, "booth": booth, "Model": Model, **{task.name: task for task in m.tasks}}
    with pytest.raises(error, match=message):
        eval(mistake, names)
    assert m.solve(workers=1).objective == 14


def test_the_project_file_is_version_2_only_if_it_must_be(tmp_path):
    path, plain = tmp_path / "shop.json", Model()
    plain.task("a", 1)
    plain.minimize(plain.makespan())
    cadenza.write(plain, path)
    assert json.loads(path.read_text())["version"] == 1
    m, _ = paint_shop()
    m.same_order([[m.tasks["a"], m.tasks["b"]], [m.tasks["c"], m.tasks["d"]]], name="in turn")
    cadenza.write(m, path)
    text, twin = path.read_text(), cadenza.read(path)
    assert json.loads(text)["version"] == 2
    for starts in ({"a": 0, "b": 2, "c": 4, "d": 6}, {"a": 4, "b": 13, "c": 1, "d": 17}):
        assert twin.check(placed(twin, **starts)) == m.check(placed(m, **starts)) != []
    cadenza.write(twin, path)
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("resource", "rest", "message"),
    [
        ({"changeovers": []}, {}, "'changeovers' must be an object"),
        ({"changeovers": {"time": {}}}, {}, "unknown key 'time'; did you mean 'times'"),
        ({"changeovers": {"times": {"a": 4}}}, {}, "the times from 'a' must be an object"),
        ({"changeovers": {"times": {"a": {"b": -4}}}}, {}, "from 'a' to 'b' must be at least 0"),
        ({"changeovers": {}, "capacity": 2}, {}, "needs a unary resource"),
        ({}, {"same_orders": [{"jobs": ["t"]}]}, "each of 'jobs' must be a list"),
        ({}, {"same_orders": [{"jobs": [["t"], ["u"]]}]}, "same_orders.0.: unknown task 'u'"),
    ],
)
def test_a_bad_file_names_the_place(tmp_path, resource, rest, message):
    project = {"resources": [{"name": "r", **resource}], "tasks": [{"name": "t", "duration": 1}]}
    (tmp_path / "shop.json").write_text(json.dumps(project | rest))
    with pytest.raises(FormatError, match=message):
        cadenza.read(tmp_path / "shop.json")
