# Where a constraint stands in relation to the working set.
cdef enum:
    BELOW = -2
    ABOVE = -1
    INACTIVE = 0
    AT_LOWER = 1
    AT_UPPER = 2
    EQUALITY = 3
