"""What the plots share: the figure, its time axis, shaded breaks and batches of boxes."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from io import BytesIO
from typing import Any

from cadenza.charts.style import INK, SHADE
from cadenza.errors import how_to_install
from cadenza.results.plan.breaks import breaks_of
from cadenza.results.plan.data import Plan
from cadenza.time.calendars import Calendar, Interval
from cadenza.time.timeline import Timeline
from cadenza.time.wall_clock import WallClock

try:
    from matplotlib.axes import Axes
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    from cadenza.charts.lettering import Lettering, no_glyph_warnings
except ImportError as error:
    raise ImportError("plots need matplotlib: " + how_to_install("plot")) from error

WIDTH = 11  # inches
MOST_BREAKS = 1000  # more would be thinner than a pixel
HOUR = timedelta(hours=1)
TICK_HOURS = (1 / 60, 1 / 12, 1 / 4, 1, 3, 6, 12, 24, 48, 168, 336, 672)
HEADLINE = ("Objective", "Makespan", "Late orders")

Box = tuple[float, float, float, float]  # left, right, bottom, top


class Chart(Figure):
    """A figure that a notebook shows inline even though pyplot was never imported."""

    def draw(self, renderer: Any) -> None:
        with no_glyph_warnings():
            super().draw(renderer)

    def get_tightbbox(self, *arguments: Any, **options: Any) -> Any:
        with no_glyph_warnings():
            return super().get_tightbbox(*arguments, **options)

    def _repr_png_(self) -> bytes:
        image = BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


class Canvas:
    def __init__(
        self, plan: Plan, size: tuple[float, float], window: Interval, names: Iterable[str]
    ) -> None:
        self.figure = Chart(figsize=size, layout="constrained")
        self.plan = plan
        self.start, self.end = window
        self.lettering = Lettering(names)
        self.shades: list[tuple[Box, str]] = []
        self.links: list[tuple[Box, str]] = []
        self.bars: list[tuple[Box, str]] = []
        self._breaks: dict[Calendar | None, list[Interval] | None] = {}

    def panels(self, count: int) -> list[Axes]:
        """Axes one above the other, over the same time."""
        panels: list[Axes] = list(self.figure.subplots(count, sharex=True, squeeze=False)[:, 0])
        for axes in panels:
            axes.spines[["top", "right"]].set_visible(False)
            axes.grid(axis="x", color=INK, alpha=0.12, linewidth=0.6)
            axes.set_axisbelow(True)
        texts = {figure.label: figure.text for figure in self.plan.figures}
        headline = [f"{key.lower()} {texts[key]}" for key in HEADLINE if key in texts]
        panels[0].set_title(
            ", ".join([self.plan.status.capitalize(), *headline]), loc="left", size=11
        )
        bottom, clock = panels[-1], self.plan.clock
        if clock.timeline is None or isinstance(clock.moment(self.end), int):
            bottom.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
            bottom.set_xlabel("time")
        else:
            ticks = _date_ticks(clock.timeline, self.start, self.end, self.figure.get_figwidth())
            bottom.set_xticks(list(ticks), list(ticks.values()), size=9)
        bottom.set_xlim(self.start, self.end)
        return panels

    def shade(self, axes: Axes, calendar: Calendar | None, bottom: float, top: float) -> None:
        if calendar not in self._breaks:
            self._breaks[calendar] = breaks_of(calendar, max(0, self.start), self.end, MOST_BREAKS)
        pauses = self._breaks[calendar]
        if pauses is None:
            axes.set_title("breaks are too fine to show", loc="right", size=8)
        self.shades += [((start, end, bottom, top), SHADE) for start, end in pauses or []]

    def paint(self, axes: Axes) -> None:
        """Draw what has gathered as three collections, which is far quicker than bar by bar."""
        outline = 0.6 if len(self.bars) <= 600 else 0
        for boxes, order, width in (self.shades, 0, 0), (self.links, 2, 0), (self.bars, 3, outline):
            look = {"edgecolor": (0, 0, 0, 0.35), "linewidth": width, "antialiased": order > 0}
            add_boxes(axes, boxes, zorder=order, **look)
            boxes.clear()


def add_boxes(axes: Axes, boxes: list[tuple[Box, str]], **look: Any) -> None:
    corners = [[(a, c), (b, c), (b, d), (a, d)] for (a, b, c, d), _ in boxes]
    batch = PolyCollection(corners, facecolors=[colour for _, colour in boxes], **look)
    axes.add_collection(batch, autolim=False)


def _date_ticks(timeline: Timeline, start: int, end: int, inches: float) -> dict[float, str]:
    """A label an inch or so, at round wall-clock times, placed by the time that has elapsed."""
    first, last = (timeline.to_datetime(t).replace(tzinfo=None) for t in (start, end))
    hours = (end - start) * timeline.unit / timedelta(hours=inches - 1)
    step = timedelta(hours=next((h for h in TICK_HOURS if h >= hours), 168 * (hours // 168 + 1)))
    style = "%H:%M\n%a %d %b" if step < timedelta(days=1) else "%a %d %b\n%Y"
    midnight = datetime.combine(first, time())
    clock, ticks = WallClock(timeline.zone), {}
    origin = clock.instant(timeline.start)
    # When the clocks go back, the window holds times before its first or after its last.
    spare = HOUR if step <= HOUR else timedelta()
    for k in range(-((midnight - first + spare) // step), (last - midnight + spare) // step + 1):
        wall = midnight + k * step
        for fold in (0, 1) if spare else (0,):
            instant = clock.reached(wall.replace(fold=fold))
            if start <= (place := (instant - origin) / timeline.unit) <= end:
                ticks[place] = f"{clock.local(instant):{style}}"
    return dict(sorted(ticks.items()))
