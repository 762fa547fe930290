"""What the sheets and columns mean."""

from datetime import date, datetime, timedelta

import pytest

from support.files.samples import rules, ways
from support.files.sheets import ONE_TABLE, shop

pytestmark = pytest.mark.filterwarnings("error")
DAY = 1440
MONDAY = {"start": date(2027, 3, 1)}


def times(model):
    result = model.solve(workers=1)
    assert result.status == "optimal"
    return {task.name: (task.start, task.end) for task in result.tasks}


def limits(model):
    return {t.name: (t.release, t.due, t.deadline) for t in model._data.tasks}


def test_one_table():
    model = shop(ONE_TABLE)
    assert (model.timeline.start, model.timeline.unit) == (
        datetime(2027, 3, 1),
        timedelta(minutes=1),
    )
    assert ways(model)["A-17 cut"] == [(45, {"Saw 1": 1}), (45, {"Saw 2": 1})]
    assert limits(model) == {
        "A-17 cut": (0, None, None),
        "A-17 sand": (0, 2 * DAY + 960, None),
        "007 cut": (DAY, None, None),
        "007 sand": (DAY, 15 * DAY, None),
    }
    assert model.solve(workers=1).objectives == (0, DAY + 90)


def test_without_dates_times_are_plain_numbers():
    model = shop("order,machine,duration,due,weight\na,M,30,30,1\nb,M,20,0:20,5\nb,N,5,,")
    assert model.timeline is None
    assert times(model) == {"a": (20, 50), "b 1": (0, 20), "b 2": (20, 25)}
    assert shop("duration\n5\n7").solve(workers=1).objectives == (7,)


def test_time_zero_and_the_unit():
    assert (
        shop(ONE_TABLE, options={"start": "2027-03-01 06:00"}).tasks["007 cut"].release == DAY - 360
    )
    assert shop("duration,release\n5,2027-03-02 13:00").timeline.start == datetime(2027, 3, 2)
    before = datetime.now() - timedelta(minutes=1)
    assert before < shop("duration,due\n5,2099-01-01").timeline.start <= datetime.now()
    model = shop("duration,release\n1.5,2027-03-02 00:01")
    assert (model.timeline.unit.seconds, times(model)) == (1, {"operation 1": (60, 150)})


def test_steps_and_alternatives():
    model = shop(
        "order,step,operation,machine,duration,also needs\n"
        "a,10,pack,bench,5,\na,9,cut,saws,7,2 x Crew; Ann|Bob\na,9,cut,Laser,3,\na,11,cut,Laser,1,",
        machines="machine,group,capacity\nS1,Saws,\nS2,saws,\nLaser,,\nBench,,2\nCrew,,3\nAnn,,\nBob,,",
    )
    saws = [(7, {saw: 1, "Crew": 2, who: 1}) for saw in ("S1", "S2") for who in ("Ann", "Bob")]
    assert ways(model) == {
        "a cut": [*saws, (3, {"Laser": 1})],
        "a pack": [(5, {"Bench": 1})],
        "a cut (2)": [(1, {"Laser": 1})],
    }
    assert times(model) == {"a cut": (0, 3), "a pack": (3, 8), "a cut (2)": (8, 9)}


def test_several_of_a_group_and_a_row_for_each_shift():
    model = shop(
        "task,duration,also needs\nlift,5 h,Fitters:2",
        machines="machine,group,shifts\nAnn,Fitters,6-9\nAnn,,9-12\nBob,Fitters,\nCy,Fitters,0-1",
        options=MONDAY,
    )
    assert [list(uses) for _, uses in ways(model)["lift"]] == [
        ["Ann", "Bob"],
        ["Ann", "Cy"],
        ["Bob", "Cy"],
    ]
    assert times(model) == {"lift": (360, 660)}


def test_columns_that_belong_together():
    model = shop(
        "Job,Op #,duration,UoM,Due date,Due time\na,20,2,h,2027-03-01,14:00\na,10,30,MIN,,\n"
        "b,10,1:00,h,2027-03-01,",
        options=MONDAY,
    )
    assert times(model) == {"a 10": (0, 30), "a 20": (30, 150), "b 10": (0, 60)}
    assert [task.due for task in model.tasks] == [None, 840, DAY]


@pytest.mark.parametrize(
    "table",
    [
        ",job,order,duration\n0,A,2,5\n1,A,1,7\n2,B,1,1",
        "task,operation,duration\nA,1,7\nA,2,5\nB,1,1",
    ],
)
def test_the_column_that_really_names_the_order(table):
    with pytest.warns(UserWarning, match="is read as 'order'") as notices:
        assert times(shop(table)) == {"A 1": (0, 7), "A 2": (7, 12), "B 1": (0, 1)}
    assert len(notices) == 1


