"""The priority queues. The first one that is not empty runs, after clauses and temporal edges."""

ARITHMETIC = 0
PRECEDENCE_GRAPH = 1
TIMETABLE = 2
OVERLOAD = 3
DETECTABLE_PRECEDENCES = 4
NOT_FIRST_NOT_LAST = 5
EDGE_FINDING = 6
PRECEDENCE_ENERGY = 7
TTEF = 8
LAST = 9

LEVELS = 10
