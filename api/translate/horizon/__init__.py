"""How far time must reach in a model that gives no horizon.

Past the last fixed date, a stretch of time that no task or minimum lag covers can be cut out of a
schedule, in whole periods of the calendars. If the model is *regular*, doing so breaks nothing and
makes the objective no worse, so the sum of those lengths is enough. Otherwise time is left
far wider than any number that the model compares with a time.
"""

from __future__ import annotations

from typing import NamedTuple

from cadenza.limits import MAX_VALUE
from cadenza.model.constraints import PlugIn
from cadenza.model.data import ModelData
from cadenza.translate.horizon.survey import Survey

__all__ = ["WIDE_AT_LEAST", "Horizon", "Survey", "horizon_of"]

WIDE_FACTOR, WIDE_AT_LEAST = 1000, 10**9


class Horizon(NamedTuple):
    latest: int  # no task ends after it
    likely: int  # a first schedule is sought within this
    wants_late: bool = False  # the objective may gain from delay, and nothing stops that

    @property
    def trusted(self) -> int:
        """If the objective `wants_late`, a time past this owes its value to `latest` alone."""
        return max(self.likely, self.latest // 2)


def horizon_of(data: ModelData, every_solution: bool = False) -> Horizon:
    if data.horizon is not None and not any(isinstance(c, PlugIn) for c in data.constraints):
        return Horizon(data.horizon, data.horizon)
    if not (data.tasks or data.resources or data.reservoirs):
        return Horizon(0, 0)
    survey = Survey(data)
    likely = min(survey.length(), MAX_VALUE)
    if data.horizon is not None:
        return Horizon(data.horizon, min(likely, data.horizon))
    if survey.regular and not every_solution:
        return Horizon(likely, likely)
    wide = max(WIDE_FACTOR * survey.gearing * (likely + survey.far), WIDE_AT_LEAST)
    wide = min(wide, MAX_VALUE, survey.longest_safe())
    return Horizon(max(wide, likely), likely, survey.wants_late)
