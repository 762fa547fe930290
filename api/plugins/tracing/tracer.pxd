cimport cython
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

@cython.final
cdef class Tracer:
    cdef Engine engine
    cdef Store store
    cdef object names, write
    cdef list grounds
    cdef long long cursor_cell
    cdef str root_cause, source
