"""The options objects, which hold a routine's saved arrays."""

from typing import ClassVar

from ..routines.catalogue import E04UF, E04WD, Routine
from ..routines.errors import InputError, NagError, deliver, describe
from ..routines.option_setters import set_string
from ..routines.saved import Saved, read_departure


class Options:
    _routine: ClassVar[Routine]

    def __init__(self) -> None:
        saved = Saved.create(self._routine)
        self._arrays = saved.integers, saved.reals

    def Set(self, optstr: str) -> None:
        """Set one option, such as 'Major Print Level = 10'. An invalid one raises a NagError."""
        name = type(self).__name__
        try:
            ending = set_string(Saved(*self._arrays, self._routine), optstr, name)
        except InputError as error:
            ending = self._routine.refusal(error)
        if ending.ifail:
            raise NagError(describe(name, ending), ending.ifail)
        deliver(name, ending, None)

    @property
    def LeftPathAt(self) -> int | None:
        """The major iteration at which the last solve left NAG's path, or None."""
        return read_departure(self._arrays[0])


class e04ufOptions(Options):
    """The options of `e04uf`, at their defaults. It also carries a solve from call to call."""

    _routine = E04UF


class e04wdOptions(Options):
    """The options of `e04wd`, at their defaults."""

    _routine = E04WD
