"""Cadenza, a constraint solver for scheduling."""

from typing import TYPE_CHECKING

from cadenza.errors import ModelError
from cadenza.formats.errors import FormatError
from cadenza.handles.constraints import Constraint
from cadenza.handles.expressions import Comparison, Expression
from cadenza.handles.modes import Mode
from cadenza.handles.tasks import Reservoir, Resource, State, Task
from cadenza.handles.variables import BoolVar, IntVar, Variable
from cadenza.plugins.interface import Brancher, Event, Priority, Propagator, Trailed
from cadenza.public.conflict import Conflict
from cadenza.public.files import from_tables, read, write
from cadenza.public.findings import Domains, TimePlan
from cadenza.public.model import Model
from cadenza.public.result import Result
from cadenza.results.data import Changeover, Status, TaskResult
from cadenza.time.calendars import Calendar
from cadenza.time.timeline import Timeline

if TYPE_CHECKING:
    from cadenza.plugins.context import Context
    from cadenza.plugins.trees import ThetaLambdaTree, ThetaTree
else:

    def __getattr__(name):
        """These are compiled, and bring in the engine."""
        from importlib import import_module

        module = {"Context": "context", "ThetaTree": "trees", "ThetaLambdaTree": "trees"}.get(name)
        if module is None:
            raise AttributeError(f"module 'cadenza' has no attribute {name!r}")
        return getattr(import_module(f"cadenza.plugins.{module}"), name)


__all__ = [
    "BoolVar",
    "Brancher",
    "Calendar",
    "Changeover",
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
    "State",
    "Status",
    "Task",
    "TaskResult",
    "ThetaLambdaTree",
    "ThetaTree",
    "TimePlan",
    "Timeline",
    "Trailed",
    "Variable",
    "from_tables",
    "read",
    "write",
]
