"""A program written for a release keeps working, and the files that it wrote keep opening.

Each folder here was written by record.py under the release that it is named for. Never edit one.
"""

import json
from pathlib import Path

import pytest
from released import record

import cadenza
from support.files.samples import content

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def takes_the_calls_of(now, then):
    """Parameters may be added, if they can be left out and take no other's place."""
    positional = [parameter for parameter in then if parameter[1] in POSITIONAL]
    defaults = {name: default for name, kind, default in now if not kind.startswith("VAR_")}
    released = {name: default for name, _, default in then}
    return (
        [p[:2] for p in now[: len(positional)]] == [p[:2] for p in positional]
        and released.keys() <= defaults.keys()
        and all(default in (None, defaults[name]) for name, default in released.items())
        and all(defaults[name] is not None for name in defaults.keys() - released.keys())
    )


@pytest.mark.parametrize(
    ("now", "kept"),
    [
        (lambda a, b=1, c=2, *more, key=3, new=4: 0, True),
        (lambda a=0, b=1, *, key=3: 0, True),
        (lambda a, c=2, b=1, *, key=3: 0, False),
        (lambda a, b=2, *, key=3: 0, False),
        (lambda a, *, b=1, key=3: 0, False),
        (lambda a, b=1, *, key=3, new: 0, False),
        (lambda a, b=1: 0, False),
    ],
)
def test_which_changes_of_a_signature_break_a_caller(now, kept):
    then = record.parameters(lambda a, b=1, *, key=3: 0)
    assert takes_the_calls_of(record.parameters(now), then) is kept


def test_every_name_signature_and_flag_is_kept(release):
    released, now = json.loads((release / "interface.json").read_text("utf-8")), record.interface()
    assert released.keys() - now.keys() == set()
    for name, then in released.items():
        if isinstance(then, list):
            assert takes_the_calls_of(now[name], then), name
        else:
            assert now[name] == then, name


def test_the_project_file_means_the_same_model(release):
    model = cadenza.read(release / "project.json")
    assert content(model) == content(record.workshop())
    assert model.solve(workers=1).objective == 19


def test_the_result_opens_and_keeps_its_keys(release):
    model, text = record.dated_workshop(), (release / "result.json").read_text("utf-8")
    result = cadenza.Result.from_json(model, text)
    assert (model.check(result), result.status, result.objective) == ([], "optimal", 19)
    then, now = json.loads(text), json.loads(result.to_json())
    for task_then, task_now in zip(then.pop("tasks"), now["tasks"], strict=True):
        assert task_then.items() <= task_now.items()
    assert then.items() <= now.items()
    assert then["stats"].keys() <= model.solve(workers=1).stats.keys()
