import copy
import csv
import io
import json
import pickle
from datetime import UTC, date, datetime, timedelta

import pytest

from cadenza import Mode, Model, ModelError, Result, Status, Timeline
from support.results import schedule


@pytest.fixture
def m():
    m = Model()
    saw = m.resource("saw")
    m.task("cut", 2, {saw: 1})
    m.task("sand", modes=[Mode(4), Mode(1, {saw: 1})])
    m.task("oil", 1, {saw: 1}, optional=True)
    m.minimize(m.int_var(0, 9, "x") + m.bool_var("b"))
    return m


@pytest.fixture
def result(m):
    return schedule(m, {"x": 4, "b": 1}, "optimal", 5, 5, cut=(1, 3), sand=(0, 1, 1))


def test_lookups(m, result):
    cut, sand, oil = m.tasks
    assert result.status == "optimal" and result.status is Status.OPTIMAL
    assert (result[sand].start, result[sand].end, result["sand"].mode) == (0, 1, 1)
    assert (result[oil].present, result[oil].mode, result[oil.start]) == (False, None, None)
    assert result[~m.variables["b"]] is False
    assert result[2 * cut.end + oil.end - m.variables["x"]] == 2
    assert result[oil.end <= 5] is False
    assert repr(result) == "<Result: optimal, objective 5, 3 tasks, 0.00 s>"
    assert repr(result[cut]) == "TaskResult(name='cut', start=1, end=3, mode=0, present=True)"
    with pytest.raises(ModelError, match="another model"):
        result[Model().task("cut", 2)]
    with pytest.raises(TypeError, match="indexed by"):
        result[0]


def test_without_a_schedule(m):
    result = Result(m, "infeasible")
    assert (result.has_schedule, result.to_records()) == (False, [])
    assert not Result.from_json(m, result.to_json()).has_schedule
    with pytest.raises(ModelError, match="status is infeasible"):
        result["cut"]


def test_a_result_is_a_snapshot(m, result):
    before = result.to_json()
    late = m.task("late", 50)
    unknown = [late, late.end, m.bool_var(), m.max([late.end])]
    m.timeline = Timeline(date(2027, 1, 1), timedelta(hours=1))
    assert result.to_json() == before
    assert result[m.makespan()] == 3
    assert result[m.resources["saw"].before(m.tasks["sand"], m.tasks["cut"])] is True
    for key in unknown:
        with pytest.raises(ModelError, match="added after the solve"):
            result[key]


def test_pickled_results_serve_both_copies_of_the_model(m, result):
    twin, copied = pickle.loads(pickle.dumps((m, result)))
    for model in (m, twin):
        assert copied[model.tasks["cut"]] == result["cut"]
        assert copied[model.makespan() + model.variables["x"]] == 7
        assert model.check(copied) == []


def test_copies_that_have_grown_apart_are_told_apart(m):
    twin = copy.deepcopy(m)
    mine, _ = m.task("mine", 1), twin.task("theirs", 1)
    with pytest.raises(ModelError, match="another model"):
        schedule(twin, {"x": 0, "b": 0}, theirs=(0, 1))[mine]


def test_json_is_read_back_whole(m, result):
    document = json.loads(result.to_json())
    assert (document["version"], document["variables"]) == (1, {"x": 4, "b": 1})
    assert document["tasks"][1] == {"name": "sand", "start": 0, "end": 1, "mode": 1}
    again = Result.from_json(m, result.to_json())
    assert (again._data.values, again.to_json()) == (result._data.values, result.to_json())


