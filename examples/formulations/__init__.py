"""The five models of RCPSP/max-cal in Kreter, Schutt and Stuckey, "Using constraint programming for
solving RCPSP/max-cal", section 3. Numbers in brackets are the paper's constraints.

They are here to be compared. For a project of your own, `native_model` is shorter and faster.
"""

from collections.abc import Callable

from cadenza import Model

from .addtasks import addtasks
from .cumucal import cumucal_a, cumucal_b
from .project import Project, native_model, read_project
from .tables import Planning
from .timeidx import timeidx
from .twocap import twocap

__all__ = ["FORMULATIONS", "Project", "formulate", "native_model", "read_project"]

FORMULATIONS: dict[str, Callable[[Project, Planning], Model]] = {
    "timeidx": timeidx,
    "2cap": twocap,
    "addtasks": addtasks,
    "cumucal_a": cumucal_a,
    "cumucal_b": cumucal_b,
}


def formulate(name: str, project: Project) -> Model | None:
    """None if time planning already finds that the lags and calendars allow no schedule."""
    native = native_model(project)
    plan = native.time_plan()
    return None if plan is None else FORMULATIONS[name](project, Planning(plan, native.tasks))
