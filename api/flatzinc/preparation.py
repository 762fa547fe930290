"""The steps from a program to model data, and the test of what a finished search has proved."""

from __future__ import annotations

from cadenza.flatzinc.flat.builtins import flatten
from cadenza.flatzinc.flat.dominance import drop_dominated
from cadenza.flatzinc.flat.inlining import inline_sums, unmask_switches
from cadenza.flatzinc.flat.model import Unsatisfiable
from cadenza.flatzinc.flat.rules import AT_MOST, RESOURCE
from cadenza.flatzinc.flat.simplify import simplify
from cadenza.flatzinc.flat.unbounded import Box, enclose, lies_within
from cadenza.flatzinc.forms import Form
from cadenza.flatzinc.reading.program import Program
from cadenza.flatzinc.recovery.alternatives import merge_alternatives
from cadenza.flatzinc.recovery.machines import add_machines
from cadenza.flatzinc.recovery.makespan import press_costs
from cadenza.flatzinc.stating.statement import Statement


def shown_forms(program: Program) -> list[Form]:
    return [form for output in program.outputs for form in output.items]


def restate(program: Program, kept: list[Form], box: Box) -> Statement | None:
    """None if there is no solution within the `box`, which this fills in."""
    try:
        flat = flatten(program)
        flat.kept = kept
        simplify(flat)
        enclose(flat, box)
        unmask_switches(flat)
        inline_sums(flat)
        drop_dominated(flat)
        add_machines(flat)
        simplify(flat)
        if any(rule.kind == RESOURCE for rule in flat.rules):
            merge_alternatives(flat)
            simplify(flat)
            press_costs(flat)
            simplify(flat)
        return Statement(flat, program.maximize, shown_forms(program))
    except Unsatisfiable:
        return None


def nothing_outside(program: Program, box: Box, best: int | None, whole: bool) -> bool:
    """Whether a search of the box has missed nothing: no solution if it was for the `whole` list,
    and else none that is better than `best`, or none at all if that is None."""
    if not box:
        return True
    try:
        flat = flatten(program)
        if best is not None and flat.cost is not None:
            flat.require(AT_MOST, flat.cost.plus(1 + (best if program.maximize else -best)))
        simplify(flat)
    except Unsatisfiable:
        return True
    return lies_within(flat, box, whole)
