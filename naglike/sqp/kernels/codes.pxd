# The codes of protocol.py, as C constants.
cdef enum:  # Side
    BELOW = -2
    ABOVE = -1
    INACTIVE = 0
    AT_LOWER = 1
    AT_UPPER = 2
    EQUALITY = 3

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