def test_the_least_json_will_do():
    m = Model()
    m.task("a", 1)
    result = Result.from_json(m, '{"tasks": [{"name": "a", "start": 5.0, "end": 6}]}')
    assert (result["a"].start, m.check(result)) == (5, [])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1', '"version": 2', "version 2"),
        ('"optimal"', '"best"', "status"),
        ('"optimal"', "[]", "status"),
        ('"bound"', '"bounds"', "did you mean 'bound'"),
        ('"bound"', '"status"', "twice"),
        ('"sand"', '"sandy"', "no task named 'sandy'"),
        ('"sand"', '"cut"', "'cut' twice"),
        ('"start": 1', '"start": 1.5', "start of task 'cut'"),
        ('"start": 1', '"start": null', "start of task 'cut'"),
        ('"start": 1', '"start": 1e400', "start of task 'cut'"),
        ('"start": 1', '"present": false, "start": 1', "present"),
        ('"mode": 1', '"mode": 2', "mode of task 'sand'"),
        (', "mode": 1', "", "mode of task 'sand'"),
        ('"x": 4, ', "", "no value for variable 'x'"),
        ("}}", "", "not JSON"),
        pytest.param("{}", "[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_bad_json_is_refused(m, result, old, new, words):
    with pytest.raises(ModelError, match=words):
        Result.from_json(m, result.to_json().replace(old, new))


def test_csv_keeps_names_as_text():
    m = Model()
    plain, formulas = ['a,"b"', "x\ry", "x\ny", "Säge"], ["=1+1", "+x", "-x", "@x", " =x", "\tx"]
    for name in plain + formulas:
        m.task(name, 1, optional=True)
    rows = list(csv.reader(io.StringIO(schedule(m, Säge=(0, 1)).to_csv(), newline="")))
    assert [row[0] for row in rows] == ["name", *plain, *("'" + name for name in formulas)]
    assert rows[3:5] == [["x\ny", "", "", "", "False", ""], ["Säge", "0", "1", "0", "True", ""]]


def test_a_timeline_gives_dates(m, result):
    with pytest.raises(ModelError, match="need a timeline"):
        _ = result["cut"].starts_at
    m.timeline = Timeline(datetime(2027, 3, 28), timedelta(hours=1), "Europe/Berlin")
    dated = Result.from_json(m, result.to_json())
    assert [record["ends_at"] and record["ends_at"].hour for record in dated.to_records()] == [
        4,
        1,
        None,
    ]
    assert "2027-03-28T04:00:00+02:00" in dated.to_csv()
    assert Result.from_json(m, dated.to_json()).to_json() == dated.to_json()


def test_precedence_graph(m, result):
    (cut, sand, _), (saw,) = m.tasks, m.resources
    for graph in (result.precedence_graph(), result.precedence_graph(saw)):
        assert list(graph.edges(data="resources")) == [(sand, cut, [saw])]
        assert set(graph) == {cut, sand}
    with pytest.raises(ModelError, match="not unary"):
        result.precedence_graph(m.resource("crew", 2))


def oak_shop(**options):
    m = Model(**options)
    saw, crew = m.resource("saw"), m.resource("crew", 3)
    m.task("sand\x1b[2J", 2, {crew: m.int_var(0, 0, "helpers")}, release=1)
    m.task("cut", modes=[Mode(9, {crew: 3}), Mode(3, {saw: 1, crew: 1})])
    m.task("oil", 1, {saw: 2}, optional=True)
    m.minimize(m.makespan())
    return m, saw


def test_a_task_knows_the_resources_that_it_got():
    m, saw = oak_shop()
    result = m.solve()
    assert [task.resources for task in result.tasks] == [(), ("saw", "crew"), ()]
    assert saw in result["cut"].resources
    assert "saw" in result["cut"].resources
    assert saw not in result["oil"].resources
    assert [row["resources"] for row in result.to_records()] == ["", "saw, crew", ""]
    heading, _, cut, _ = result.to_csv().splitlines()
    assert (heading, cut) == ("name,start,end,mode,present,resources", 'cut,0,3,1,True,"saw, crew"')
    assert list(json.loads(result.to_json())["tasks"][0]) == ["name", "start", "end", "mode"]


def test_records_in_a_time_zone_can_go_to_excel(tmp_path):
    pandas = pytest.importorskip("pandas")
    timeline = Timeline(datetime(2027, 3, 28, 1), timedelta(hours=1), "Europe/Berlin")
    result = oak_shop(timeline=timeline)[0].solve()
    cell, moment = result.to_records()[1]["ends_at"], result["cut"].ends_at
    assert cell == moment == pickle.loads(pickle.dumps(cell)) == copy.deepcopy(cell)
    assert (moment - cell, cell.utcoffset()) == (timedelta(0), timedelta(hours=2))
    assert (str(cell), hash(cell)) == ("2027-03-28 05:00:00+02:00", hash(moment))
    assert cell - timedelta(minutes=1) < moment < timedelta(minutes=1) + cell
    assert cell.astimezone(UTC).hour == 3
    pandas.DataFrame(result.to_records()).to_excel(tmp_path / "plan.xlsx")
    sheet = pandas.read_excel(tmp_path / "plan.xlsx", engine="calamine")
    assert sheet["ends_at"][1] == datetime(2027, 3, 28, 5)
    assert "cut          2027-03-28 01:00  2027-03-28 05:00  saw, crew" in str(result)


def test_printing_shows_the_schedule():
    result = oak_shop()[0].solve()
    assert str(result).splitlines() == [
        repr(result),
        "task          start  end  resources",
        "cut               0    3  saw, crew",
        "sand\\x1b[2J       1    3",
        "oil          absent",
        "helpers = 0",
    ]
    assert "cut" in result._repr_html_()


def test_printing_leaves_out_the_middle_of_a_long_schedule():
    m = Model()
    for k in range(100):
        m.task(f"t{k}", 1, release=k, deadline=k + 1)
    lines = str(m.solve()).splitlines()
    assert [line.split()[0] for line in lines[31:34]] == ["t29", "...", "t70"]
    assert lines[32].startswith("... 40 more")


def test_a_copy_of_the_model_can_ask_for_what_was_never_solved_for():
    m, _ = oak_shop()
    result, twin = m.solve(), pickle.loads(pickle.dumps(m))
    assert result[twin.resources["crew"].peak()] == 1
