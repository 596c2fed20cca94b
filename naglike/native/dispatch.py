"""Runs inside the runtime: each call of an export becomes one of `naglike.fortran`."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from contextvars import Context, copy_context
from ctypes import c_int16, c_int32, c_int64, c_void_p, sizeof, string_at
from functools import lru_cache, partial
from operator import attrgetter

import numpy as np

from .. import fortran
from ..catalogue import FORTRAN
from ..fortran.call import Call
from ..fortran.failure import HARD, NOISY, QUIET, complain
from ..fortran.options import find_options
from ..fortran.program import Program, Steps, calling
from ..fortran.stepwise import SOLVERS
from ..fortran.storage import Array
from ..report import units
from ..routines.catalogue import E04WD
from ..routines.errors import NagError
from ..routines.problem import uses_h
from ..sqp.layout import Sizes
from .arguments import Frame
from .blas import find_address
from .exports import EXPORTS, PRINTER
from .program import Convention, Services
from .solves import Solves
from .subroutines import Direct, Subroutine
from .units import ConsoleUnits, FortranUnits

CARRY_ON, STOP = range(2)  # as in runtime.c
UNEXPECTED, OUT_OF_MEMORY = -99, -999
POINTER_SIZE = sizeof(c_void_p)
IN_STEPS = {FORTRAN[name.lower()] for name in SOLVERS}
WITH_SHORT_LENGTH = {FORTRAN["lsoptn"]}
"""Some callers declare its string's length a short, so the higher bits may be anything."""
CSHARP_NAMES = {
    "E04UCA": "e04uc", "E04UFA": "e04uf", "E04USA": "e04us", "E04WDF": "e04wd",
    "E04UEA": "e04ue", "E04URA": "e04ur", "E04WFF": "e04wf", "E04WGF": "e04wg", "E04WHF": "e04wh",
    "E04MFA": "e04mf", "E04NFA": "e04nf", "E04NCA": "e04nc",
    "E04MHA": "e04mh", "E04NHA": "e04nh", "E04NEA": "e04ne",
}  # fmt: skip


class Dispatcher:
    def __init__(self, program: int, call_back: Callable[[int], None], bits: int) -> None:
        self.convention = Convention(c_int64 if bits == 64 else c_int32, call_back)
        self.functions = {name: getattr(fortran, name) for name in FORTRAN}
        self.functions |= {
            "naglike_serve_csharp": self.serve_csharp,
            "naglike_uses_h": needs_h,
            "naglike_find_blas": find_address,
        }
        self.frame = lru_cache(maxsize=256)(partial(Frame, self.convention))
        self.solves = Solves(first_ticket=STOP + 1)
        services = Services.from_address(program)
        own = FortranUnits(services) if services.write else ConsoleUnits(services.write_stream)
        self.serve(Program(), own)

    def serve(self, program: Program, its_units: units.Units) -> None:
        """Each call runs in a context of its own, so a host that is Python sees no change."""
        self.context = Context()
        self.context.run(calling.set, program)
        self.context.run(units.current.set, its_units)

    def serve_csharp(self, printer: Direct) -> None:
        address = printer.subroutine.address

        def show(unit: int, text: bytes, length: int) -> None:
            # A new one, since each serves one thread at a time.
            own = Direct(Context(), Subroutine(self.convention, PRINTER.fortran, address))
            own(unit, np.frombuffer(text, np.uint8), length)

        self.serve(Program(names=CSHARP_NAMES), ConsoleUnits(show))

    def dispatch(self, routine: int, arguments: int, string_length: int) -> int:
        """Returns what runtime.c should do next, or the ticket of a solve for it to run."""
        signature = EXPORTS[routine]
        addresses = string_at(arguments, POINTER_SIZE * len(signature.arguments))
        frame, context = self.frame(signature, addresses), self.context.copy()
        if signature in WITH_SHORT_LENGTH:
            string_length = c_int16(string_length).value
        if signature not in IN_STEPS:
            return context.run(self.call, frame, string_length, copy_context())
        ticket = self.solves.admit(place=arguments)
        self.solves[ticket] = self.solve(frame, context, ticket)
        return ticket

    def call(self, frame: Frame, string_length: int, caller: Context) -> int:
        ifail = ifail_on_entry(frame)
        try:
            values = frame.read(string_length, partial(Direct, caller))
            if frame.ifail_place is not None:
                values[frame.ifail_place] = ifail
            frame.write(self.functions[frame.signature.name](*values))
        except Exception as error:
            return self.fail(frame, ifail, error)
        return CARRY_ON

    def solve(self, frame: Frame, context: Context, ticket: int) -> Iterator[int]:
        """Yields the address of each callback's Request, and last what runtime.c should do next."""
        ifail, outcome = ifail_on_entry(frame), CARRY_ON
        steps, run = solve_in_steps(frame, ifail), context.run
        try:
            while True:
                yield run(next, steps)
        except StopIteration:
            pass
        except Exception as error:
            outcome = run(self.fail, frame, ifail, error)
        self.solves.dismiss(ticket)
        yield outcome

    def fail(self, frame: Frame, ifail: int, error: Exception) -> int:
        if isinstance(error, NagError):
            return self.stop(frame, error.ifail)
        code = OUT_OF_MEMORY if isinstance(error, MemoryError) else UNEXPECTED
        self.explain(f"{name_of(frame)}: {str(error) or 'out of memory'} (ifail = {code})")
        abandon(frame, code)
        return self.stop(frame, code) if ifail == HARD else CARRY_ON

    def explain(self, message: str) -> None:
        try:
            complain(message)
        except OSError:  # The error unit may be what failed.
            self.write_stderr(message)

    def stop(self, frame: Frame, ifail: int) -> int:
        self.write_stderr(f"{name_of(frame)} failed with ifail = {ifail}, so the program stops.")
        return STOP

    def write_stderr(self, message: str) -> None:
        with suppress(OSError):
            units.write(0, f" ** {message}")


def ifail_on_entry(frame: Frame) -> int:
    """A program that never set it has whatever was in memory. It gets messages, and goes on."""
    given = frame.cells.get("ifail")
    return given.value if given is not None and given.value in (HARD, QUIET) else NOISY


def solve_in_steps(frame: Frame, ifail: int) -> Steps[None]:
    name, values = frame.signature.name.upper(), frame.read(0, attrgetter("in_steps"))
    arguments = dict(zip(frame.signature.names, values, strict=True), ifail=ifail)
    frame.write((yield from SOLVERS[name](name, arguments)))


def name_of(frame: Frame) -> str:
    return Call(frame.signature.name.upper(), {}).name


def abandon(frame: Frame, code: int) -> None:
    for name, value in (("irevcm", 0), ("ifail", code), ("inform", code)):
        if name in frame.cells:
            frame.cells[name].value = value


def needs_h(n: int, iw: Array, rw: Array, answer: int) -> int:
    """Whether e04wd will use its argument h, for the C# class to check that array's size."""
    return uses_h(find_options(Call("E04WDF", locals()), E04WD).configure(Sizes(n, 0, 0)))
