"""Version 2 holds every model that has no plug-in."""

import json
import pickle
import random
from copy import copy
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from importlib.resources import files
from zoneinfo import ZoneInfo

import jsonschema
import pytest
from dateutil import tz
from released import record

from cadenza import FormatError, Model, Result, Timeline
from cadenza.formats.project import expression_reader, reader, rule_reader, stocks_and_states
from cadenza.formats.project.writer import dumps
from cadenza.limits import MAX_VALUE
from cadenza.model.data import ModelData
from cadenza.model.definitions import Makespan, is_derived
from cadenza.model.resources import RULES
from fuzz.cases import case
from fuzz.harness import NAMES
from support.files.samples import PROJECT, ROOT, read_content
from support.models.every_feature import plan, random_model, random_plan

SCHEMA = json.loads(files("cadenza.formats.project").joinpath("schema.json").read_text("utf-8"))
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)


def reread(model):
    return read_content(dumps(model._data))


def verdict(model, text):
    """All that the checker finds in a schedule. Rules may be restated, so they are only counted."""
    result, data = Result.from_json(model, text), model._data
    faults, values = model.check(result), result._data.values
    derived = [
        (var.name, values[var.index])
        for var in data.variables
        if is_derived(var.definition) and not isinstance(var.definition, Makespan)
    ]
    others = sorted(fault.partition(":")[0] for fault in faults if not fault.startswith("constr"))
    goals = [result._data.total(goal) for goal in data.objectives]
    return len(faults), others, derived, goals, data.maximize


def assert_same_meaning(rng, model, again):
    for _ in range(4):
        text = random_plan(rng, model)
        assert verdict(again, text) == verdict(model, text)


def test_models_of_every_feature_keep_their_meaning():
    rng = random.Random(1)
    for k in range(150):
        model = random_model(rng)
        again = reread(model)
        assert_same_meaning(rng, model, again)
        notes = [[(t.due, t.weight, t.job, t.calendar) for t in m.tasks] for m in (model, again)]
        assert notes[0] == notes[1]
        if k < 25:
            VALIDATOR.validate(json.loads(dumps(model._data)))


def test_the_fuzzers_models_keep_their_meaning():
    rng, written = random.Random(2), 0
    for seed in range(200):
        names = dict(NAMES)
        exec(case(seed)[1], names)
        try:
            again = reread(names["m"])
        except FormatError as error:
            assert "plug-in" in str(error)
        else:
            assert_same_meaning(rng, names["m"], again)
            written += 1
    assert written > 150


