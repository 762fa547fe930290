cimport cython
from cadenza.kernel.containers cimport Floats, Vector
from cadenza.search.local.heuristic cimport Heuristic, Schedule
from cadenza.search.local.instance cimport Instance
from cadenza.search.local.serial cimport Serial

@cython.final
cdef class Member(Schedule):
    cdef Vector forwards, backwards
    cdef long long fingerprint

cdef class ProjectHeuristic(Heuristic):
    cdef Serial serial
    cdef list population
    cdef Member child
    cdef long long size, father, passes, failures
    cdef Vector keys
    cdef Floats energy
    cdef int step(self) except -1
    cdef bint is_promising(self) except -1
    cdef int resume_from(self, Schedule found) except -1
    cdef int sample(self, double noise, bint backwards) except -1
    cdef int breed(self, bint backwards) except -1
    cdef int cross(self, Member father, Member mother, bint backwards) except -1
    cdef long long find_peak(self, Member member, long long length) noexcept
    cdef int mutate(self, bint backwards) except -1
    cdef int admit_child(self) except -1
