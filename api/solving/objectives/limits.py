"""Objectives in order of importance, as a model for each: those before it become limits.

A weighted sum would pass the solver's largest number, hide the later objectives from propagation,
and be too faint for annealing to follow.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadenza.model.constraints import LinearConstraint
from cadenza.model.data import ModelData
from cadenza.model.definitions import Max
from cadenza.model.linear import Linear
from cadenza.model.snapshot import Snapshot
from cadenza.model.variables import BoolVarData, IntVarData, VariableData
from cadenza.results.hint import Hint
from cadenza.translate.hints import horizon_for


def first_alone(model: ModelData, hint: Hint | None) -> Snapshot:
    stage = Snapshot(model)
    stage.later_objectives = ()
    if hint is not None:
        stage.horizon = horizon_for(stage, hint)
    return stage


def limited(model: ModelData, limits: Sequence[int]) -> Snapshot:
    """The model of the first objective that has no limit. Limits are costs: less is better."""
    stage, sign = Snapshot(model), -1 if model.maximize else 1
    stage.freeze()
    stage.objective, stage.later_objectives = model.objectives[len(limits)], ()
    for objective, limit in zip(model.objectives, limits, strict=False):
        terms = [(_or_zero(stage, var), sign * factor) for var, factor in objective.terms]
        for excess in _parts(Linear(tuple(terms), sign * objective.constant - limit)):
            _forbid(stage, excess)
    return stage


def _or_zero(stage: ModelData, var: VariableData) -> VariableData:
    """An objective counts the time of an absent task as 0, where a constraint would be waived."""
    if var.task is None or not var.task.optional:
        return var
    zeroed = VariableData(var.owner, len(stage.variables), Max((_alone(var),)), None, None)
    stage.variables.append(zeroed)
    return zeroed


def _parts(excess: Linear) -> Iterator[Linear]:
    """A sum without any slack is a limit on each term. So no lateness means deadlines."""
    floors = [_floor(var, factor) for var, factor in excess.terms]
    if None in floors or excess.constant + sum(filter(None, floors)):
        yield excess
        return
    for (var, factor), floor in zip(excess.terms, floors, strict=True):
        best = (floor or 0) // factor
        if isinstance(var.definition, Max):
            items = [item for item in var.definition.items if item.terms]
            yield from (Linear(item.terms, item.constant - best) for item in items)
        else:
            sign = 1 if factor > 0 else -1
            yield Linear(((var, sign),), -sign * best)


def _floor(var: VariableData, factor: int) -> int | None:
    """The least that the term can be, if that is plain to see."""
    if isinstance(var, BoolVarData):
        return min(0, factor)
    if isinstance(var, IntVarData):
        return min(factor * var.low, factor * var.high)
    if isinstance(var.definition, Max) and factor > 0:
        constants = [item.constant for item in var.definition.items if not item.terms]
        return factor * max(constants) if constants else None
    return None


def _forbid(stage: ModelData, excess: Linear) -> None:
    if [(var is stage.makespan and factor > 0) for var, factor in excess.terms] == [True]:
        latest = -excess.constant // excess.terms[0][1]
        stage.horizon = latest if stage.horizon is None else min(latest, stage.horizon)
    elif excess.terms:
        stage.constraints.append(LinearConstraint(excess, "<=", "an earlier objective is kept"))


def _alone(var: VariableData) -> Linear:
    return Linear(((var, 1),), 0)
