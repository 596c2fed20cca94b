# The codes of protocol.py, as C constants.
cdef enum:  # what a request needs
    NOTHING = 0
    VALUES = 1
    DERIVATIVES = 2
    BOTH = 3

cdef enum:  # the groups of functions
    OBJECTIVE = 1
    CONSTRAINTS = 2

cdef enum:
    UNKNOWN = -11111
