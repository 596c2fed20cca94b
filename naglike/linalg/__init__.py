"""The numerical loops that the solvers share, in Cython over SciPy's BLAS and LAPACK.

Every array is C-contiguous, float64 or int64, and has its type and size checked on entry.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Reals: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
