import random
import re
from html import unescape

from cadenza import Model, Result
from cadenza.charts import page as pages
from cadenza.charts.page import inline, page
from cadenza.results.plan import summarise
from support.models.every_feature import random_model, random_plan
from support.models.plans import shop
from support.results import schedule


def words(html, selector):
    (section,) = re.findall(f'<section id="{selector}">(.*?)</section>', html, re.DOTALL)
    return " ".join(unescape(re.sub("<[^>]*>", " ", section)).split())


def test_the_tables_need_no_script():
    m = Model()
    saw = m.resource("saw")
    m.task("a", 3, {saw: 1}, job="early", due=9)
    m.task("b", 3, {saw: 1}, job="late", due=6)
    m.task("spare", 1, optional=True)
    html = page(schedule(m, a=(0, 3), b=(5, 8))._data)
    assert words(html, "orders").endswith("late 5 8 6 2 early 0 3 9 on time")
    assert words(html, "load").endswith("saw 75% 6")
    assert words(html, "left-out") == "Left out spare"


def test_the_progress_is_drawn_from_the_history():
    result = shop(1)._data
    assert 'id="progress"' not in page(result)
    result.history, result.seconds = [(0.0, None, 0), (1.0, 120, 0), (2.0, 60, 30)], 4.0
    html = page(result)
    assert '<path class="objective" d="M104 22H104V22H200V82H392"/>' in html
    assert "from 120 to 60" in words(html, "progress")


def test_any_title_and_name_can_be_saved():
    m, name = Model(), "<i>\x00\x1b\ud800"
    m.task(name, 1, {m.resource(name): 1}, job=name, family=name)
    html = page(schedule(m, **{name: (0, 1)})._data, title=name).encode()
    assert b"<i>" not in html and b"\x1b" not in html


def test_a_result_without_a_schedule_says_so():
    m = Model()
    m.task("a", 1)
    result = Result(m, "infeasible")._data
    assert "No plan can meet all the rules" in page(result) and "<script" not in page(result)
    assert inline(result).startswith("<pre>&lt;Result: infeasible")


def test_a_notebook_shows_the_page_unless_it_is_too_large(monkeypatch):
    assert shop(2)._repr_html_().startswith("<iframe")
    monkeypatch.setattr(pages, "MOST_INLINE_TASKS", 9)
    assert "Too large to show here" in shop(2)._repr_html_()


def test_every_kind_of_model_has_a_page_whose_figures_are_the_models_own():
    for seed in range(150):
        rng = random.Random(seed)
        m = random_model(rng)
        result = Result.from_json(m, random_plan(rng, m))
        plan = summarise(result._data)
        weighted = sum(each.weight * (each.lateness or 0) for each in plan.operations)
        if any(task.due is not None for task in m._data.tasks):
            assert weighted == result[m.total_tardiness()], seed
        assert plan.end == result[m.makespan()], seed
        changes = [(x.name, c.start, c.end) for x in plan.loads for c in x.changes]
        assert changes == [(c.resource, c.start, c.end) for c in result.changeovers], seed
        assert ('id="gantt"' in page(result._data)) == bool(plan.operations), seed
