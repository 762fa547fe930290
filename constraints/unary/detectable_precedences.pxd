from cadenza.constraints.unary.filter cimport Filter
from cadenza.constraints.unary.theta_tree cimport ThetaTree
from cadenza.constraints.unary.windows cimport Windows
from cadenza.kernel.store cimport Store

cdef long long NEVER, PRESENT

cdef class DetectablePrecedences(Filter):
    cdef ThetaTree tree
