from cadenza.constraints.unary.filter cimport Filter
from cadenza.constraints.unary.theta_tree cimport ThetaTree
from cadenza.constraints.unary.windows cimport Windows
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store

cdef long long PRESENT

cdef class NotFirstNotLast(Filter):
    cdef ThetaTree tree
    cdef bint scan(self, Windows view, long long leaves, Vector order, Vector ends, bint movable) except -1
    cdef bint end_by(self, Windows view, long long i, long long lct) except -1
