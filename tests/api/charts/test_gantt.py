import io
import warnings
from datetime import date, datetime
from itertools import combinations

import pytest
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex

from cadenza import Calendar, Model, ModelError
from support.models.plans import WOODS, shop
from support.results import schedule


def legend(figure):
    return [text.get_text() for each in figure.legends for text in each.get_texts()]


def rows(figure):
    return [label.get_text() for label in figure.axes[0].get_yticklabels()]


def test_most_of_120_tasks_are_named_and_no_names_collide():
    figure = shop(24, 2).gantt()
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    boxes = [text.get_window_extent(renderer).padded(-1) for text in figure.axes[0].texts]
    assert len(boxes) > 100
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert legend(figure) == [*WOODS, "break", "late order", "changeover", "due", "missed"]


def two_orders():
    m = Model()
    saw = m.resource("saw", calendar=Calendar([(5, 7)]))
    saw.changeovers({}, default=2, in_breaks=False)
    m.task("a", 4, {saw: 1}, job="_A", family="oak", due=3)
    m.task("b", 1, {saw: 1}, job="_A", family="ash")
    m.task("c", 1, {saw: 1}, job="B", family="ash", due=11)
    return schedule(m, a=(0, 4), b=(8, 9), c=(9, 10))


@pytest.mark.parametrize(
    ("color", "keys"), [("order", ["_A", "_A", "B"]), ("family", ["oak", "ash", "ash"])]
)
def test_the_legend_has_the_colours_of_the_bars(color, keys):
    figure = two_orders().gantt(color=color)
    patches = dict(zip(legend(figure), figure.legends[0].legend_handles, strict=True))
    bars = list(map(to_hex, figure.axes[0].collections[2].get_facecolors()))
    assert bars == [to_hex(patches[key].get_facecolor()) for key in keys] and len(set(bars)) == 2


def test_changeovers_and_due_dates_are_where_they_happen():
    (axes,) = two_orders().gantt().axes
    (hatched,) = (each for each in axes.collections if each.get_hatch())
    assert [tuple(path.vertices[:2, 0]) for path in hatched.get_paths()] == [(4, 5), (7, 8)]
    assert [list(line.get_xdata()) for line in axes.lines] == [[11], [3]]
    assert rows(two_orders().gantt("order")) == ["_A", "B"]


def test_a_window_and_a_choice_of_resources():
    result = shop(6)
    assert "Painters" not in rows(result.gantt()) and "Painters" in rows(result.gantt("resource"))
    chosen = ["Paint 1", result._model.resources["Cut 1"]]
    figure = result.gantt(
        start=datetime(2027, 3, 22, 14, 30), end=date(2027, 3, 22), resources=chosen
    )
    assert figure.axes[0].get_xlim() == (870, 1440) and rows(figure) == ["Paint 1", "Cut 1"]
    assert rows(result.gantt("task", end=421, resources="Cut 1")) == ["A-101 cut", "A-102 cut"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": "red"}, "'order' or 'family'"),
        ({"start": 5, "end": 5}, "start at 5, but end at 5"),
        ({"resources": ["sav"]}, "did you mean 'saw'"),
        ({"resources": [Model().resource("saw")]}, "another model"),
        ({"resources": []}, "must not be empty"),
    ],
)
def test_wrong_options_are_refused(options, message):
    with pytest.raises(ModelError, match=message):
        two_orders().gantt(**options)


def warnings_of_chinese_names(kind):
    m = Model()
    m.task("切割 订单", 5, {m.resource("锯床"): 1}, family="橡木")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = schedule(m, **{"切割 订单": (0, 5)}).gantt()
        figure.savefig(io.BytesIO(), format=kind, bbox_inches="tight")
    assert rows(figure) == ["锯床"]
    return figure, [str(each.message) for each in caught]


def test_chinese_names_get_an_installed_font(caplog):
    if not any("CJK" in font.name for font in font_manager.fontManager.ttflist):
        pytest.skip("no CJK font is installed")
    figure, messages = warnings_of_chinese_names("png")
    assert messages == [] and caplog.text == ""
    fallback = figure.axes[0].texts[0].get_fontfamily()[-1]
    assert font_manager.get_font(font_manager.findfont(fallback)).get_char_index(ord("切"))


@pytest.mark.parametrize("kind", ["png", "svg", "pdf"])
def test_without_such_a_font_there_is_one_warning(monkeypatch, kind):
    own = [font for font in font_manager.fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    (message,) = warnings_of_chinese_names(kind)[1]
    assert "no font with the letters" in message
