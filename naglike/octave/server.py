"""Answers Octave's requests by calling the Toolbox layer.

    The request is         its title               its depth     and the answer
    a call                 routine and folder      0             the outputs
    a solve                routine and folder      the solve's   the outputs, or a callback's inputs
    a callback's outputs   empty                   the solve's   as for a solve

The folder is Octave's current one. Calls and solves may nest inside a callback. A solve's depth is
that of Octave's stack, so a request from no deeper shows that an error or Ctrl-C has ended it.
"""

import io
import os
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import partial
from typing import Any

import numpy as np

import naglike

from ..catalogue import ROWS, TOOLBOX, Kind
from ..report.system import versions
from ..routines.errors import InputError, NagError, NagWarning
from ..routines.option_setters import is_listing
from ..routines.registry import OWNERS
from ..routines.saved import Saved
from . import wire
from .answers import RETHROW, RETURN, Answers, Task
from .callbacks import Callbacks, Failure, StartAgain, as_double
from .channel import Channel
from .settings import SETTERS, Settings

ROUTINES: dict[str, Callable[..., Any]] = {name: getattr(naglike, name) for name in TOOLBOX}
ROUTINES["versions"] = partial(versions, naglike.__version__)  # for m/naglike_doctor.m
MATRICES = {
    name: {i for i, argument in enumerate(row.toolbox.inputs) if len(argument.dimensions) == 2}
    for name, row in TOOLBOX.items()
}
OPTION_SETTERS = frozenset(row.name for row in ROWS if row.sets_option)
"""Those whose calls m/private/set_option.m remembers."""
LOST = "naglike:childDied", "naglike's Python process ended during this solve."


class Abandoned(BaseException):
    """Octave left a solve from inside a callback, by an error or Ctrl-C."""


class Printer(io.TextIOBase):
    def __init__(self, forward: Callable[[str], None]) -> None:
        self.forward = forward

    def write(self, text: str) -> int:
        self.forward(text)
        return len(text)


class Server:
    def __init__(self, channel: Channel, alphabet: wire.Alphabet, settings: Settings) -> None:
        self.channel, self.alphabet, self.settings = channel, alphabet, settings
        self.answers = Answers(channel, alphabet)
        self.postponed: wire.Request | None = None

    def run(self) -> None:
        warnings.simplefilter("always", NagWarning)
        warnings.showwarning = self.show_warning
        with (
            redirect_stdout(Printer(partial(self.answers.notice, "stdout"))),
            redirect_stderr(Printer(partial(self.answers.notice, "stderr"))),
        ):
            self.serve(depth=0)

    def serve(self, depth: int) -> list[Any]:
        """Answer requests until a callback's outputs arrive for the solve at this depth."""
        while True:
            request = self.postponed or wire.decode(self.channel.receive(), self.alphabet)
            self.postponed = None
            if request.depth == depth and not request.title:
                return request.values
            if 0 < request.depth <= depth:
                self.postponed = request
                raise Abandoned
            if request.title:
                self.answer(request)
            else:  # They are for a solve that an earlier process began.
                self.answers.fail(*LOST)

    def answer(self, request: wire.Request) -> None:
        name, _, folder = request.title.partition(" ")
        with suppress(OSError):  # Only a call that opens a file needs the folder to exist.
            os.chdir(folder)
        arguments = adapted(name, request.values)
        try:
            if request.depth:
                self.solve(name, arguments, request.depth)
            else:
                self.call(name, arguments)
        except Abandoned:
            pass
        except Failure as failure:
            self.answers.send([failure.error], Task(RETHROW))
        except NagError as error:
            self.answers.fail(error.identifier, str(error))
        except Exception as error:  # Too few arguments, or a full disk: the script should hear.
            self.answers.fail(f"naglike:{type(error).__name__}", f"{name}: {error}")

    def call(self, name: str, arguments: list[Any]) -> None:
        outputs: Any = ROUTINES[name](*arguments)
        if name in SETTERS:
            self.answers.notice("settings", self.settings.record(name, arguments, outputs))
        elif name in OPTION_SETTERS:
            outputs = *outputs, not self.answers.notices and is_silent(*outputs[-3:-1])
        elif name in TOOLBOX and TOOLBOX[name].has_only_doubles:
            outputs = tuple(map(as_double, outputs))
        self.answers.send(outputs if isinstance(outputs, tuple) else [outputs])

    def solve(self, name: str, arguments: list[Any], depth: int) -> None:
        row = TOOLBOX[name]
        callbacks = Callbacks(self.answers, partial(self.serve, depth), row, arguments)
        try:
            outputs: Any = ROUTINES[name](*callbacks.arguments())
        except StartAgain:
            outputs = ROUTINES[name](*callbacks.arguments())
        values = [
            callbacks.user if output.kind is Kind.USER else getattr(outputs, output.name)
            for output in row.toolbox.outputs
        ]
        if row.has_only_doubles:
            values = list(map(as_double, values))
        self.answers.send(values, Task(RETURN))

    def show_warning(self, message: Warning | str, *_: Any, **__: Any) -> None:
        if isinstance(message, NagWarning):
            self.answers.notice("warning", str(message))
        else:
            self.answers.notice("stderr", f"{message}\n")


def is_silent(integers: np.ndarray, reals: np.ndarray) -> bool:
    """Whether options go unlisted. A listing in a file would leave no notice."""
    try:
        return not is_listing(Saved(integers.ravel(), reals.ravel(), *OWNERS.values()))
    except InputError:  # They are longer than need be.
        return False


def adapted(name: str, arguments: list[Any]) -> list[Any]:
    """Columns become 1-D arrays, which the routines take quickest, and which go back as columns.

    Only e04uf takes complex numbers, as the values of functions where they are undefined.
    """
    for index, value in enumerate(arguments):
        is_array = type(value) is np.ndarray
        if name != "e04uf" and (value.dtype == complex if is_array else type(value) is complex):
            arguments[index] = wire.foreign_class("complex double")(index + 1)
        elif is_array and value.shape[1] == 1 and index not in MATRICES[name]:
            arguments[index] = value.ravel()
    return arguments
