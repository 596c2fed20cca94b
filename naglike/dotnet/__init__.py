"""e04uf and e04wd with the argument lists of the NAG Library for .NET.

As in `naglike.fortran`, arrays are updated in place, and the `ref` and `out` scalars are returned
in argument order. A failure prints its message and returns its ifail.
"""

from .options import e04ufOptions, e04wdOptions
from .solvers import e04uf, e04wd

__all__ = ["e04uf", "e04ufOptions", "e04wd", "e04wdOptions"]
