"""The sizes past which a model is refused, all well above real use."""

MAX_VALUE = 10**15  # the magnitude of any time, amount, bound, coefficient or constant
MAX_TASKS = 1_000_000
MAX_RESOURCES = 100_000
MAX_VARIABLES = 20_000_000
MAX_BREAKS = 1_000_000  # in one calendar, also after intersecting calendars
MAX_PAUSES = 10_000  # of one task, in which it releases a resource that others can then use
MAX_CALENDAR_DAYS = 36_600  # the range of a calendar that is built from shifts
