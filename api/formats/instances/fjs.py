"""Flexible job shops in Brandimarte's form: each operation lists its (machine, duration) pairs.

A table of setup times for each machine may follow, between operations or between jobs.
"""

from contextlib import suppress

from cadenza.formats.errors import FormatError
from cadenza.formats.instances.shop import MachineNumbers, Shop
from cadenza.formats.instances.table import Line, Records, integers
from cadenza.formats.limits import check_size


def parse(lines: list[Line]) -> Shop:
    line, header = lines[0]
    # A third number is the mean count of machines for an operation, and binds nothing.
    if len(header) not in (2, 3):
        cause = f"the header needs 2 or 3 numbers, jobs and machines first, but has {len(header)}"
        raise FormatError(cause, line)
    jobs, machines = integers((line, header[:2]))
    if not jobs or not machines:
        raise FormatError("a flexible job shop needs at least one job and one machine", line)
    check_size(jobs, machines, line)

    plain, rest = lines[1 : 1 + jobs], lines[1 + jobs :]
    whole = None
    with suppress(FormatError):  # or else jobs run on over several lines
        whole = _jobs(plain, jobs, machines, line) if rest else None
    if whole is None:
        return _jobs(lines[1:], jobs, machines, line)[0]
    shop, numbers = whole
    width = len(rest[0][1])
    if width not in (jobs, sum(map(len, shop.jobs))):
        cause = f"the header promises {jobs:,} jobs, but more lines follow that are not setup times"
        raise FormatError(cause, rest[0][0])
    records = Records(rest, machines * width, "setup row", line)
    rows = [records.take(width) for _ in records]
    shop.setups = {numbers.first + k: rows[k * width : (k + 1) * width] for k in range(machines)}
    return shop


def _jobs(body: list[Line], jobs: int, machines: int, line: int) -> tuple[Shop, MachineNumbers]:
    shop, numbers, tasks = Shop(), MachineNumbers(machines), 0
    records = Records(body, jobs, "job", line)
    for _ in records:
        [operations] = records.take(1)
        if not operations:
            raise FormatError("this job has no operations", records.line)
        tasks += operations
        check_size(tasks, machines, records.line)
        shop.jobs.append([_options(records, numbers) for _ in range(operations)])
    return shop, numbers


def _options(records: Records, numbers: MachineNumbers) -> list[tuple[int, int]]:
    [count] = records.take(1)
    if not count:
        raise FormatError("an operation of this job has no machine to run on", records.line)
    pairs = records.take(2 * count)
    numbers.check(pairs[::2], records.line)
    return list(zip(pairs[::2], pairs[1::2], strict=True))
