import pytest

import cadenza
from cadenza import Calendar, FormatError
from support.files import samples
from support.files.samples import INSTANCES, ROOT, content, read_content, rules, ways


def test_a_job_shop_has_a_task_for_each_operation_in_file_order():
    model = read_content(samples.STANDARD)
    assert list(ways(model).items()) == [
        ("J0.0", [(3, {"M0": 1})]),
        ("J0.1", [(2, {"M1": 1})]),
        ("J0.2", [(4, {"M2": 1})]),
        ("J1.0", [(5, {"M1": 1})]),
        ("J1.1", [(1, {"M2": 1})]),
        ("J1.2", [(6, {"M0": 1})]),
    ]
    assert rules(model) == [f"J{j}.{k}.end <= J{j}.{k + 1}.start" for j in (0, 1) for k in (0, 1)]
    assert model.horizon is None
    assert repr(model).endswith("minimize makespan>")


@pytest.mark.parametrize(
    "text",
    [
        samples.TAILLARD,
        samples.TAILLARD_HEADED,
        "2 3 1 1 12 12\n3 2 4\n5 1 6\n1 2 3\n2 3 1\n",
        "2 3\nMachines:\n1 2 3\n2 3 1\nProcessing times:\n3 2 4\n5 1 6\n",
        "2 3\n1 3 2\n2 3 4\n2 5 3\n1 1 6\n",
        "2 3\n1 3 2 2\n3 4\n2 5 3 1\n1 6\n",
    ],
)
def test_the_forms_of_a_job_shop_agree(text):
    assert content(read_content(text)) == content(read_content("2 3\n1 3 2 2 3 4\n2 5 3 1 1 6"))


def test_taillard_machines_may_count_from_zero():
    text = "2 3\n3 2 4\n5 1 6\n0 1 2\n1 2 0\n"
    assert content(read_content(text)) == content(read_content(samples.STANDARD))


def test_a_job_may_return_to_a_machine():
    assert ways(read_content("1 2\n0 3 0 4")) == {
        "J0.0": [(3, {"M0": 1})],
        "J0.1": [(4, {"M0": 1})],
    }


def test_a_collection_is_listed_and_picked_from():
    with pytest.raises(FormatError, match="2 instances; pick one with --instance: one, two"):
        read_content(samples.OR_LIBRARY)
    picked = read_content(samples.OR_LIBRARY, instance="TWO")
    assert content(picked) == content(read_content(samples.STANDARD))
    assert len(read_content(samples.OR_LIBRARY, instance="one").tasks) == 2
    with pytest.raises(FormatError, match="no instance is named 'six'; the file holds one, two"):
        read_content(samples.OR_LIBRARY, instance="six")
    with pytest.raises(FormatError, match="line 17: expected a number"):
        read_content(samples.OR_LIBRARY.replace("0 3 1", "0 x 1"), instance="two")


def test_the_instances_of_a_taillard_file_are_numbered():
    text = samples.TAILLARD_HEADED + samples.TAILLARD_HEADED.replace(" 3 2 4", " 9 2 4")
    assert [read_content(text, instance=k).tasks[0].modes[0].duration for k in "12"] == [3, 9]


@pytest.mark.parametrize("text", samples.SAMPLES.values(), ids=samples.SAMPLES)
def test_an_instance_name_is_never_ignored(text):
    with pytest.raises(FormatError, match="instance"):
        read_content(text, instance="ft06")


@pytest.mark.parametrize("mean", ["1.5", "1,5", "2", "1.125", ""])
def test_flexible_options_become_modes_in_file_order(mean):
    assert ways(read_content(samples.FLEXIBLE.replace("1.5", mean))) == {
        "J0.0": [(4, {"M3": 1}), (6, {"M1": 1})],
        "J0.1": [(5, {"M2": 1})],
        "J1.0": [(3, {"M2": 1})],
        "J1.1": [(2, {"M1": 1}), (7, {"M3": 1})],
    }


def test_numbers_that_fit_two_formats_need_the_extension_or_the_option():
    text = "2 2\n1 1 2 5\n1 1 2 3\n"
    with pytest.raises(FormatError, match="as jobshop and as fjs; say which with --format"):
        read_content(text, extension=".txt")
    assert len(read_content(text, extension=".FJS").tasks) == 2
    assert len(read_content(text, "jobshop", ".fjs").tasks) == 4


