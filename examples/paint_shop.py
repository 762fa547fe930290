"""A paint shop with shifts, setup times and due dates. Keep the weighted lateness low.

Each order is sprayed and then baked. The booth is cleaned between colours, which takes longer from
dark to light. The painter works in shifts, while the oven runs day and night.
"""

from datetime import date, datetime, timedelta
from itertools import permutations
from typing import NamedTuple

from cadenza import Model, Timeline


class Order(NamedTuple):
    name: str
    colour: str
    spraying: int  # minutes
    baking: int
    due: datetime
    weight: int  # the cost of each minute late


ORDERS = [
    Order("doors", "white", 200, 120, datetime(2026, 4, 2, 16), 3),
    Order("railings", "black", 150, 180, datetime(2026, 4, 2, 14), 2),
    Order("lockers", "red", 240, 90, datetime(2026, 4, 7, 12), 1),
    Order("frames", "white", 90, 120, datetime(2026, 4, 7, 10), 2),
    Order("gates", "black", 180, 240, datetime(2026, 4, 7, 16), 1),
    Order("signs", "red", 60, 60, datetime(2026, 4, 2, 12), 4),
]
SHADES = ["white", "red", "black"]


def cleaning(old: str, new: str) -> int:
    """Minutes between two colours in the booth."""
    if old == new:
        return 0
    return 45 if SHADES.index(new) < SHADES.index(old) else 15


timeline = Timeline(datetime(2026, 4, 2, 7), unit=timedelta(minutes=1), zone="Europe/Berlin")
shifts = timeline.calendar(
    {"mon-fri": ["07:00-12:00", "12:30-15:30"]},
    holidays=[(date(2026, 4, 3), date(2026, 4, 6))],  # Easter
    until=date(2026, 4, 30),
)

m = Model(timeline=timeline)
booth = m.resource("booth", calendar=shifts)
oven = m.resource("oven", capacity=2)

sprays, costs = {}, []
for order in ORDERS:
    # After half an hour of work, spraying may pause for lunch or for the night.
    spray = sprays[order] = m.task(f"spray {order.name}", order.spraying, {booth: 1}, startup=30)
    bake = m.task(f"bake {order.name}", order.baking, {oven: 1})
    m.add(spray.end <= bake.start)
    m.add(bake.start <= spray.end + 60, name=f"the {order.name} are baked while wet")
    costs.append(order.weight * m.tardiness(bake, due=timeline.to_time(order.due)))

for first, second in permutations(ORDERS, 2):
    booth.setup_time(sprays[first], sprays[second], cleaning(first.colour, second.colour))

m.minimize(sum(costs))
result = m.solve(time_limit=10)

print(f"{result.status}: weighted lateness {result.objective}")
for task in sorted(result.tasks, key=lambda task: task.start or 0):
    print(f"{task.name:15} {task.starts_at:%a %d %b %H:%M} to {task.ends_at:%a %H:%M}")
