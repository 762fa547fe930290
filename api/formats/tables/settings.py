"""What the user says about tables beside their content."""

from __future__ import annotations

from datetime import date, tzinfo
from typing import NamedTuple

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


class Settings(NamedTuple):
    """None leaves a matter to the tables."""

    start: date | str | None = None
    zone: tzinfo | str | None = None
    objective: str | None = None
    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    # For a shop that is planned again or checked:
    present: date | None = None  # takes the place of the computer's clock
    usual_start: date | None = None  # time 0 of the old plan, which serves without `start`
    usual_zone: str | None = None  # and its zone, which serves without `zone`
    latest_start: date | None = None  # time 0 is no later, so that the old plan lies after it

    def about_shops(self) -> list[str]:
        """The names of the given settings that mean nothing in other formats."""
        names = ("start", "zone", "objective", "day_first", "decimal")
        return [name for name in names if getattr(self, name) is not None]
