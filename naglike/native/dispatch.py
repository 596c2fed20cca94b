"""Runs inside the library: each call of an export becomes one of `naglike.fortran`."""

from contextlib import suppress
from contextvars import Context, copy_context
from functools import lru_cache, partial
from typing import Any

import numpy as np

from .. import fortran
from ..fortran.call import Call
from ..fortran.failure import HARD, NOISY, QUIET, complain
from ..fortran.options import find_options
from ..fortran.program import Program, calling
from ..fortran.storage import Array
from ..report import units
from ..routines.catalogue import E04WD
from ..routines.errors import NagError
from ..routines.problem import uses_h
from ..sqp.layout import Sizes
from .arguments import Frame, Subroutine
from .signatures import CALLBACKS, EXPORTS, ROUTINES
from .units import ConsoleUnits, FortranUnits

INTERRUPTED, UNEXPECTED, OUT_OF_MEMORY = -1, -99, -999
CSHARP_NAMES = {
    "E04UCA": "e04uc", "E04UFA": "e04uf", "E04USA": "e04us", "E04WDF": "e04wd",
    "E04UEA": "e04ue", "E04URA": "e04ur", "E04WFF": "e04wf", "E04WGF": "e04wg", "E04WHF": "e04wh",
}  # fmt: skip


class Dispatcher:
    def __init__(self, ffi: Any, lib: Any) -> None:
        self.ffi, self.lib = ffi, lib
        self.functions = {name: getattr(fortran, name) for name in ROUTINES}
        self.functions |= {"naglike_serve_csharp": self.serve_csharp, "naglike_uses_h": needs_h}
        self.frame = lru_cache(maxsize=256)(partial(Frame, ffi, lib))
        self.pointer_size = ffi.sizeof("void *")
        own = FortranUnits(ffi, lib) if lib.has_fortran() else ConsoleUnits(lib.write_stream)
        self.serve(Program(), own)

    def serve(self, program: Program, its_units: units.Units) -> None:
        """Each call runs in a context of its own, so a host that is Python sees no change."""
        self.context = Context()
        self.context.run(calling.set, program)
        self.context.run(units.current.set, its_units)

    def serve_csharp(self, printer: Subroutine) -> None:
        def show(unit: int, text: bytes, length: int) -> None:
            # A new one, since each serves one thread at a time.
            own = Subroutine(self.ffi, self.lib, CALLBACKS["printer"], printer.address, Context())
            own(unit, np.frombuffer(text, np.uint8), length)

        self.serve(Program(names=CSHARP_NAMES), ConsoleUnits(show))

    def dispatch(self, routine: int, arguments: Any, string_length: int) -> int:
        """Returns what runtime.c should do next."""
        signature = EXPORTS[routine]
        addresses = self.ffi.buffer(arguments, self.pointer_size * len(signature.arguments))[:]
        frame = self.frame(signature, addresses)
        return self.context.copy().run(self.call, frame, string_length, copy_context())

    def call(self, frame: Frame, string_length: int, caller: Context) -> int:
        outcome: int = self.lib.CARRY_ON
        # A program that never set ifail has whatever was in memory. It gets messages, and goes on.
        given = frame.pointers.get("ifail")
        ifail = given[0] if given and given[0] in (HARD, QUIET) else NOISY
        try:
            values = frame.read(string_length, caller)
            if given:
                values[-1] = ifail
            frame.write(self.functions[frame.signature.name](*values))
        except NagError as error:
            outcome = self.stop(frame, error.ifail)
        except KeyboardInterrupt:  # Only a host that is Python has it, and gets it back.
            abandon(frame, INTERRUPTED)
            outcome = self.lib.INTERRUPTED
        except Exception as error:
            code = OUT_OF_MEMORY if isinstance(error, MemoryError) else UNEXPECTED
            self.explain(f"{name_of(frame)}: {str(error) or 'out of memory'} (ifail = {code})")
            abandon(frame, code)
            if ifail == HARD:
                outcome = self.stop(frame, code)
        return outcome

    def explain(self, message: str) -> None:
        try:
            complain(message)
        except OSError:  # The error unit may be what failed.
            self.write_stderr(message)

    def stop(self, frame: Frame, ifail: int) -> int:
        self.write_stderr(f"{name_of(frame)} failed with ifail = {ifail}, so the program stops.")
        return int(self.lib.STOP)

    def write_stderr(self, message: str) -> None:
        with suppress(OSError):
            units.write(0, f" ** {message}")


def name_of(frame: Frame) -> str:
    return Call(frame.signature.name.upper(), {}).name


def abandon(frame: Frame, code: int) -> None:
    for name, value in (("irevcm", 0), ("ifail", code), ("inform", code)):
        if pointer := frame.pointers.get(name):
            pointer[0] = value


def needs_h(n: int, iw: Array, rw: Array, answer: int) -> int:
    """Whether e04wd will use its argument h, for the C# class to check that array's size."""
    return uses_h(find_options(Call("E04WDF", locals()), E04WD).configure(Sizes(n, 0, 0)))


def connect(ffi: Any, lib: Any) -> None:
    def on_error(kind: type[BaseException], error: BaseException, traceback: object) -> int:
        """For what escapes `Dispatcher.call`, in place of cffi's traceback."""
        message = f" ** naglike failed, so the program stops: {error!r}\n".encode()
        lib.write_stream(0, message, len(message))
        return int(lib.STOP)

    ffi.def_extern("naglike_dispatch", onerror=on_error)(Dispatcher(ffi, lib).dispatch)
