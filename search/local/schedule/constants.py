"""Numbers that the parts of a schedule share."""

from cadenza.kernel.literals import INFINITY

# The ledger's accounts. GUIDE only steers the search, OVERRUN sums the time past deadlines and
# loose links, and SHORTAGE what the stocks lack.
COST, GUIDE, OVERRUN, SHORTAGE, FIRST_BUDGET = 0, 1, 2, 3, 4

ABSENT = -2 * INFINITY  # in place of a time or a value

# What it takes to time a mode: the sweep alone, `Builder.fit`, `Builder.place` or `Overlaps.place`.
PLAIN, FITTED, PLACED, OVERLAPPING = 0, 1, 2, 3
