"""Mistakes in the parts of a project file that version 2 added."""

import json
import random
from datetime import date, timedelta

import pytest

from cadenza import FormatError, Timeline
from cadenza.formats.project.writer import dumps
from support.files.samples import read_content
from support.models.every_feature import random_model

SHOP = {
    "variables": [{"name": "x", "low": 0, "high": 3}, {"name": "b", "boolean": True}],
    "resources": [{"name": "saw"}, {"name": "crew", "capacity": 2}],
    "tasks": [{"name": "cut", "duration": 2, "demands": {"saw": 1}}],
}
JUNK = [
    *[None, True, False, 0, -1, 1, 7, 2.5, 10**15, -(10**15), 10**30, [], {}, [[]], [1, 2]],
    *[
        "",
        "t0",
        "saw",
        "crew",
        "size",
        "#1",
        "#99",
        "<=",
        "start",
        "../x",
        "\x1b[31m",
        "0001-01-01",
    ],
    *[{"end": "t0"}, {"peak": "saw"}, {"not": "size"}, ["size", "<", 1], {"sum": [[10**15, 9]]}],
]


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ({"minimize": ["y"]}, r"minimize\[0\]: unknown variable 'y'"),
        ({"minimize": [{"ned": "cut"}]}, "unknown operator 'ned' .* did you mean 'end'"),
        ({"minimize": [{"product": ["x"]}]}, "'product' takes a list of 2 items, not 1"),
        ({"minimize": [{"in_mode": ["cut", 1]}]}, "the mode of task 'cut' must be at most 0"),
        ({"minimize": [{"changeover_time": "crew"}]}, "needs a unary resource"),
        ({"minimize": [{"step": ["x", [[1, 2], [1, 3]]]}]}, "two steps"),
        ({"constraints": [{"require": "x"}]}, "'x' is a number, and no literal"),
        ({"constraints": [{"name": "rule"}]}, r"constraints\[0\] \('rule'\): .* exactly one of"),
        ({"constraints": [{"allowed": ["x"]}]}, "'rows' is missing"),
        ({"definitions": [{"name": "d", "value": {"abs": "d"}}]}, "unknown variable 'd'"),
        ({"definitions": [{"name": "x", "value": 1}]}, "used twice"),
        ({"tasks": [{"name": "a", "duration": "b"}]}, "'b' is boolean"),
        ({"tasks": [{"name": "a", "span": ["a"]}]}, "unknown task 'a'"),
        ({"states": [{"name": "s", "requires": {"cut": 1.5}}]}, "the value of a state"),
        ({"timeline": {"start": "March", "unit": {"days": 1}}}, "the timeline: 'start' must be"),
        ({"timeline": {"start": "2027-03-01", "unit": {}}}, "must be positive"),
    ],
)
def test_the_error_names_the_entry_and_the_cause(part, words):
    with pytest.raises(FormatError, match=words):
        read_content(json.dumps(SHOP | part))


def test_expressions_may_nest_when_written_by_hand():
    late = {"max": [{"sum": [{"end": "cut"}, [-2, "x"], -1]}, 0]}
    rule = {"require": {"any_of": [["x", "<", 1], {"not": "b"}]}, "only_if": [["x", "!=", 2]]}
    model = read_content(json.dumps(SHOP | {"minimize": [late, "x"], "constraints": [rule]}))
    assert list(map(str, model._data.objectives)) == ["max(cut.end - 2*x - 1, 0)", "x"]
    assert model._data.constraints[0].name == "any_of((x < 1), ~b) if (x != 2)"


def places(value):
    """Each container in the JSON, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_any_change_gives_a_model_or_our_own_error():
    rng, models, errors = random.Random(4), 0, 0
    for _ in range(40):
        model = random_model(rng)
        model.timeline = Timeline(date(2027, 3, 1), timedelta(hours=1), "Europe/Berlin")
        text = dumps(model._data)
        for _ in range(40):
            project = json.loads(text)
            found = list(places(project))
            (owner, key), (other, its_key) = rng.choice(found), rng.choice(found)
            owner[key] = json.loads(json.dumps(rng.choice([other[its_key], *rng.sample(JUNK, 3)])))
            try:
                changed = read_content(json.dumps(project), "project")
            except FormatError as error:
                assert str(error).isprintable() and len(str(error)) < 400
                errors += 1
            else:
                assert len(read_content(dumps(changed._data)).tasks) == len(changed.tasks)
                models += 1
    assert models > 100 and errors > 800
