cimport cython
from cadenza.plugins.access cimport Access
from cadenza.plugins.graph.order cimport Graph

cdef long long FALSE, ATTACHING, IDLE

@cython.final
cdef class Context:
    cdef Access _access

cdef Access live(Context ctx)
cdef Access watching(Context ctx, str what)
cdef object checked(object task)
cdef int narrow(Access access, str what, object var, object value, bint upper, object because) except -1
cdef Access timing(Context ctx)
cdef Access attaching(Context ctx, str what)

cdef class Caller(Access):
    cdef object call(self, long long phase, object method, object argument)