@pytest.mark.parametrize("duplicate", [copy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_copy_is_written_alike(duplicate):
    rng = random.Random(3)
    for _ in range(15):
        model = random_model(rng)
        twin = duplicate(model)
        assert dumps(twin._data) == dumps(model._data)
        assert twin.resources["crew"].peak().name == "crew.peak()"
        assert len(twin._data.variables) == len(model._data.variables)


def test_a_model_that_fits_version_1_is_written_as_the_first_release_did():
    released = (ROOT / "tests/released/1.0.0/project.json").read_text("utf-8")
    assert dumps(record.workshop()._data) == released


@pytest.mark.parametrize(
    "change",
    [
        lambda m: m.task("new", 1, due=3),
        lambda m: m.resource("new", batch=True),
        lambda m: m.lag(*m.tasks[:2], 1, only_if=m.tasks[2].present),
        lambda m: m.minimize(m.makespan(), m.tasks[0].end),
        lambda m: m.maximize(m.makespan()),
        lambda m: m.bool_var(),
    ],
)
def test_anything_new_makes_it_version_2(change):
    model = record.workshop()
    change(model)
    assert json.loads(dumps(model._data))["version"] == 2


def test_a_long_chain_of_expressions_stays_flat():
    m = Model()
    deep = m.int_var(-3, 3, "#1")
    for _ in range(3000):
        deep = m.abs(deep - 1)
    m.minimize(deep)
    again = pickle.loads(pickle.dumps(reread(m)))
    result = plan(again, **{"#1": -3})
    assert result._data.total(again._data.objective) == 1


def test_the_largest_numbers_are_read_back():
    m = Model()
    x = m.int_var(-MAX_VALUE, MAX_VALUE, "x")
    m.add(x > MAX_VALUE, only_if=x < -MAX_VALUE)
    m.add(x + MAX_VALUE <= -MAX_VALUE)
    m.step(x, {-MAX_VALUE: MAX_VALUE})
    m.piecewise(x, [(MAX_VALUE - 1, 0), (MAX_VALUE, MAX_VALUE)])
    assert dumps(reread(m)._data) == dumps(m._data)


@pytest.mark.parametrize("unit", [timedelta(days=7), timedelta(minutes=90), timedelta(0, 0.25)])
@pytest.mark.parametrize(
    "zone",
    [None, UTC, timezone(timedelta(hours=-5.5)), ZoneInfo("Europe/Berlin"), tz.gettz("Asia/Tokyo")],
)
def test_a_timeline_is_read_back(zone, unit):
    twice = datetime(2027, 10, 31, 2, 30, fold=1)  # in Berlin, the second 02:30 of that night
    timeline = Timeline(twice, unit, zone)
    again = reread(Model(timeline=timeline)).timeline
    for time in 0, 25:
        assert again.to_datetime(time).isoformat() == timeline.to_datetime(time).isoformat()


def test_a_zone_without_a_name_is_refused():
    class Own(tzinfo):
        def utcoffset(self, moment):
            return None if moment is None else timedelta(hours=1)

        def dst(self, moment):
            return timedelta(0)

    with pytest.raises(FormatError, match="cannot hold the time zone"):
        reread(Model(timeline=Timeline(datetime(2027, 1, 1), timedelta(1), Own())))


def test_a_frozen_past_and_a_planners_columns_are_read_back():
    m = Model()
    m.task("a", 2)._data.columns = {"Customer": "=Ann", "Note": ""}
    m.freeze(plan(m, a=(1, 3)), until=5)
    again = reread(m)
    again.task("rush", 1)
    assert again._data.tasks[0].columns == {"Customer": "=Ann", "Note": ""}
    assert again.check(plan(again, a=(1, 3), rush=(5, 6))) == []
    assert len(again.check(plan(again, a=(0, 2), rush=(4, 5)))) == 3


def test_the_schema_has_the_keys_that_the_reader_has():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    VALIDATOR.validate(json.loads(PROJECT))
    kinds = SCHEMA["$defs"]
    operators = expression_reader.ExpressionReader(ModelData())._operators
    for kind, keys in [
        (SCHEMA, reader.PROJECT),
        (kinds["resource"], reader.RESOURCE),
        (kinds["task"], reader.TASK - {"span"}),
        (kinds["span"], reader.SPAN),
        (kinds["lag"], rule_reader.LAG),
        (kinds["precedence"], rule_reader.PRECEDENCE),
        (kinds["reservoir"], stocks_and_states.RESERVOIR),
        (kinds["state"], stocks_and_states.STATE),
        (kinds["operation"], operators.keys()),
        *zip(kinds["constraint"]["oneOf"], rule_reader.CONSTRAINTS.values(), strict=True),
    ]:
        assert kind["properties"].keys() == keys
    assert kinds["resource"]["properties"]["rules"]["items"]["enum"] == list(RULES)


@pytest.mark.parametrize(
    "project",
    [
        {},
        {"tasks": [], "version": 3},
        {"tasks": [{"name": "a"}]},
        {"tasks": [{"name": "a", "duration": -1}]},
        {"tasks": [], "minimize": [{"ends": "a"}]},
        {"tasks": [], "minimize": [1], "maximize": [1]},
        {"tasks": [], "constraints": [{"require": [1, "=", 1]}]},
        {"tasks": [], "variables": [{"name": "x", "low": 1}]},
    ],
)
def test_the_schema_and_the_reader_refuse_alike(project):
    assert not VALIDATOR.is_valid(project)
    with pytest.raises(FormatError):
        read_content(json.dumps(project))
