"""Hands a compiled program's callbacks the arrays that it passed to the solver.

Old code reaches those through COMMON as well as through its arguments, writes into their padding,
and expects what it put there to stay. So nothing is written to them between callbacks but x, and
the marks by which the engine learns which derivatives were left unset.
"""

import numpy as np

from ..routines.saved import Configuration
from ..sqp.protocol import CONSTRAINTS, OBJECTIVE, UNKNOWN, Integers, Reals
from .call import Call
from .callbacks import Reply, Subroutines
from .program import Steps

UNKNOWN_BYTES = np.float64(UNKNOWN).tobytes()


def may_have_marks(blank: Reals) -> bool:
    """Most blanks have none, and this is far quicker on a small one than a comparison is."""
    return UNKNOWN_BYTES in blank.tobytes()


class Marked:
    """Derivatives that arrive as UNKNOWN wherever the engine's `blank` has that."""

    def __init__(self, own: Reals) -> None:
        self.own, self.is_marked = own, False

    def begin(self) -> None:
        self.own.fill(UNKNOWN)
        self.is_marked = True

    def prepare(self, blank: Reals) -> None:
        if not self.is_marked and may_have_marks(blank):
            np.copyto(self.own, blank, where=blank == UNKNOWN)

    def read_into(self, blank: Reals) -> None:
        blank[...], self.is_marked = self.own, False


class Kept:
    """A Jacobian that is declared complete. Its constants must stay, since a callback may even
    compute its values from them. So an element is unset if it has not changed since the start."""

    def __init__(self, own: Reals) -> None:
        self.own, self.bits = own, own.view(np.int64)

    def begin(self) -> None:
        # Equal to zero, and yet changed by assigning zero to it.
        self.own[(self.own == 0) | ~np.isfinite(self.own)] = -0.0
        self.first_bits = self.bits.copy()

    def prepare(self, blank: Reals) -> None:
        pass

    def read_into(self, blank: Reals) -> None:
        if may_have_marks(blank):
            is_unset = (blank == UNKNOWN) & (self.bits == self.first_bits)
            blank[...] = self.own
            blank[is_unset] = UNKNOWN
        else:
            blank[...] = self.own


class OwnArraySubroutines(Subroutines):
    def __init__(self, call: Call, config: Configuration) -> None:
        super().__init__(call, config)

        def jacobian(name: str, rows: int, group: int) -> Marked | Kept:
            return (Marked if group & config.settings.incomplete else Kept)(call[name][:rows])

        self.x, self.has_begun = call["x"], False
        c_name, gradient = config.routine.function_names
        if "fjac" in call:
            self.f, self.gradient = call["f"], jacobian("fjac", config.sizes.terms, OBJECTIVE)
        else:
            self.gradient = Marked(call[gradient])
        self.c, self.cjac = call[c_name], jacobian("cjac", config.sizes.ncnln, CONSTRAINTS)

    def prepare(self, x: Reals, mode: int, derivatives: Marked | Kept, blank: Reals) -> None:
        if not self.has_begun:  # Both at once, since confun may fill objfun's arrays too.
            self.cjac.begin()
            self.gradient.begin()
            self.has_begun = True
        self.x[:] = x
        if mode:
            derivatives.prepare(blank)

    def constraints(
        self, mode: int, ncnln: int, n: int, ldcj: int,
        needc: Integers, x: Reals, cjac: Reals, nstate: int, _: None,
    ) -> Steps[Reply]:  # fmt: skip
        self.prepare(x, mode, self.cjac, cjac)
        new_mode = yield from self.confun(
            mode, ncnln, n, self.ldcj, needc, self.x, self.c, self.cjac.own, nstate, *self.user
        )
        if mode:
            self.cjac.read_into(cjac)
        return new_mode, self.c, cjac, None

    def objective(
        self, mode: int, n: int, x: Reals, objgrd: Reals, nstate: int, _: None
    ) -> Steps[Reply]:
        self.prepare(x, mode, self.gradient, objgrd)
        new_mode, objf = yield from self.objfun(
            mode, n, self.x, 0.0, self.gradient.own, nstate, *self.user
        )
        if mode:
            self.gradient.read_into(objgrd)
        return new_mode, objf, objgrd, None

    def model(
        self, mode: int, m: int, n: int, ldfj: int,
        needfi: int, x: Reals, fjac: Reals, nstate: int, _: None,
    ) -> Steps[Reply]:  # fmt: skip
        self.prepare(x, mode, self.gradient, fjac)
        new_mode = yield from self.objfun(
            mode, m, n, self.ldfj, needfi, self.x, self.f, self.gradient.own, nstate, *self.user
        )
        if mode:
            self.gradient.read_into(fjac)
        return new_mode, self.f, fjac, None
