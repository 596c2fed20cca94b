"""The numerical loops, in Cython over SciPy's BLAS and LAPACK.

Every array is C-contiguous, float64 or int64, and has its type and size checked on entry.
"""
