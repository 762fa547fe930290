"""Cadenza, a constraint solver for scheduling."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cadenza.errors import ModelError
    from cadenza.formats.errors import FormatError
    from cadenza.handles.constraints import Constraint
    from cadenza.handles.expressions import Comparison, Expression
    from cadenza.handles.modes import Mode
    from cadenza.handles.tasks import Reservoir, Resource, State, Task
    from cadenza.handles.variables import BoolVar, IntVar, Variable
    from cadenza.plugins.context import Context
    from cadenza.plugins.interface import Brancher, Event, Priority, Propagator, Trailed
    from cadenza.plugins.trees import ThetaLambdaTree, ThetaTree
    from cadenza.public.conflict import Conflict
    from cadenza.public.files import from_tables, read, write
    from cadenza.public.findings import Domains, TimePlan
    from cadenza.public.model import Model
    from cadenza.public.result import Result
    from cadenza.results.data import Changeover, Status, TaskResult
    from cadenza.time.calendars import Calendar
    from cadenza.time.timeline import Timeline

# A module is imported when one of its names is first used, so that the command starts sooner.
_NAMES = {
    "errors": "ModelError",
    "formats.errors": "FormatError",
    "handles.constraints": "Constraint",
    "handles.expressions": "Comparison Expression",
    "handles.modes": "Mode",
    "handles.tasks": "Reservoir Resource State Task",
    "handles.variables": "BoolVar IntVar Variable",
    "plugins.context": "Context",
    "plugins.interface": "Brancher Event Priority Propagator Trailed",
    "plugins.trees": "ThetaLambdaTree ThetaTree",
    "public.conflict": "Conflict",
    "public.files": "from_tables read write",
    "public.findings": "Domains TimePlan",
    "public.model": "Model",
    "public.result": "Result",
    "results.data": "Changeover Status TaskResult",
    "time.calendars": "Calendar",
    "time.timeline": "Timeline",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        for module, names in _NAMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(f"cadenza.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'cadenza' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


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
