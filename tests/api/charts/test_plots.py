import io
import sys
from datetime import date, timedelta
from xml.etree import ElementTree

import matplotlib
import pytest

from cadenza import Calendar, Model, ModelError, Timeline
from support.results import schedule


def paused_task(held=False, timeline=None):
    m = Model(timeline=timeline)
    crew = m.resource("crew", 3, calendar=Calendar([(5, 7)], period=7), held_in_breaks=held)
    m.task("cut", 4, {crew: 2}, startup=1)
    return schedule(m, cut=(3, 9))


def extents(collection):
    return [(p.vertices[:, 0].min(), p.vertices[:, 0].max()) for p in collection.get_paths()]


@pytest.mark.parametrize(("by", "row"), [(None, "cut"), ("resource", "crew")])
def test_a_bar_is_split_where_a_break_is_shaded(by, row):
    (axes,) = paused_task().gantt(by).axes
    assert list(map(extents, axes.collections)) == [[(5, 7)], [(3, 9)], [(3, 5), (7, 9)]]
    assert [label.get_text() for label in axes.get_yticklabels()] == [row]


@pytest.mark.parametrize("held", [False, True])
def test_the_load_drops_in_a_break_unless_the_resource_is_held(held):
    (area,) = paused_task(held).load_plot().axes[0].collections[-1].get_paths()
    assert [area.contains_point((t, 1.5)) for t in (2, 4, 6, 8)] == [False, True, held, True]


def test_names_stay_text():
    m, name = Model(), r"$\bad$ <b>"
    m.task(name, 1, {m.resource(name + "\x1b"): 1})
    result = schedule(m, **{name: (0, 1)})
    for figure in (result.gantt(), result.load_plot()):
        image = io.BytesIO()
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            figure.savefig(image, format="svg")
        assert name + "?" in ElementTree.fromstring(image.getvalue()).itertext()


def test_dates_on_the_axis_follow_a_clock_change():
    timeline = Timeline(date(2027, 3, 28), timedelta(hours=1), "Europe/Berlin")
    (axes,) = paused_task(timeline=timeline).gantt().axes
    ticks = {label.get_position()[0]: label.get_text()[:5] for label in axes.get_xticklabels()}
    assert (ticks[1], ticks[2], ticks[9]) == ("01:00", "03:00", "10:00")


def test_the_axis_shows_the_hour_that_the_clocks_repeat():
    m = Model(timeline=Timeline(date(2027, 10, 31), timedelta(minutes=1), "Europe/Berlin"))
    m.task("bake", 195)
    (axes,) = schedule(m, bake=(0, 195)).gantt(start=150).axes
    ticks = {label.get_position()[0]: label.get_text()[:5] for label in axes.get_xticklabels()}
    assert list(ticks) == list(range(150, 196, 5))
    assert (ticks[175], ticks[180], ticks[195]) == ("02:55", "02:00", "02:15")


def test_even_an_empty_chart_shows_in_a_notebook():
    assert schedule(Model()).gantt()._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(ModelError, match="'resource' or 'task'"):
        schedule(Model()).gantt("job")


def test_breaks_too_fine_to_draw_are_left_out_with_a_note():
    m = Model()
    m.task("a", 10**12, {m.resource("r", calendar=Calendar([(1, 2)], 2)): 1}, startup=1)
    (axes,) = schedule(m, a=(0, 2 * 10**12 - 1)).gantt().axes
    assert "too fine" in axes.get_title("right")


def test_a_missing_matplotlib_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    for module in ("cadenza.charts.plots", "cadenza.charts.canvas"):
        monkeypatch.delitem(sys.modules, module, raising=False)
    with pytest.raises(ImportError, match=r"pip install '\.\[plot\]'"):
        paused_task().gantt()
