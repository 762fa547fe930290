"""A moment for tables. Excel has no time zones, so pandas refuses to write one that has."""

from __future__ import annotations

import operator
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any


def _of_moment(name: str) -> Callable[..., Any]:
    return lambda self, *args, **options: getattr(self.moment, name)(*args, **options)


def _between(compare: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def method(self: WallTime, other: Any) -> Any:
        if type(other) is datetime and other.tzinfo is None:
            return compare(self.moment.replace(tzinfo=None), other)
        return compare(self.moment, other.moment if isinstance(other, WallTime) else other)

    return method


class WallTime(datetime):
    """Its `tzinfo` is None, so pandas and Excel take what the clock on the wall shows.

    It compares, converts and prints as the `moment` in its zone, and arithmetic gives such moments.
    """

    moment: datetime

    def __new__(cls, moment: datetime) -> WallTime:
        self = super().__new__(cls, *moment.timetuple()[:6], moment.microsecond, fold=moment.fold)
        self.moment = moment
        return self

    def __reduce_ex__(self, protocol: Any) -> tuple[type[WallTime], tuple[datetime]]:
        return WallTime, (self.moment,)

    def __radd__(self, length: timedelta) -> Any:
        return self.moment + length

    __eq__, __ne__ = _between(operator.eq), _between(operator.ne)
    __lt__, __le__ = _between(operator.lt), _between(operator.le)
    __gt__, __ge__ = _between(operator.gt), _between(operator.ge)
    __add__, __sub__ = _between(operator.add), _between(operator.sub)
    __rsub__ = _between(lambda own, other: other - own)
    __hash__, __repr__ = _of_moment("__hash__"), _of_moment("__repr__")
    isoformat, strftime = _of_moment("isoformat"), _of_moment("strftime")
    astimezone, timestamp = _of_moment("astimezone"), _of_moment("timestamp")
    utcoffset, tzname, dst = _of_moment("utcoffset"), _of_moment("tzname"), _of_moment("dst")
    replace, utctimetuple = _of_moment("replace"), _of_moment("utctimetuple")
