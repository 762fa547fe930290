"""A flexible shop: the solver picks machines, one of two routes, and which parts to polish.

Every part is cut and then shaped. It is shaped either on the CNC centre in one go, or by milling
and then drilling. Polishing is optional: it raises the price, but every hour of the shop costs.
"""

from typing import NamedTuple

from cadenza import Mode, Model

HOURLY_COST = 10


class Part(NamedTuple):
    name: str
    cutting: dict[str, int]  # hours on each machine that can do it
    cnc: int
    milling: int
    drilling: int
    polishing: int
    premium: int  # what the customer pays for a polished part


PARTS = [
    Part("bracket", {"saw": 3, "laser": 2}, cnc=4, milling=3, drilling=2, polishing=3, premium=25),
    Part("flange", {"saw": 4, "laser": 2}, cnc=5, milling=4, drilling=3, polishing=4, premium=15),
    Part("housing", {"laser": 3}, cnc=6, milling=6, drilling=4, polishing=5, premium=20),
    Part("lever", {"saw": 2, "laser": 1}, cnc=3, milling=2, drilling=2, polishing=2, premium=30),
]

m = Model()
cutters = {name: m.resource(name) for name in ("saw", "laser")}
centre, mill, drill, wheel = map(m.resource, ("CNC centre", "mill", "drill", "wheel"))

premiums = []
for part in PARTS:
    # Alternative machines are the modes of one task.
    modes = [Mode(hours, uses={cutters[name]: 1}) for name, hours in part.cutting.items()]
    cut = m.task(f"cut {part.name}", modes=modes)

    # Alternative processes are made of optional tasks. A constraint on an absent task is void.
    machined = m.task(f"machine {part.name}", part.cnc, uses={centre: 1}, optional=True)
    milled = m.task(f"mill {part.name}", part.milling, uses={mill: 1}, optional=True)
    drilled = m.task(f"drill {part.name}", part.drilling, uses={drill: 1}, optional=True)
    shape = m.alternative(f"shape {part.name}", [machined, [milled, drilled]])
    m.add(milled.end <= drilled.start)

    polish = m.task(f"polish {part.name}", part.polishing, uses={wheel: 1}, optional=True)
    m.add(cut.end <= shape.start)
    m.add(shape.end <= polish.start)
    premiums.append(part.premium * polish.present)

m.minimize(HOURLY_COST * m.makespan() - sum(premiums))
result = m.solve(time_limit=10)

print(f"{result.status}: net cost {result.objective}, done after {result[m.makespan()]} hours")
for task in m.tasks:
    placed = result[task]
    if placed.mode is not None:  # it is present
        for machine in task.modes[placed.mode].uses:
            print(f"{task.name:16} {placed.start:2} to {placed.end:2} on the {machine.name}")
