cimport cython
from cadenza.plugins.graph.access cimport GraphAccess
from cadenza.plugins.graph.order cimport Graph

cdef long long FALSE, ATTACHING, IDLE

@cython.final
cdef class Context:
    cdef GraphAccess _access

cdef GraphAccess live(Context ctx)
cdef GraphAccess watching(Context ctx, str what)
cdef object checked(object task)
cdef int narrow(GraphAccess access, str what, object var, object value, bint upper, object because) except -1
cdef GraphAccess timing(Context ctx)
cdef GraphAccess attaching(Context ctx, str what)

cdef class Caller(GraphAccess):
    cdef object call(self, long long phase, object method, object argument)
