import base64
import re
from datetime import date, timedelta

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

from cadenza import Calendar, Model, Timeline, from_tables
from cadenza.charts.page import inline
from support.models.plans import shop
from support.results import schedule

SAW, BOOTH = 51, 17  # the middles of the two rows, in pixels above the chart's bottom


def workshop(first="A-1"):
    m = Model()
    saw, booth = m.resource("saw"), m.resource("booth")
    saw.changeovers({}, default=100)
    for job, wood, due in (first, "oak", 900), ("B-2", "Fichte grün", 950):
        cut = m.task(f"{job} cut", 300, {saw: 1}, job=job, family=wood)
        coat = m.task(f"{job} coat", 300, {booth: 1}, job=job, due=due)
        m.add(cut.end <= coat.start)
    cut._data.columns = {"Customer": "Novák"}
    times = {f"{first} cut": (0, 300), f"{first} coat": (300, 600)}
    return schedule(m, **times, **{"B-2 cut": (400, 700), "B-2 coat": (700, 1000)})


def in_view(reader):
    start, end = map(int, reader.window().replace(",", "").split(" to "))
    return start, end


def test_hovering_gives_the_details_of_a_bar_or_a_changeover(reader):
    reader.open(workshop()).do(reader.at(0.58, SAW))
    heading, lines = reader.tip()
    assert heading == "B-2 cut"
    assert lines.items() >= {"On": "saw", "Start": "400", "End": "700", "Customer": "Novák"}.items()
    assert (lines["Changeover"], lines["Order due"]) == ("100", "950, 50 late")
    reader.do(reader.at(0.39, SAW))
    assert reader.tip()[0] == "Changeover from oak to Fichte grün"
    reader.do(reader.at(0.9, SAW))
    assert reader.tip()[0] is None


def test_zoom_and_pan(reader):
    whole = reader.open(workshop()).picture()
    reader.click("#zoom-in")
    start, end = in_view(reader)
    assert 0 < start < end < 1000 and reader.picture() != whole
    reader.do(reader.at(0.5, SAW).click_and_hold().move_by_offset(-200, 0).release())
    later, until = in_view(reader)
    assert later > start + 50 and until - later == pytest.approx(end - start, abs=1)
    assert not reader.find("#way").is_displayed()  # a drag is no click
    reader.click("#fit")
    assert reader.picture() == whole
    origin = ScrollOrigin.from_element(reader.find("#chart"), 600, 0)
    reader.do(reader.at(0.5, SAW).key_down(Keys.CONTROL))
    reader.do(reader.at(0.5, SAW).scroll_from_origin(origin, 0, -100))
    reader.do(reader.at(0.5, SAW).key_up(Keys.CONTROL))
    start, end = in_view(reader)
    assert start > 250 and end > 950  # towards the pointer


@pytest.mark.parametrize(
    ("text", "found", "first"),
    [
        ("COAT", "2 operations", "A-1 coat"),
        ("novak", "1 operation", "B-2 cut"),
        ("x", "No operations", None),
    ],
)
def test_search(reader, text, found, first):
    whole = reader.open(workshop()).picture()
    reader.type("#search", text)
    assert reader.text("#matches") == f"{found} found" and reader.picture() != whole
    reader.type("#search", Keys.ENTER)
    assert reader.tip()[0] == first
    reader.type("#search", Keys.BACKSPACE * len(text))
    assert reader.picture() == whole


def test_late_only_leaves_the_rows_of_late_orders(reader):
    reader.open(workshop()).choose("rows", "order")
    reader.click("#late-only")
    reader.type("#viewport", Keys.DOWN, Keys.UP)
    assert (reader.text("#matches"), reader.tip()[0]) == ("2 operations found", "B-2 cut")


