"""How much a file may hold. Each limit is checked before anything of that size is allocated."""

from cadenza.formats.errors import FormatError
from cadenza.limits import MAX_RESOURCES, MAX_TASKS

MAX_BYTES = 64 << 20
MAX_LINES = 2_100_000  # these two bind tables of numbers, and not JSON
MAX_LINE_LENGTH = 10_000_000
MAX_NESTING = 16


def check_size(tasks: int, resources: int, line: int | None = None) -> None:
    if tasks > MAX_TASKS:
        raise FormatError(f"{tasks:,} tasks are more than the limit of {MAX_TASKS:,}", line)
    if resources > MAX_RESOURCES:
        cause = f"{resources:,} resources are more than the limit of {MAX_RESOURCES:,}"
        raise FormatError(cause, line)
