"""Permutation flow shops: Taillard's row of durations for each machine, or a row for each job."""

from cadenza.formats.errors import FormatError
from cadenza.formats.instances import jobshop
from cadenza.formats.instances.shop import Shop
from cadenza.formats.instances.table import Line, Records

TAILLARD_HEADER = 5  # jobs, machines, a seed and two bounds


def parse(lines: list[Line]) -> Shop:
    line, jobs, machines = jobshop.size_of(lines[0], TAILLARD_HEADER, "a flow shop")
    body = [own for own in lines[1:] if jobshop.heading(own[1]) != "times"]
    width = len(body[0][1]) if body else jobs
    if body and jobshop.is_route(body[0][1], machines) and len(body) == jobs:
        shop = jobshop.parse([(line, lines[0][1][:2]), *body])
        routes = [[options[0][0] for options in job] for job in shop.jobs]
        if any(route != routes[0] for route in routes):
            raise FormatError("the jobs take different routes, so this is no flow shop", line)
    else:
        by_job = width == machines != jobs
        count, noun = (jobs, "job") if by_job else (machines, "machine")
        records = Records(body, count, noun, line)
        rows = [records.take(machines if by_job else jobs) for _ in records]
        shop = Shop()
        for durations in rows if by_job else zip(*rows, strict=True):
            shop.jobs.append([[option] for option in enumerate(durations)])
    shop.keeps_one_order = True
    return shop
