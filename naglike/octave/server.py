"""Answers Octave's requests by calling the Toolbox layer.

    Octave sends                          and is told
    call, folder, routine, argument...    return, output...  or  error, identifier, message
    solve, folder, routine, argument...   the same, or  callback, function, argument...
    result, folder, output...             as for solve: these are a callback's outputs
    end                                   nothing: it has left its innermost solve, done or not

`folder` is Octave's current one. Calls and solves may nest inside a callback. Each answer is led
by the notices that arose on the way, in order: stdout, stderr, warning or settings, and its text.
"""

import inspect
import io
import os
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import partial
from typing import Any, NoReturn

import naglike

from ..routines.errors import NagError, NagWarning
from .channel import Channel
from .settings import SETTERS, Settings
from .wire import Foreign

ROUTINES = {
    name: value
    for name, value in vars(naglike).items()
    if inspect.isfunction(value) and value.__module__.startswith("naglike.toolbox.")
}
CALLBACK_POSITIONS = {
    name: [i for i, p in enumerate(inspect.signature(f).parameters) if p in ("confun", "objfun")]
    for name, f in ROUTINES.items()
}
LOST = "error", "naglike:childDied", "naglike's Python process ended during this solve."

Message = list[Any]


class Abandoned(BaseException):
    """Octave left a solve from inside a callback, by an error or Ctrl-C."""


class Printer(io.TextIOBase):
    def __init__(self, forward: Callable[[str], None]) -> None:
        self.forward = forward

    def write(self, text: str) -> int:
        self.forward(text)
        return len(text)


class Server:
    def __init__(self, channel: Channel, settings: Settings) -> None:
        self.channel, self.settings = channel, settings
        self.notices: list[str] = []

    def run(self) -> NoReturn:
        warnings.simplefilter("always", NagWarning)
        warnings.showwarning = self.show_warning
        with (
            redirect_stdout(Printer(partial(self.notice, "stdout"))),
            redirect_stderr(Printer(partial(self.notice, "stderr"))),
        ):
            while True:
                self.serve_until_end()

    def serve_until_end(self) -> None:
        while self.serve() is not None:  # These are for a solve that an earlier process began.
            self.answer([*LOST])

    def serve(self) -> Message | None:
        """Answer requests until a callback's outputs arrive, or None for the end of a solve."""
        while (request := self.channel.receive()) != ["end"]:
            kind, folder, *values = request
            with suppress(OSError):  # Only a call that opens a file needs the folder to exist.
                os.chdir(folder)
            if kind == "result":
                return values
            if kind == "call":
                self.answer(self.call(*values))
            else:
                self.solve(*values, user=Foreign(len(request) + 1))
        return None

    def call(self, name: str, *arguments: Any, user: Foreign | None = None) -> Message:
        try:
            outputs: Any = ROUTINES[name](*arguments)
        except NagError as error:
            return ["error", error.identifier, str(error)]
        except Exception as error:  # Too few arguments, or a full disk: the script should hear.
            return ["error", f"naglike:{type(error).__name__}", f"{name}: {error}"]
        if name in SETTERS:
            self.notice("settings", self.settings.record(name, arguments, outputs))
        if user:
            outputs = outputs._replace(user=user)
        return ["return", *outputs] if isinstance(outputs, tuple) else ["return", outputs]

    def solve(self, name: str, *arguments: Any, user: Foreign) -> None:
        """`user` never leaves Octave, which holds it just after the request's last value."""
        proxied = [
            partial(self.call_back, value)
            if position in CALLBACK_POSITIONS[name] and is_function(value)
            else value
            for position, value in enumerate(arguments)
        ]
        with suppress(Abandoned):
            self.answer(self.call(name, *proxied, user=user))
            self.serve_until_end()

    def call_back(self, function: Foreign | str, *arguments: Any) -> Message:
        *inputs, user = arguments
        self.answer(["callback", function, *inputs])
        if (outputs := self.serve()) is None:
            raise Abandoned
        return [*outputs, user]

    def answer(self, message: Message) -> None:
        notices, self.notices = self.notices, []
        self.channel.send([*notices, *message])

    def notice(self, kind: str, text: str) -> None:
        if kind in ("stdout", "stderr") and self.notices[-2:-1] == [kind]:
            self.notices[-1] += text
        else:
            self.notices += kind, text

    def show_warning(self, message: Warning | str, *_: Any, **__: Any) -> None:
        if isinstance(message, NagWarning):
            self.notice("warning", str(message))
        else:
            self.notice("stderr", f"{message}\n")


def is_function(value: Any) -> bool:
    """Anything else is left for the routine to refuse, or to ignore."""
    return isinstance(value, str) or type(value).__name__ in ("function_handle", "inline")
