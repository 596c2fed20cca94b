"""How a routine ends, and how that reaches the caller."""

import warnings
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError as InputError

Outputs = TypeVar("Outputs")


class Exit(NamedTuple):
    """`is_warning` marks a failure that returns its outputs where others raise."""

    ifail: int
    message: str = ""
    is_warning: bool = False


SUCCESS = Exit(0)


class NotInitialisedError(InputError):
    """The saved arrays are not from the right initialiser, or are damaged."""


class NagError(Exception):
    """A routine failed. `outputs` holds all that it would have returned, so no work is lost."""

    def __init__(self, message: str, ifail: int, outputs: Any = None) -> None:
        super().__init__(message)
        self.ifail = ifail
        self.outputs = outputs
        self.identifier = f"NAG:error_{'n' if ifail < 0 else 'p'}{abs(ifail)}"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.ifail, self.outputs), self.__dict__


class NagWarning(UserWarning):
    """A routine returned with a non-zero `ifail` or `inform`, or ignored part of its input."""

    identifier = "NAG:warning"

    def __init__(self, message: str, ifail: int = 0) -> None:
        super().__init__(message)
        self.ifail = ifail


@dataclass
class Policy:
    always_warn: bool = False


policy = Policy()


def describe(name: str, ending: Exit) -> str:
    return (
        f"{name}: {ending.message} (ifail = {ending.ifail})"
        if ending.ifail
        else f"{name}: {ending.message}"
    )


def deliver(name: str, ending: Exit, outputs: Outputs, stacklevel: int = 3) -> Outputs:
    """Return the outputs as the Toolbox does: silently, with a warning, or inside an error."""
    if ending.is_warning or (ending.ifail and policy.always_warn):
        warnings.warn(NagWarning(describe(name, ending), ending.ifail), stacklevel=stacklevel)
    elif ending.ifail:
        raise NagError(describe(name, ending), ending.ifail, outputs)
    return outputs