def test_changeovers_as_a_matrix():
    with pytest.warns(UserWarning, match="read as a matrix"):
        model = shop(
            "machine,duration,family\nM,5,a\nM,5,b",
            changeovers="from/to (h),A,B\na,-,1\nb,0.5,",
        )
    [setups] = model._data.setups.values()
    assert setups.table.times == {("a", "b"): 60, ("b", "a"): 30}


def test_after_and_waits():
    model = shop(
        "order,operation,duration,after,wait,wait before\n"
        "leg,cut,10,,5,\nleg,paint,10,,60,\ntop,cut,20,,,\ntop,oil,90,,,\n"
        "table,join,10,leg; top cut,,2\ntable,pack,1,oil,,"
    )
    assert set(rules(model)) == {
        "leg paint starts at least 5 after leg cut ends",
        "top oil starts after top cut ends",
        "table pack starts after table join ends",
        "table join starts at least 62 after leg paint ends",
        "table join starts at least 2 after top cut ends",
        "table pack starts after top oil ends",
    }
    project = shop('task,duration,predecessors\ndig,3,\nwire,9,\npour,4,dig\nroof,1,"pour, wire"')
    assert times(project)["roof"] == (9, 10)
    assert times(shop("op no,task,duration,after\n7,dig,3,\n2,pour,4,7"))["pour"] == (3, 7)


def test_limits_of_an_order_and_of_an_operation():
    model = shop(
        "order,operation,duration,release,due,deadline\n"
        "a,1,5,10,90,100\na,2,5,,,\nb,1,5,,,50\nb,2,5,20,,60\nb,3,5,,,",
        orders="order,release,due,deadline,family\nA,,90,,\nb,3,70,80,oak",
    )
    assert limits(model) == {
        "a 1": (10, None, None),
        "a 2": (10, 90, 100),
        "b 1": (3, None, 50),
        "b 2": (20, None, 60),
        "b 3": (3, 70, 80),
    }
    assert [task.family for task in model.tasks] == [None, None, "oak", "oak", "oak"]


def test_shifts_closures_and_pauses():
    model = shop(
        "order,machine,duration,may pause\na,M,10 h,yes\nb,N,7 h,no\nc,P,3 h,",
        machines="machine,shifts\nM,mon-fri 06:00-14:00\nN,mon-fri 06:00-14:00\n"
        "P,sun 22:00-02:30; tue 0-9",
        closed="from,to,machine\n2027-03-02,2027-03-03,\n2027-03-01 10:00,2027-03-01 11:00,N",
        options=MONDAY | {"objective": "flow-time"},
    )
    assert times(model) == {
        "a": (360, 3 * DAY + 480),
        "b": (3 * DAY + 360, 3 * DAY + 780),
        "c": (7 * DAY - 120, 7 * DAY + 60),
    }


def test_shifts_follow_the_clocks_of_the_zone():
    model = shop(
        "machine,duration,release\nM,5 h,2027-03-27",
        machines="machine,shifts\nM,mon 06:00-14:00",
        options={"zone": "Europe/Berlin"},
    )
    [task] = model.solve(workers=1).tasks
    assert (task.start, task.starts_at.isoformat()) == (2 * DAY + 300, "2027-03-29T06:00:00+02:00")


def test_changeovers_take_working_time():
    model = shop(
        "order,machine,duration,family,after\na,M,8 h,Black,\nb,M,1 h,white,a",
        machines="machine,shifts\nM,mon-fri 06:00-14:00",
        changeovers="from,to,duration\nblack,WHITE,45",
        options=MONDAY,
    )
    assert times(model)["b"] == (DAY + 405, DAY + 465)


def test_the_more_exact_changeover_wins():
    model = shop(
        "machine,duration,family,also needs\nM|N,5,a,Ann\nM|N,5,b,Ann\nM|N,5,c,Ann",
        changeovers="from,to,duration,machine\na,b,1,\na,*,2,\n*,*,3,\nc,c,4,\nb,a,5,N\n*,c,6,N",
    )
    tables = {r.name: own.table for r, own in model._data.setups.items()}
    found = {
        name: [[table.time(a, b) for b in "abc"] for a in "abc"] for name, table in tables.items()
    }
    assert found == {"M": [[0, 1, 2], [3, 0, 3], [3, 3, 4]], "N": [[0, 1, 6], [5, 0, 6], [3, 3, 4]]}


@pytest.mark.parametrize(
    ("objective", "values"),
    [
        (None, (13, 36)),
        ("makespan", (33,)),
        ("Late orders", (1,)),
        ("flow-time", (5 + 18 + 33,)),
        ("changeovers, tardiness", (3, 8 + 7)),
    ],
)
def test_objectives(objective, values):
    model = shop(
        "order,machine,duration,due,family\na,M,10,10,x\nb,M,5,15,y\nc,M,15,26,x",
        changeovers="from,to,duration\n*,*,3",
        options={"objective": objective},
    )
    assert model.solve(workers=1).objectives == values
