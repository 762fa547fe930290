import json
import os

import pytest

import cadenza
from cadenza import Calendar, FormatError, Mode, Model, Propagator
from cadenza.formats.output import check_writable, replacing
from support.files.samples import INSTANCES, SAMPLES, content, read_content, rules


def saved(model, folder):
    cadenza.write(model, folder / "saved.json")
    return cadenza.read(folder / "saved.json")


def workshop():
    m = Model()
    saw = m.resource("saw")
    a, b = m.task("a", 2, {saw: 1}), m.task("b", 3, {saw: 1}, optional=True)
    m.minimize(m.makespan())
    return m, saw, a, b


def test_every_format_survives_writing(tmp_path):
    shipped = [cadenza.read(path) for path in INSTANCES.iterdir() if path.suffix != ".md"]
    for model in [*shipped, *map(read_content, SAMPLES.values())]:
        assert content(saved(model, tmp_path)) == content(model)


def test_a_model_built_by_hand_survives_writing(tmp_path):
    m, _, a, b = workshop()
    week, shut = Calendar([(5, 7)], 7, [(1, 2)]), Calendar([(3, 4)])
    crew = m.resource("crew", {0: 2, 9: 3}, calendar=week, rules=["timetable"])
    oven = m.resource("oven", 0, calendar=shut, held_in_breaks=True, rules=[])
    c = m.task('=c "\x1b\ufeff\ud800 木', modes=[Mode(4, {crew: 1}, 2), Mode(1, {oven: 0})])
    m.lag(a, b, at_most=4, calendar=week & shut, name="fresh")
    m.lag(b, c, -1, 5, Calendar([(0, 1)], 3))
    m.add(a.end - 1 <= c.start, name="overlap")
    m.add(c.by_mode([3, -2]) + b.present == 4, name="cost")
    assert content(saved(m, tmp_path)) == content(m)
    lags = json.loads((tmp_path / "saved.json").read_bytes())["lags"]
    assert lags[0]["calendar_of"] == ["crew", "oven"]


def test_constraints_are_restated_in_the_words_of_the_file(tmp_path):
    m, _, a, b = workshop()
    m.add(b.start > a.start + 2)
    m.add(b.start == a.start + 4)
    m.add(b.present, name="twice")
    m.add(~b.present, name="twice")
    again = saved(m, tmp_path)
    assert rules(again)[:2] == [
        "b starts at least 3 periods after a starts",
        "a starts at least -4 and at most -4 periods after b starts",
    ]
    assert [str(c.form) for c in again._data.constraints[2:]] == ["-b.present + 1", "b.present"]


class Idle(Propagator):
    def propagate(self, ctx):
        pass


def test_a_plug_in_is_refused_and_the_old_file_stays(tmp_path):
    model, path = workshop()[0], tmp_path / "plan.json"
    model.add(Idle())
    path.write_text("old")
    with pytest.raises(FormatError, match="cannot hold the plug-in 'Idle'"):
        cadenza.write(model, path)
    assert path.read_text() == "old"


def test_a_write_that_fails_midway_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "plan.json"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(str(path)) as draft, open(draft, "w") as file:
        file.write("half")
        raise KeyboardInterrupt
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("plan.json", "old")]


@pytest.mark.skipif(os.name != "posix", reason="links and modes")
def test_replacing_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real)
    cadenza.write(workshop()[0], link)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600
    assert len(cadenza.read(real).tasks) == 2


@pytest.mark.parametrize("name", ["missing/plan.png", "", "new/", "x" * 300])
def test_a_bad_output_path_is_reported_by_its_own_name(name, tmp_path):
    path = os.path.join(tmp_path, name)
    with pytest.raises(OSError) as caught:
        check_writable(path)
    assert caught.value.filename == path
    assert not list(tmp_path.iterdir())
