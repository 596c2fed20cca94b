"""The compiled program's side, as Python sees it."""

from collections.abc import Callable
from ctypes import CFUNCTYPE, Structure, c_char_p, c_int, c_int32, c_int64, c_void_p
from typing import NamedTuple


class Services(Structure):
    """c/system.h's `struct program`."""

    _fields_ = (
        ("write_stream", CFUNCTYPE(None, c_int, c_char_p, c_int)),
        ("stop", c_void_p),
        ("is_inside_fortran_io", CFUNCTYPE(c_int)),
        ("open", CFUNCTYPE(c_int, c_int, c_char_p, c_int, c_int, c_char_p)),
        ("close", CFUNCTYPE(c_int, c_int, c_char_p)),
        ("read", CFUNCTYPE(c_int, c_int, c_char_p, c_int, c_char_p)),
        ("write", CFUNCTYPE(c_int, c_int, c_char_p, c_int, c_char_p)),
    )


class Request(Structure):
    """c/runtime.c's `struct request`."""

    _fields_ = (
        ("subroutine", c_void_p),
        ("arguments", c_void_p),
        ("count", c_int),
        ("has_raised", c_int),
    )


class Convention(NamedTuple):
    integer: type[c_int32] | type[c_int64]
    """Fortran's default INTEGER and LOGICAL."""
    call_back: Callable[[int], None]
    """Takes the address of a Request."""