def test_a_click_shows_the_orders_way(reader):
    reader.open(workshop()).do(reader.at(0.85, BOOTH).click())
    way = reader.text("#way")
    assert re.search(r"B-2\n.*50 late\ncut\nsaw\nfrom 400\nto 700\ncoat\nbooth", way), way
    reader.click("#orders tr:last-child button")
    assert reader.text("#way h2") == "A-1"
    reader.click("#way button")
    assert not reader.find("#way").is_displayed()


def test_the_keyboard_alone_is_enough(reader):
    reader.open(workshop())

    def press(*keys):
        reader.browser.switch_to.active_element.send_keys(*keys)
        return reader.wait().tip()[0]

    for _ in range(12):
        if reader.browser.switch_to.active_element != reader.find("#viewport"):
            press(Keys.TAB)
    walk = [press(key) for key in (Keys.RIGHT, Keys.RIGHT, Keys.DOWN, Keys.END, Keys.HOME, Keys.UP)]
    assert walk == ["A-1 cut", "B-2 cut", "A-1 coat", "B-2 coat", "A-1 coat", "B-2 cut"]
    press(Keys.ENTER)
    assert reader.text("#way h2") == "B-2"
    assert press(Keys.ESCAPE) is None and not reader.find("#way").is_displayed()
    press("++")
    start, end = in_view(reader)
    press(Keys.SHIFT, Keys.RIGHT)
    assert end - start < 500 and in_view(reader)[0] > start
    press("0")
    assert in_view(reader) == (0, 1000)
    press("/")
    assert press("coat", Keys.ENTER, Keys.ENTER) == "B-2 coat"


def test_names_stay_text(reader):
    name = """</script><b id="x">&amp; {{ 1 }} <!-- '$&"""
    reader.open(workshop(name)).do(reader.at(0.2, SAW).click())
    assert reader.tip()[0] == f"{name} cut"
    assert reader.text("#way h2") == reader.text("#orders tbody tr:last-child th") == name
    assert reader.browser.find_elements("id", "x") == []


