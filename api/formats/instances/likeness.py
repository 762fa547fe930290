"""What the shape of a file of numbers says about its format."""

from cadenza.formats.errors import FormatError
from cadenza.formats.instances import jobshop
from cadenza.formats.instances.table import Line

ROWS_COMPARED = 2
# Taillard's layout has no flow shop with fewer jobs, so a smaller square table is an open shop.
FEWEST_FLOW_SHOP_JOBS = 20
OPEN_SHOP_NOTICE = "read as an open shop; for a {}, give --format {}"


def resembles(format: str, lines: list[Line]) -> bool:
    """Whether a file that cannot be read so is a broken file of that format, and not of another."""
    header, rows = lines[0][1], [words for _, words in lines[1 : 1 + ROWS_COMPARED]]
    if len(rows) < ROWS_COMPARED:  # too short to tell
        return format != "progen" or header[2:] == ["0", "0"]
    count = _whole(header[1]) if len(header) > 1 else 0
    if format == "jobshop" and len(rows[0]) == 1 < count and rows[0][0].isdigit():
        return False  # a second line of the header
    if format == "jobshop":
        return len(header) in (2, jobshop.TAILLARD_HEADER) and any(
            len(row) == count
            or jobshop.heading(row) in ("times", "machines")
            or (len(row) == 2 * count and all(_whole(word) <= count for word in row[::2]))
            for row in rows
        )
    if format == "fjs":
        return any(map(_is_flexible_job, rows))
    if format == "patterson":
        return len(rows[0]) == count and rows[1][0] == "0"
    return format != "progen" or rows[0][:2] == ["0", "1"]


def table_of_durations(lines: list[Line]) -> tuple[str, list[str]] | None:
    """The format of a file that holds nothing else, and a notice if it might be another."""
    header, rows = lines[0][1], [words for _, words in lines[1:]]
    if len(header) == 5 and rows and jobshop.heading(rows[0]) == "times":
        return "flowshop", []
    jobs, machines = map(_whole, header[:2]) if len(header) in (2, 5) else (0, 0)
    if not rows or len(rows) != machines or jobshop.is_route(rows[0], machines):
        return None
    if 2 * sum(len(row) == jobs for row in rows) <= len(rows):
        return None
    if jobs != machines or len(header) == 5:
        return "flowshop", []
    if jobs < FEWEST_FLOW_SHOP_JOBS:
        return "openshop", [OPEN_SHOP_NOTICE.format("flow shop", "flowshop")]
    raise FormatError(
        "a square table of durations may be a flow shop or an open shop; "
        "say which with --format flowshop or --format openshop"
    )


def has_open_shop_headings(text: str) -> bool:
    """Taillard's open shops differ from his job shops in the wording alone."""
    head = text[:1000].lower()
    return "number of machines, time seed, machine seed" in head and "processing times :" in head


def _is_flexible_job(row: list[str]) -> bool:
    position = 1
    for _ in range(min(_whole(row[0]), len(row))):
        if position >= len(row) or not _whole(row[position]):
            return False
        position += 1 + 2 * _whole(row[position])
    return position == len(row) > 1


def _whole(word: str) -> int:
    return int(word) if word.isascii() and word.isdigit() and len(word) < 16 else 0
