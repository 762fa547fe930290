"""A small shop with every sheet and column filled in, dated from next Monday."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta
from typing import Any

from cadenza.formats.output import replacing, write_text
from cadenza.formats.plans.sheets import workbook

GUIDE = [
    ("operations", "duration", "Required. Minutes, or 1:30, or 1.5 h. All else may be left out."),
    ("operations", "order, operation", "An order's rows run one after the other."),
    ("operations", "step", "Their order, if not that of the rows. One step twice gives a choice."),
    ("operations", "machine", "A machine, a group, or a choice such as Saw 1|Saw 2."),
    ("operations", "also needs", "People or tools, such as Fitters:2; Jig."),
    ("operations", "after", "Other operations or orders that must be done first."),
    ("operations", "wait", "The time that must pass after it, such as for drying."),
    ("operations", "may pause", "yes, if it may stop for a break and go on afterwards."),
    ("orders", "release", "The order does not start before this."),
    ("orders", "due, weight", "When it is promised, and how much its lateness counts."),
    ("orders", "deadline", "It must be done by then. A date alone means the end of that day."),
    ("orders", "family", "What decides its changeovers."),
    ("machines", "group, capacity", "A name for like machines; how many things it does at a time."),
    ("machines", "shifts", "When it works. Without shifts, it always does."),
    ("changeovers", "from, to", "Two families; * is any other. Without a machine, it is for all."),
    ("closed", "from, to", "Holidays and repairs. Without a machine, the whole shop is closed."),
    ("any", "your own", "Other columns of operations and orders are carried through to the plan."),
]


def write_workbook(path: str) -> None:
    tables = shop_tables(_next_monday()) | {"read me": [("sheet", "column", "meaning"), *GUIDE]}
    with replacing(path) as draft, workbook(draft) as sheets:
        for name, (titles, *rows) in tables.items():
            sheet = sheets.add(name, titles, list(zip(*rows, strict=True)))
            sheets.keep_as_text(sheet, [k for k, title in enumerate(titles) if title == "order"])


def write_operations(path: str) -> None:
    monday = _next_monday()
    tuesday = monday + timedelta(1)
    lines = [
        "order,operation,machine,duration,release,due,weight",
        f"A-17,cut,Saw 1|Saw 2,45,{monday},{monday} 16:00,2",
        "A-17,sand,Sander,1:30,,,",
        f"B-02,cut,Saw 1,1 h,{monday},{tuesday},1",
        "B-02,sand,Sander,50,,,",
    ]
    write_text(path, "\n".join(lines) + "\n")


def _next_monday() -> date:
    today = date.today()
    return today + timedelta(7 - today.weekday())


def shop_tables(monday: date) -> dict[str, list[tuple[Any, ...]]]:
    def day(number: int, hour: int | None = None) -> date:
        own = monday + timedelta(number)
        return own if hour is None else datetime.combine(own, time(hour))

    titles = ("order", "step", "operation", "machine", "duration")
    return {
        "operations": [
            (*titles, "also needs", "after", "wait", "may pause"),
            ("A-17", 10, "cut", "Saws", 45, "", "", "", ""),
            ("A-17", 20, "sand", "Sander", 90, "", "", "", "yes"),
            ("A-17", 30, "paint", "Booth", 60, "", "", 120, ""),
            ("A-17", 40, "assemble", "Bench", 75, "Fitters:2", "B-02", "", "yes"),
            ("B-02", 10, "cut", "Saw 1", 60, "", "", "", ""),
            ("B-02", 10, "cut", "Saw 2", 80, "", "", "", ""),
            ("B-02", 20, "paint", "Booth", 40, "", "", "", ""),
            ("C-31", 10, "cut", "Saw 1|Saw 2", 120, "", "", "", ""),
            ("C-31", 20, "sand", "Sander", 150, "", "", "", "yes"),
            ("C-31", 30, "paint", "Booth", 90, "Fitters", "", "", ""),
        ],
        "orders": [
            ("order", "release", "due", "deadline", "weight", "family"),
            ("A-17", day(0), day(1, 12), "", 2, "white"),
            ("B-02", day(0), day(0, 16), "", 1, "black"),
            ("C-31", day(1), day(2), day(4), 1, "white"),
        ],
        "machines": [
            ("machine", "group", "capacity", "shifts"),
            ("Saw 1", "Saws", 1, "mon-fri 06:00-14:00; sat 08:00-12:00"),
            ("Saw 2", "Saws", 1, "mon-fri 06:00-22:00"),
            ("Sander", "", 1, "mon-fri 08:00-12:00, 12:30-16:30"),
            ("Booth", "", 1, "mon-fri 06:00-22:00"),
            ("Bench", "", 2, "mon-fri 06:00-22:00"),
            ("Fitters", "", 3, "mon-fri 07:00-16:00"),
        ],
        "changeovers": [
            ("from", "to", "duration", "machine"),
            ("black", "white", 45, "Booth"),
            ("*", "*", 10, "Booth"),
        ],
        "closed": [("from", "to", "machine"), (day(1, 6), day(1, 9), "Saw 2"), (day(11), "", "")],
    }
