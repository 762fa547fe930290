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
    from cadenza.plugins.context import Context
else:

    def __getattr__(name):
        """`Context` brings in the compiled host of plug-ins, which most programs never need."""
        if name != "Context":
            raise AttributeError(f"module 'cadenza' has no attribute {name!r}")
        from cadenza.plugins.context import Context

        return Context


__all__ = [
    "BoolVar",
    "Brancher",
    "Calendar",
    "Comparison",
    "Constraint",
    "Context",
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
    "Timeline",
    "Trailed",
    "Variable",
    "read",
    "write",
]
