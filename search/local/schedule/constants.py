"""Numbers that the parts of a schedule share."""

from cadenza.kernel.literals import INFINITY

# The ledger's accounts. GUIDE and NEAR_MISS only steer the search, OVERRUN sums the time past
# deadlines and loose links, and SHORTAGE what the stocks lack.
COST, GUIDE, NEAR_MISS, OVERRUN, SHORTAGE, FIRST_BUDGET = 0, 1, 2, 3, 4, 5

ABSENT = -2 * INFINITY  # in place of a time or a value

# What it takes to time a mode: the sweep alone, `Builder.fit`, `Builder.place` or `Overlaps.place`.
PLAIN, FITTED, PLACED, OVERLAPPING = 0, 1, 2, 3
