"""Draws the rows of a Gantt chart with matplotlib."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cadenza.charts.canvas import WIDTH, Box, Canvas, add_boxes
from cadenza.charts.lettering import label, no_glyph_warnings
from cadenza.charts.rows import Row
from cadenza.charts.style import COLOURS, INK, LATE, NEUTRAL, SHADE, families_of
from cadenza.results.plan.data import Operation, Plan
from cadenza.time.calendars import Interval

WIDEST = 18  # inches
MOST_ROW_LABELS = 120
MOST_NAMES = 1500  # on bars; each takes matplotlib a millisecond or two
NAME_SIZES = (7.5, 6)  # points
HALF_BAR = 0.38  # of a row
CROWD = 400  # more hatchings would be slow and too thin to see, and more marks must be small
GREY = "#586474"
HATCHED: dict[str, Any] = {"hatch": "//////", "edgecolor": GREY, "linewidth": 0.3}


class Drawing:
    def __init__(self, plan: Plan, rows: list[Row], by: str, color: str, window: Interval) -> None:
        self.plan, self.rows, self.by, self.color = plan, rows, by, color
        keys = families_of(plan) if color == "family" else [order.name for order in plan.orders]
        self.colours = {key: COLOURS[k % len(COLOURS)] for k, key in enumerate(keys)}
        self.late_orders = {order.name for order in plan.orders if order.lateness}
        self.shown = [(y, each) for y, row in enumerate(rows) for each in row.operations]
        # A busy machine gets a wider figure, and rows so tall that a name can stand upright.
        busiest = max((len(row.operations) for row in rows), default=0)
        pitch = 0.62 if by == "resource" and busiest > 8 else 0.36
        self.height = min(pitch * len(rows), 0.14 * len(rows) + 7, 16)
        size = min(WIDEST, max(WIDTH, 0.6 * busiest)), self.height + 1.6
        names = [*(row.name for row in rows), *keys]
        names += {name for _, each in self.shown for name in self._names(each)}
        self.canvas = Canvas(plan, size, window, names)
        (self.axes,) = self.canvas.panels(1)
        self.legend: dict[str, Artist] = {}

    def draw(self) -> None:
        self._draw_bars()
        self._draw_changeovers()
        self._draw_due_dates()
        self._name_rows()
        self._add_legend()
        self._name_bars()

    def _key(self, operation: Operation) -> str | None:
        return operation.task.family if self.color == "family" else operation.order

    def _draw_bars(self) -> None:
        canvas, late, milestones = self.canvas, list[tuple[Box, str]](), []
        for y, row in enumerate(self.rows):
            canvas.shade(self.axes, row.calendar, y - 0.5, y + 0.5)
        for y, each in self.shown:
            if each.start == each.end:
                milestones.append((each.start, y))
            elif each.is_span:
                canvas.links.append(((each.start, each.end, y - 0.12, y + 0.12), INK))
            else:
                plain = NEUTRAL if self.colours else COLOURS[0]
                colour, pieces = self.colours.get(self._key(each) or "", plain), each.pieces
                if len(pieces) > 1:
                    canvas.links.append(((each.start, each.end, y - 0.04, y + 0.04), colour))
                canvas.bars += [((*piece, y - HALF_BAR, y + HALF_BAR), colour) for piece in pieces]
                if each.order in self.late_orders:
                    late += [((*piece, y + HALF_BAR, y + 0.46), LATE) for piece in pieces]
        if canvas.shades:
            self.legend["break"] = Patch(facecolor=SHADE)
        canvas.paint(self.axes)
        if late:
            add_boxes(self.axes, late, zorder=4, linewidth=0)
            self.legend["late order"] = Line2D([], [], color=LATE, linewidth=2.5)
        self._mark("milestone", milestones, marker="D", color=INK, markersize=4)

    def _draw_changeovers(self) -> None:
        boxes = [
            (start, end, y - 0.24, y + 0.24)
            for y, row in enumerate(self.rows)
            for change in row.changes
            for start, end in change.pieces
            if start < self.canvas.end and end > self.canvas.start
        ]
        if boxes:
            fill, look = ("white", HATCHED) if len(boxes) <= CROWD else (GREY, {})
            add_boxes(self.axes, [(box, fill) for box in boxes], zorder=2.5, **look)
            self.legend["changeover"] = Patch(facecolor=fill, **look)

    def _draw_due_dates(self) -> None:
        """In the row of the operation that is due. If missed, with a line up to its end."""
        dues = [(y, each.due, each.end) for y, each in self.shown if each.due is not None]
        met = [(due, y - 0.44) for y, due, end in dues if end <= due]
        missed = [(y - 0.44, due, end) for y, due, end in dues if end > due]
        look = {"marker": "v", "markersize": 5.5 if len(dues) <= CROWD else 2.5}
        self._mark("due", met, color=INK, markerfacecolor="white", **look)
        self._mark("missed", [(due, y) for y, due, _ in missed], color=LATE, **look)
        if missed:
            self.axes.hlines(*zip(*missed, strict=True), color=LATE, linewidth=0.8, zorder=4)

    def _mark(self, meaning: str, points: list[tuple[int, Any]], **look: Any) -> None:
        if inside := [(t, y) for t, y in points if self.canvas.start <= t <= self.canvas.end]:
            look |= {"linestyle": "", "markeredgewidth": 0.7, "zorder": 6, "clip_on": False}
            (self.legend[meaning],) = self.axes.plot(*zip(*inside, strict=True), **look)

    def _name_rows(self) -> None:
        axes, rows = self.axes, self.rows
        if len(rows) <= MOST_ROW_LABELS:
            size = min(9, 0.8 * 72 * self.height / max(1, len(rows)))
            names = [label(row.name) for row in rows]
            axes.set_yticks(range(len(rows)), names, **self.canvas.lettering.style(size))
        else:
            axes.set_yticks([])
            axes.set_ylabel(f"{len(rows)} {'tasks, by start' if self.by == 'task' else 'rows'}")
        axes.set_ylim(max(1, len(rows)) - 0.5, -0.5)
        axes.tick_params(axis="y", length=0)

    def _add_legend(self) -> None:
        """Colours are listed only while no two keys share one."""
        used = {self._key(each) for _, each in self.shown}
        listed = {key: colour for key, colour in self.colours.items() if key in used}
        if len(set(listed.values())) < len(listed):
            listed = {}
        handles = [*(Patch(facecolor=colour) for colour in listed.values()), *self.legend.values()]
        names = [*map(label, listed), *self.legend]
        if not names:
            return
        lettering, figure = self.canvas.lettering, self.canvas.figure
        widest = max(lettering.width(name, 8) for name in names) + 42
        columns = max(1, min(len(names), int(72 * figure.get_figwidth() / widest)))
        # The names come afterwards, as matplotlib would drop one that begins with an underscore.
        legend = figure.legend(
            handles,
            ["?"] * len(names),
            loc="outside lower left",
            ncols=columns,
            frameon=False,
            fontsize=8,
        )
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set(text=name, **lettering.style(8))

    def _names(self, operation: Operation) -> list[str]:
        """What to write on its bar, the best first."""
        where = ", ".join(resource.name for resource in operation.machines)
        if self.by == "resource":
            return [operation.name, operation.order or ""]
        if self.by == "order":
            return [f"{operation.step} · {where}" if where else "", operation.step, where]
        return [where]

    def _name_bars(self) -> None:
        figure, engine = self.canvas.figure, self.canvas.figure.get_layout_engine()
        assert engine is not None
        with no_glyph_warnings():
            engine.execute(figure)  # which settles how large the bars are
        for x, y, name, size, rotation in islice(self._fitting_names(), MOST_NAMES):
            text = self.axes.text(x, y, name, color=INK, **self.canvas.lettering.style(size))
            text.set(ha="center", va="center", rotation=rotation, zorder=5, in_layout=False)
            text.set_clip_on(True)

    def _fitting_names(self) -> Iterator[tuple[float, float, str, float, int]]:
        canvas, frame = self.canvas, self.axes.get_position()
        across, down = 72 * canvas.figure.get_size_inches() * frame.size
        high = down * 2 * HALF_BAR / max(1, len(self.rows))
        for y, each in self.shown:
            pieces = [(max(a, canvas.start), min(b, canvas.end)) for a, b in each.pieces]
            start, end = max(pieces, key=lambda piece: piece[1] - piece[0])
            wide = across * (end - start) / (canvas.end - canvas.start)
            if min(wide, high) < NAME_SIZES[-1]:
                continue
            # A span's line is dark, so its name stands above it.
            ways = [(0, wide, high)] if each.is_span else [(0, wide, high), (90, high, wide)]
            fits = (
                ((start + end) / 2, y - 0.3 * each.is_span, name, size, rotation)
                for name in map(label, filter(None, self._names(each)))
                for rotation, along, beside in ways
                for size in NAME_SIZES
                if size <= beside and canvas.lettering.width(name, size) + 2 <= along
            )
            yield from islice(fits, 1)