@pytest.mark.parametrize("unit", [timedelta(seconds=1), timedelta(hours=1), timedelta(days=1)])
def test_the_script_and_the_tables_tell_the_same_times_across_clock_changes(reader, unit):
    m = Model(timeline=Timeline(date(2027, 3, 27), unit, "Europe/Berlin"))
    hours = [0, 24, 25, 26, 47, 5210, 5233, 5234, 5235, 9000]
    times = sorted({timedelta(hours=each) // unit for each in hours})
    for time in times:
        m.task(f"t{time}", 1, job=f"j{time}", due=0)
    reader.open(schedule(m, **{f"t{time}": (time, time + 1) for time in times}))
    rows = reader.browser.execute_script(
        "return [...document.querySelectorAll('#orders tbody tr')]"
        ".map((row) => [...row.cells].map((cell) => cell.textContent))"
    )
    assert len(rows) == len(times)
    for _, start, finish, due, late in reversed(rows):
        reader.type("#viewport", Keys.DOWN)
        lines = reader.tip()[1]
        assert (lines["Start"], lines["End"]) == (start, finish)
        assert lines["Order due"] == f"{due}, {late} late"


@pytest.mark.parametrize(
    ("day", "quarters"),
    [
        (date(2027, 3, 28), ["01:45", "03:00", "03:15", "03:30", "03:45", "04:00"]),
        (date(2027, 10, 31), ["01:45", "02:00", "02:15", "02:30", "02:45", "02:00"]),
    ],
)
def test_the_axis_follows_the_clocks_through_a_change(reader, day, quarters):
    m = Model(timeline=Timeline(day, timedelta(minutes=1), "Europe/Berlin"))
    m.task("bake", 195)
    reader.open(schedule(m, bake=(0, 195)))
    reader.browser.execute_script(
        "window.written = [];"
        "CanvasRenderingContext2D.prototype.fillText = (text) => written.push(text)"
    )
    reader.type("#viewport", "0")
    hours = [text for text in reader.browser.execute_script("return written") if ":" in text]
    assert hours[hours.index("01:45") :][:6] == quarters


@pytest.mark.filterwarnings("ignore:.*weights are multiplied")
def test_a_weight_is_shown_as_the_planner_wrote_it(reader):
    m = from_tables(operations=[{"order": "A", "duration": 40, "due": 0, "weight": 0.5}])
    reader.open(schedule(m, A=(0, 40))).choose("rows", "order")
    reader.do(reader.at(0.01, 17))  # the order's name
    assert reader.tip()[1]["Weight"] == "0.5"


def test_ten_thousand_tasks(reader):
    reader.open(shop(2000, 10))
    for rows in ("order", "task", "resource"):
        reader.choose("rows", rows)
    reader.click("#zoom-in")
    reader.type("#search", "A-2100 p", Keys.ENTER)
    assert reader.tip()[0] == "A-2100 paint"
    assert reader.find("#viewport").get_property("scrollTop") > 0


def test_closed_time_shrinks_and_print_has_every_row(reader):
    shrunk = reader.open(shop(60, 2)).picture()
    reader.click("#squeeze")
    assert reader.picture() != shrunk
    reader.choose("rows", "order")
    record = (
        "window.heights = [...document.querySelectorAll('#sheets canvas')].map((c) => c.height)"
    )
    reader.browser.execute_script(f"addEventListener('beforeprint', () => {{ {record} }})")
    assert base64.b64decode(reader.browser.print_page()).startswith(b"%PDF")
    heading, sheets = 40, reader.browser.execute_script("return window.heights")
    assert len(sheets) > 1
    rows = reader.find("#extent").size["height"] - heading
    assert sum(dots / 2 - heading for dots in sheets) == rows


def test_two_pages_in_one_notebook_keep_apart(reader):
    reader.open_html("<!DOCTYPE html>" + inline(workshop()._data) + inline(shop(6)._data))
    for frame, found in (0, "2 operations found"), (1, "6 operations found"):
        reader.browser.switch_to.frame(frame)
        reader.type("#search", "cut")
        assert reader.text("#matches") == found
        reader.browser.switch_to.default_content()


def project():
    m = Model()
    crew, oven = m.resource("crew", {0: 2, 3: 4}), m.resource("oven", 2, batch=True)
    m.resource("unused", 0)
    start, a, b = m.task("start", 0), m.task("a", 4, {crew: 2}), m.task("b", 2, {oven: 1})
    m.task("c", 2, {oven: 1}, due=-5)
    m.task("spare", 1, optional=True)
    m.add(start.end <= a.start)
    m.span("all", [a, b])
    return schedule(m, start=(0, 0), a=(0, 4), b=(1, 3), c=(1, 3), all=(0, 4))


def endless(timeline=None):
    m = Model(timeline=timeline)
    saw = m.resource("saw", calendar=Calendar([(1, 2)], 2))
    m.task("a", 10**12, {saw: 1}, startup=1, due=10**15)
    return schedule(m, a=(0, 2 * 10**12 - 1))


def milestone():
    m = Model(timeline=Timeline(date(2027, 1, 1), timedelta(days=7)))
    m.task("a", 0)
    return schedule(m, a=(0, 0))


def dated(unit):
    return lambda: endless(Timeline(date(2027, 1, 1), unit, "Europe/Prague"))


@pytest.mark.parametrize(
    "make",
    [project, endless, milestone, dated(timedelta(milliseconds=1)), dated(timedelta(hours=1))],
)
def test_unusual_models_work_in_every_view(reader, make):
    reader.open(make())
    for choice in reader.browser.find_elements("name", "rows"):
        reader.choose("rows", choice.get_attribute("value"))
        reader.do(reader.at(0.5, 50))
        reader.type("#viewport", Keys.DOWN, Keys.ENTER, "+++-")
        assert reader.tip()[0] is not None and reader.find("#way").is_displayed()
