"""The sheets and columns that we know, and what people call them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from cadenza.formats.tables.cells.lengths import UNITS
from cadenza.formats.tables.cells.names import word

ROWS_SEARCHED = 50  # for the headings, not counting empty rows
WEAK = 20  # the doubt of a heading that may well mean something else
MASSES = ("g", "kg", "t", "lb", "lbs")
NUMBERED = ("no", "nr", "number", "num", "id", "code")
SUFFIXES = {  # as in "Order no.", the surest first
    "order": (*NUMBERED, "name"),
    "operation": ("name", *NUMBERED),
    "machine": ("name", *NUMBERED),
    "step": NUMBERED,
}

# Each column's own name is the surest sign of it. Those after a bar are the least sure.
ORDER = (
    "job, work order, production order, manufacturing order, shop order, auftrag, pedido, commande"
    "| wo, po, mo, sales order, customer order, lot"
)
OPERATION = "op, task, activity, vorgang, arbeitsgang, operacion | process, name, description"
MACHINE = (
    "machines, resource, resources, work centre, work center, work centres, work centers,"
    "eligible machines, allowed machines, possible machines, alternative machines,"
    "workstation, equipment, maschine, arbeitsplatz, maquina | station, line, wc, asset"
)
LENGTH = (
    "processing time, process time, proc time, run time, operation time, op time, work time,"
    "machine time, processing, dur, dauer, bearbeitungszeit, duree, duracion"
    "| time, length, work, effort, cycle time, hours, minutes, mins, min, seconds, days"
)
FAMILY = (
    "product family, setup family, changeover family, setup group, setup class, part family,"
    "familie | product group"
)
PROMISES = {
    "release": (
        "release date, release time, released, earliest start, earliest start date, not before,"
        "available from, ready date, ready time, freigabe | ready, available, arrival, earliest"
    ),
    "due": (
        "due date, due time, due by, due at, date due, delivery date, promised, promised date,"
        "promise date, target date, requested date, requested delivery, liefertermin"
        "| delivery, need by, required date, ship date, termin"
    ),
    "deadline": "deadline date, hard deadline, latest end, latest finish, must finish by",
    "weight": "priority weight, lateness weight, tardiness weight, gewicht | importance, penalty",
    "family": FAMILY,
}
COLUMNS: dict[str, dict[str, str]] = {
    "operations": {
        "duration": LENGTH,
        "order": ORDER,
        "step": (
            "sequence, seq, op seq, operation sequence, routing step, schritt, operation no,"
            "operation number, op no, op number, op index, operation index | position"
        ),
        "operation": OPERATION,
        "machine": MACHINE + ", machine group, resource group",
        "also needs": (
            "also need, also uses, needs, additional resource, additional resources,"
            "secondary resource, extra resources | requires"
        ),
        "after": "predecessor, predecessors, depends on, dependencies, preceded by | follows",
        "wait": "wait after, wait time, waiting time, waiting, wartezeit",
        "wait before": "wait time before | lag",
        "may pause": "can pause, pausable, interruptible, preemptive, preemptable, resumable",
        **PROMISES,
    },
    "orders": {"order": ORDER + ", name, id", **PROMISES},
    "machines": {
        "machine": MACHINE + ", name, id",
        "group": "groups, machine group, resource group, pool, gruppe",
        "capacity": "kapazitat | count, units, quantity, qty",
        "shifts": (
            "shift, shift pattern, shift times, working hours, working time, work hours, schichten"
            "| calendar, hours, availability, opening hours"
        ),
    },
    "changeovers": {
        "from": "from family, family from, von | before, previous",
        "to": "to family, family to, nach | after, next",
        "duration": "changeover, changeover time, setup, setup time, rustzeit," + LENGTH,
        "machine": MACHINE,
    },
    "closed": {
        "from": "from date, start, start date, begin, closed from, von | date, day",
        "to": "to date, until, end, end date, through, closed to, closed until, bis",
        "machine": MACHINE,
    },
    "plan": {
        "start": "starts, starts at, start time, planned start, begin",
        "end": "ends, ends at, end time, finish, planned end",
        "task": "task name",
        "order": "job",
        "operation": "op",
        "machine": MACHINE,
        "also needs": "",
    },
}
REQUIRED = {
    "operations": ("duration",),
    "orders": ("order",),
    "machines": ("machine",),
    "changeovers": ("from", "to", "duration"),
    "closed": ("from",),
    "plan": ("start",),
}
# Headings that are too unsure to be read, with the column that they may stand for.
PERHAPS = {
    "priority": "weight",
    **dict.fromkeys(("start", "startdate", "orderdate"), "release"),
    **dict.fromkeys(("end", "enddate", "finish", "finishdate"), "due"),
}
# What to do about one that looks as if it counted, by sheet.
ADVICE = {
    "operations": {
        **dict.fromkeys(("setup", "setuptime"), "add it to the duration, or give changeovers"),
        **dict.fromkeys(("quantity", "qty"), "the duration must be that of the whole quantity"),
    },
    "machines": dict.fromkeys(("from", "to", "start", "end", "days"), "write hours under 'shifts'"),
}
SHEETS = {
    "operations": "operation ops tasks activities routing routings steps vorgange arbeitsgange",
    "orders": "order jobs workorders auftrage",
    "machines": "machine resources workcentres workcenters equipment maschinen",
    "changeovers": "changeover changeovertimes setups setup setuptimes rustzeiten",
    "closed": "closures closings holidays downtime downtimes shutdowns feiertage",
}


class Heading(NamedTuple):
    column: str
    doubt: int  # 0 for the column's own name
    unit: int | None  # in seconds
    remark: str  # what else it has in brackets


@lru_cache(maxsize=4096)
def heading_of(text: str, role: str) -> Heading | None:
    known = spellings(role)
    text = text[:100].replace("#", " no")
    name = word(text)
    if name in known:
        return Heading(*known[name], UNITS.get(name), "")
    parts = re.fullmatch(r"(.+?)[(\[\uff08](.*)[)\]\uff09]\W*", text.strip(), re.DOTALL)
    if parts and (name := word(parts[1])) in known:
        remark = word(re.sub(r"(?i)^\s*in ", "", parts[2]))
        if remark in MASSES:  # the weight of a part is not that of its lateness
            return None
        return Heading(*known[name], UNITS.get(remark), "" if remark in UNITS else parts[2])
    for unit, seconds in UNITS.items() if name.endswith(tuple(UNITS)) else ():
        if name.endswith(unit) and (len(unit) > 1 or re.search(r"[\W_]\w\W*$", text)):
            stem = name.removesuffix(unit)
            if meaning := known.get(stem) or known.get(stem.removesuffix("in")):
                return Heading(*meaning, seconds, "")
    return None


def columns_in(row: Iterable[object], role: str) -> set[str]:
    headings = (heading_of(cell, role) for cell in row if isinstance(cell, str) and cell)
    return {heading.column for heading in headings if heading}


def heading_words(row: Iterable[object]) -> set[str]:
    """The columns of any sheet that a row names."""
    texts = [cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d]", cell[:100])]
    return {column for role in COLUMNS for column in columns_in(texts[:100], role)}


def role_of(name: str) -> str | None:
    """The sheet that a name stands for."""
    own = word(name)
    return next((role for role, others in SHEETS.items() if own in (role, *others.split())), None)


@cache
def spellings(role: str) -> Mapping[str, tuple[str, int]]:
    """Each heading's column and doubt."""
    known: dict[str, tuple[str, int]] = {}
    for column, synonyms in COLUMNS[role].items():
        for rank, names in enumerate([column, *synonyms.split("|")]):
            for name in filter(None, map(word, names.split(","))):
                for extra, suffix in enumerate(("", *SUFFIXES.get(column, ()))):
                    known.setdefault(name + suffix, (column, WEAK // 2 * rank + extra))
    return known
