"""Job shops in the standard form, and in Taillard's with or without its headings."""

from cadenza.formats.errors import FormatError
from cadenza.formats.instances.shop import MachineNumbers, Shop
from cadenza.formats.instances.table import Line, Records, integers
from cadenza.formats.limits import check_size

TAILLARD_HEADER = 6  # jobs, machines, two seeds and two bounds


def parse(lines: list[Line]) -> Shop:
    (line, jobs, machines), body = size_of(lines[0], TAILLARD_HEADER, "a job shop"), lines[1:]
    headings = {heading(words): i for i, (_, words) in enumerate(body) if len(words) <= 3}
    if "times" in headings or "machines" in headings:
        return _taillard(*_headed_tables(body, headings), jobs, machines, line)
    if not body or len(body[0][1]) != machines:
        return _standard(body, jobs, machines, line)
    try:
        return _taillard(body[:jobs], body[jobs:], jobs, machines, line)
    except FormatError as error:
        try:
            return _standard(body, jobs, machines, line)  # each job on two lines
        except FormatError:
            raise error from None


def size_of(first: Line, long_form: int, kind: str) -> tuple[int, int, int]:
    """The header's line, and its numbers of jobs and machines."""
    line, header = first
    if len(header) not in (2, long_form):
        cause = f"the header needs 2 numbers, the jobs and the machines, but has {len(header)}"
        raise FormatError(cause, line)
    jobs, machines = integers((line, header[:2]))
    if not jobs or not machines:
        raise FormatError(f"{kind} needs at least one job and one machine", line)
    check_size(jobs * machines, machines, line)
    return line, jobs, machines


def is_route(words: list[str], machines: int) -> bool:
    """Whether they are pairs of machine and duration, with each machine once."""
    visited = set(words[::2])
    return len(words) == 2 * machines and any(
        visited == set(map(str, range(first, first + machines))) for first in (0, 1)
    )


def _standard(body: list[Line], jobs: int, machines: int, header_line: int) -> Shop:
    """A line for each job, of pairs: machine, duration."""
    shop, numbers = Shop(), MachineNumbers(machines)
    records = Records(body, jobs, "job", header_line)
    for _ in records:
        pairs = records.take(2 * machines)
        route, durations = pairs[::2], pairs[1::2]
        numbers.check(route, records.line)
        if len(body) > jobs:  # without a line for each job, only this tells the form for sure
            _check_permutation(route, records.line)
        shop.jobs.append([[option] for option in zip(route, durations, strict=True)])
    return shop


def _taillard(
    times: list[Line], routes: list[Line], jobs: int, machines: int, header_line: int
) -> Shop:
    """A table of durations, then a table of machines, each with a row for each job."""
    records = Records(times, jobs, "job", header_line)
    durations = [records.take(machines) for _ in records]
    if not routes:
        cause = "a job shop needs a table of machines too; if this is a flow shop or an open shop"
        raise FormatError(f"{cause}, give --format flowshop or --format openshop", times[-1][0])
    shop, numbers = Shop(), MachineNumbers(machines)
    records = Records(routes, jobs, "job", header_line)
    for job in records:
        route = records.take(machines)
        numbers.check(route, records.line)
        _check_permutation(route, records.line)
        shop.jobs.append([[option] for option in zip(route, durations[job], strict=True)])
    return shop


def heading(words: list[str]) -> str:
    return " ".join(words).lower().rstrip(": ").removeprefix("processing ")


def _headed_tables(body: list[Line], headings: dict[str, int]) -> tuple[list[Line], list[Line]]:
    times, routes = headings.get("times", -1), headings.get("machines", len(body))
    if min(times, routes) > 0:
        raise FormatError("expected the heading 'Times' or 'Machines'", body[0][0])
    if times < routes:
        return body[times + 1 : routes], body[routes + 1 :]
    return body[times + 1 :], body[routes + 1 : times]


def _check_permutation(route: list[int], line: int) -> None:
    if len(set(route)) < len(route):
        cause = "this job visits a machine twice, which needs the standard form with one line a job"
        raise FormatError(cause, line)
