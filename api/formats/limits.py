"""How much a file may hold. Each limit is checked before anything of that size is allocated."""

from cadenza.formats.errors import FormatError
from cadenza.limits import MAX_RESOURCES, MAX_TASKS

MAX_BYTES = 64 << 20
MAX_LINES = 2_100_000  # these two bind tables of numbers, and not JSON
MAX_LINE_LENGTH = 10_000_000
MAX_NESTING = 16

MAX_UNPACKED_BYTES = 256 << 20  # of a workbook
MAX_ROWS = 500_000  # these three bind each sheet
MAX_COLUMNS = 1000
MAX_CELLS = 10_000_000
MAX_ALTERNATIVES = 1000  # of one operation
MAX_TOTAL_ALTERNATIVES = 2_000_000
MAX_CHANGEOVERS = 5_000_000  # pairs of families, over all machines


def check_size(tasks: int, resources: int, line: int | None = None) -> None:
    if tasks > MAX_TASKS:
        raise FormatError(f"{tasks:,} tasks are more than the limit of {MAX_TASKS:,}", line)
    if resources > MAX_RESOURCES:
        cause = f"{resources:,} resources are more than the limit of {MAX_RESOURCES:,}"
        raise FormatError(cause, line)


def check_extent(rows: int, columns: int) -> None:
    """The size of a sheet, from A1 to its last cell that holds something."""
    if rows > MAX_ROWS:
        raise FormatError(f"it reaches row {rows:,}, past the limit of {MAX_ROWS:,} rows")
    if columns > MAX_COLUMNS:
        raise FormatError(f"it has {columns:,} columns, more than the limit of {MAX_COLUMNS:,}")
    if rows * columns > MAX_CELLS:
        cause = (
            f"{rows:,} rows of {columns:,} columns are more than the limit of {MAX_CELLS:,} cells"
        )
        raise FormatError(cause)
