"""Cadenza, a constraint solver for scheduling."""

from typing import TYPE_CHECKING

from cadenza.calendars import Calendar
from cadenza.errors import ModelError
from cadenza.expressions import Comparison, Expression
from cadenza.formats import FormatError, read, write
from cadenza.model import Model
from cadenza.posted import Constraint
from cadenza.propagator import Brancher, Event, Priority, Propagator, Trailed
from cadenza.resources import Reservoir, Resource
from cadenza.result import Result, Status, TaskResult
from cadenza.tasks import Mode, Task
from cadenza.timeline import Timeline
from cadenza.variables import BoolVar, IntVar, Variable

if TYPE_CHECKING:
    from cadenza.conflict import Conflict
    from cadenza.domains import Domains
    from cadenza.plugins.context import Context
    from cadenza.time_planning import TimePlan
else:
    _LAZY = {
        "Conflict": "conflict",
        "Context": "plugins.context",
        "Domains": "domains",
        "TimePlan": "time_planning",
    }

    def __getattr__(name):
        """These bring in parts of the solver that most programs never need."""
        if name not in _LAZY:
            raise AttributeError(f"module 'cadenza' has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(f"cadenza.{_LAZY[name]}"), name)


__all__ = [
    "BoolVar",
    "Brancher",
    "Calendar",
    "Comparison",
    "Conflict",
    "Constraint",
    "Context",
    "Domains",
    "Event",
    "Expression",
    "FormatError",
    "IntVar",
    "Mode",
    "Model",
    "ModelError",
    "Priority",
    "Propagator",
    "Reservoir",
    "Resource",
    "Result",
    "Status",
    "Task",
    "TaskResult",
    "TimePlan",
    "Timeline",
    "Trailed",
    "Variable",
    "read",
    "write",
]
