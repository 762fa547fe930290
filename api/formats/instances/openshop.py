"""Open shops: a row of durations for each job, and in Taillard's files a table of machines too."""

from cadenza.formats.instances import jobshop
from cadenza.formats.instances.shop import Shop
from cadenza.formats.instances.table import Line, Records, is_numeric


def parse(lines: list[Line]) -> Shop:
    line, jobs, machines = jobshop.size_of(lines[0], jobshop.TAILLARD_HEADER, "an open shop")
    body = lines[1:]
    if len(body) >= 2 * jobs or (
        body and (not is_numeric(body[0][1]) or jobshop.is_route(body[0][1], machines))
    ):
        shop = jobshop.parse(lines)
    else:
        shop, records = Shop(), Records(body, jobs, "job", line)
        shop.jobs = [[[option] for option in enumerate(records.take(machines))] for _ in records]
    shop.is_open = True
    return shop
