from cadenza.kernel.containers cimport Floats, Table, Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.tree.brancher cimport Brancher
from cadenza.search.randomness cimport Random

cdef class Dispatcher(Brancher):
    cdef Store store
    cdef Brancher opener
    cdef Random random
    cdef Vector start, end, presence, open, focus, better_low, guide
    cdef Floats delay
    cdef Table modes
    cdef long long open_cell, cursor_cell, tried, tried_at, misses, leapt_cell
    cdef public double early, late, careless
    cdef bint is_placed(self, long long job) noexcept
    cdef long long pick(self) except? 0x7FFFFFFF
    cdef bint choose_mode(self, Engine engine, long long job) except -1
    cdef long long next_unfixed(self) except? 0x7FFFFFFF
    cdef bint leap(self, Engine engine) except -1
    cpdef int shuffle(self, double spread) except -1
    cdef long long stride(self, long long var) noexcept
