"""Which task directly follows which on a machine, and what all the changeovers add up to."""

EDGE = -1  # in place of a task: the beginning or the end of the sequence
