cimport cython
from cadenza.plugins.access cimport Access

cdef long long FALSE, ATTACHING, IDLE

@cython.final
cdef class Context:
    cdef Access _access

cdef Access live(Context ctx)
cdef Access attaching(Context ctx, str what)

cdef class Caller(Access):
    cdef object call(self, long long phase, object method, object argument)
