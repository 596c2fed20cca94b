"""Python that loads the library, as it would through a Fortran extension module."""

import ctypes
import signal
import sys
import warnings

import naglike
from naglike import fortran

signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
library = ctypes.CDLL(sys.argv[1])
warnings.simplefilter("error")
filters, warned = list(warnings.filters), set()
Integer, Real = ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double)


@ctypes.CFUNCTYPE(None, Integer, Integer, Real, Real, Real, Integer)
def funobj(mode, n, x, f, g, nstate):
    try:
        fortran.npoptn("Stop Limit = 2")
    except naglike.NagWarning:
        warned.add("within")
    f[0], g[0] = (x[0] - 3) ** 2, 2 * (x[0] - 3)


def integers(*values):
    return (ctypes.c_int * len(values))(*values)


def reals(*values):
    return (ctypes.c_double * len(values))(*values)


def solve():
    one, zero, inform, x = integers(1), integers(0), integers(7), reals(0)
    library.npsol_(
        one, zero, zero, one, one, one, None, reals(-9), reals(9), None, funobj, inform,
        integers(0), integers(0), None, None, reals(0), reals(0), reals(0), reals(0), x,
        integers(0, 0, 0), integers(3), reals(*[0] * 20), integers(20),
    )  # fmt: skip
    return inform[0], x[0]


print("first of ours")
library.npoptn_(b"Stop Limit = 1", 14)
print("second of ours")
library.npoptn_(b"Print Level = 0", 15)
print("solved:", *solve())
try:
    fortran.npoptn("Stop Limit = 1")
except naglike.NagWarning:
    warned.add("after")
print("still warns:", int(warned == {"within", "after"}))
print("filters:", int(warnings.filters == filters))
print("handler:", int(signal.getsignal(signal.SIGINT) is signal.default_int_handler))


def is_interrupted_in(name):
    def interrupt(frame, event, argument):
        if frame.f_code.co_name == name:
            raise KeyboardInterrupt

    try:
        sys.settrace(interrupt)
        solve()
    except KeyboardInterrupt:
        return True
    return False


print("interrupted:", int(all(map(is_interrupted_in, ["dispatch", "npsol", "advance"]))))
print("solved again:", *solve())
