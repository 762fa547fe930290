"""Constants of the unary rules."""

from cadenza.kernel.literals import INFINITY

# The completion time of an empty set: before every bound, even with all durations added to it.
NEVER = -4 * INFINITY

# The status of an activity.
ABSENT = -1
UNDECIDED = 0
PRESENT = 1