@pytest.mark.parametrize("text", [samples.PATTERSON, samples.PATTERSON.replace("2 2 3", "2 2\n3")])
def test_patterson(text):
    model = read_content(text)
    assert [(r.name, r.capacity) for r in model.resources] == [("R1", 3), ("R2", 5)]
    assert ways(model)["2"] == [(4, {"R1": 2, "R2": 1})]
    assert rules(model) == [f"{a}.end <= {b}.start" for a, b in ("12", "13", "24", "34")]


def test_progen_lags_are_start_to_start_and_the_first_task_starts_at_zero():
    model = read_content(samples.PROGEN)
    lags = [(c.first.name, c.second.name, c.at_least) for c in model._data.constraints]
    assert lags[2:5] == [("1", "2", 2), ("1", "3", 4), ("2", "1", -5)]
    assert [task.deadline for task in model.tasks] == [0, None, None, None]
    assert ways(model)["1"] == [(4, {"R1": 2})]


def test_psplib_modes_and_non_renewable_resources():
    model = read_content(samples.MULTI_MODE)
    assert model.horizon is None
    assert [(r.name, r.capacity) for r in model.resources] == [("R1", 4)]
    assert ways(model)["3"] == [(3, {"R1": 2}), (6, {"R1": 1})]
    budget = model._data.constraints[-1]
    assert budget.name == "non-renewable resource N1"
    assert f"{budget.form} {budget.op} 0" == (
        "8*2.in_mode(0) + 3*2.in_mode(1) + 7*3.in_mode(0) + 2*3.in_mode(1) - 10 <= 0"
    )


def test_psplib_release_date_binds_every_task():
    model = read_content(samples.MULTI_MODE.replace("2      0        3", "2      7        3"))
    assert {task.release for task in model.tasks} == {7}


def test_psplib_titles_as_mmlib_spells_them():
    text = samples.MULTI_MODE.replace("EAV", "E AV").replace("R 1  N 1", "R1\tN1")
    text = text.replace("DURATIONS:", "DURATIONS")
    assert content(read_content(text)) == content(read_content(samples.MULTI_MODE))


def test_the_project_file():
    model = read_content(samples.PROJECT)
    week = Calendar([(5, 7)], 7, [(9, 10)])
    assert model.horizon == 40
    assert [(r.capacity, r.calendar, r.held_in_breaks) for r in model.resources] == [
        (3, week, False),
        (1, None, True),
    ]
    assert ways(model)["sand"] == [(3, {"équipe": 1}), (1, {"équipe": 3})]
    cut, sand, oil, _ = model.tasks
    assert (cut.modes[0].startup, sand.release, sand.deadline, oil.optional) == (1, 1, 30, True)
    first, _, lag, money, finish = model._data.constraints
    assert first.name == "sand.end + 1 <= oil.start"
    assert (lag.first, lag.second, lag.at_least, lag.at_most) == (cut._data, sand._data, 6, 9)
    assert lag.calendar == week
    assert (money.name, str(money.form)) == ("money", "4*sand.in_mode(0) + 10*sand.in_mode(1) - 9")
    assert (finish.name, str(finish.form)) == ("finish", "-oil.present - paint.present + 1")


@pytest.mark.parametrize(
    ("name", "tasks", "resources", "constraints", "work"),
    [
        ("shop6x6.txt", 36, 6, 30, 176),
        ("shop10x10.txt", 100, 10, 90, 4951),
        ("shop5x4-taillard.txt", 20, 4, 15, 339),
        ("flexible8x5.fjs", 35, 5, 27, None),
        ("project20.sm", 22, 3, 34, 109),
        ("project12.rcp", 14, 2, 20, 71),
        ("lags10.sch", 12, 3, 28, 57),
        ("calendars10.json", 12, 3, 28, 57),
    ],
)
def test_the_shipped_instances(name, tasks, resources, constraints, work):
    model = cadenza.read(INSTANCES / name)
    assert (len(model.tasks), len(model.resources)) == (tasks, resources)
    assert len(rules(model)) == constraints
    assert work in (None, sum(task.modes[0].duration for task in model.tasks))


def test_the_project_file_in_the_docs():
    page = (ROOT / "docs" / "project-file.md").read_text(encoding="utf-8")
    model = read_content(page.split("```json")[1].split("```")[0])
    assert [task.name for task in model.tasks] == ["cut", "sand", "oil", "paint"]
