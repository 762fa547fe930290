from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.randomness cimport Random
from cadenza.search.tree.brancher cimport Brancher

cdef long long INPUT_ORDER, FIRST_FAIL, ANTI_FIRST_FAIL, SMALLEST, LARGEST
cdef long long LOWEST, LOWER_HALF, MIDDLE, RANDOM, NOT_LOWEST

cdef class PhaseBrancher(Brancher):
    cdef Store store
    cdef Brancher rest
    cdef Random random
    cdef Vector vars, offsets, phase_of, stops, picks, values, mirrored
    cdef long long cursor_cell, pinned_cell
    cdef bint is_open(self, long long var) noexcept
    cdef long long rank(self, long long item, long long pick) noexcept
    cdef long long choose(self, long long first) noexcept
    cdef int narrow(self, Engine engine, long long var, long long rule) except -1
