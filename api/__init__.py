"""Cadenza, a constraint solver for scheduling."""

from cadenza.calendars import Calendar
from cadenza.errors import ModelError
from cadenza.expressions import Comparison, Expression
from cadenza.formats import FormatError, read, write
from cadenza.model import Model
from cadenza.posted import Constraint
from cadenza.propagator import Brancher, Event, Priority, Propagator
from cadenza.resources import Reservoir, Resource
from cadenza.result import Result, Status, TaskResult
from cadenza.tasks import Mode, Task
from cadenza.timeline import Timeline
from cadenza.variables import BoolVar, IntVar, Variable

__all__ = [
    "BoolVar",
    "Brancher",
    "Calendar",
    "Comparison",
    "Constraint",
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
    "Variable",
    "read",
    "write",
]
