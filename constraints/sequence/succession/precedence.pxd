from cadenza.constraints.intervals cimport Intervals

cdef int cite_order(Intervals tasks, long long first, long long second, bint or_with) except -1
