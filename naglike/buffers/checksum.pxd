from libc.stdint cimport int64_t


cpdef int64_t checksum(array, Py_ssize_t start=*, Py_ssize_t stop=*) except -1
