"""A plan as one HTML file that needs no network."""

from __future__ import annotations

import re
from functools import cache
from html import escape
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template

from cadenza.charts.page.payload import payload
from cadenza.charts.page.progress import progress_chart
from cadenza.charts.style import UNPRINTABLE, usual_rows
from cadenza.results.data import ResultData
from cadenza.results.plan import summarise
from cadenza.results.plan.data import Plan
from cadenza.results.plan.figures import percent

MOST_INLINE_TASKS = 20_000  # a notebook stores each output, and this many take some megabytes
MOST_LISTED = 1000  # rows of a table
IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def page(result: ResultData, title: str | None = None) -> str:
    return _render(summarise(result), title or "Plan", inline=False)


def inline(result: ResultData) -> str:
    """For a notebook. The frame keeps the page's style and script apart from all around it."""
    if not result.has_schedule or not result.tasks:
        return f"<pre>{escape(repr(result))}</pre>"
    if len(result.tasks) > MOST_INLINE_TASKS:
        advice = 'Too large to show here; result.save("plan.html") writes its page.'
        return f"<pre>{escape(repr(result))}\n{advice}</pre>"
    plan = summarise(result)
    rows = len(plan.loads if usual_rows(plan) == "resource" else plan.operations)
    return (
        f'<iframe title="Plan" sandbox="allow-scripts allow-modals" '
        f'style="width: 100%; height: {min(760, 440 + 34 * rows)}px; border: 0; resize: vertical" '
        f'srcdoc="{escape(_render(plan, "Plan", inline=True))}"></iframe>'
    )


def _render(plan: Plan, title: str, inline: bool) -> str:
    latest_first = sorted(enumerate(plan.orders), key=lambda pair: -(pair[1].lateness or 0))
    html = _template().render(
        title=title,
        inline=inline,
        plan=plan,
        clock=plan.clock,
        figures={figure.label: figure for figure in plan.figures},
        orders=latest_first,
        percent=percent,
        most=MOST_LISTED,
        progress=progress_chart(plan),
        data=payload(plan),
        style="\n".join(map(_source, ["page.css", "gantt.css", "print.css"])),
        script=_script(),
    )
    return UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", html)


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.from_string(_source("page.html"))


@cache
def _script() -> str:
    """The modules as one, each after those that it imports. Their top-level names must differ."""
    modules: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in modules:
            source = _source(f"script/{name}")
            for needed in IMPORT.findall(source):
                include(needed)
            modules[name] = re.sub(r"(?m)^export ", "", IMPORT.sub("", source))

    include("main.js")
    return "\n".join(modules.values())


def _source(path: str) -> str:
    return files(__name__).joinpath(path).read_text(encoding="utf-8")
