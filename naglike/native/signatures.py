"""The one table behind the library's exports, its C header and its Fortran module.

An argument is written as in a Fortran declaration, with its dimensions if it is an array, and its
name gives its type. The names after `->` are the scalars that the routine changes.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    INTEGER = auto()
    REAL = auto()
    LOGICAL = auto()
    STRING = auto()
    """Its length follows the other arguments."""
    STRINGS = auto()
    """An array of CHARACTER(80)."""
    USER = auto()
    """Memory that is handed on to the callbacks unread, and so may hold anything."""
    SUBROUTINE = auto()


NAMES = {
    Kind.REAL: "a bl bu c ccon cjac clamda diag epsfcn f factor fjac fvec g grad h objf objgrd qtf"
    " r rvalue rw rwsav w wa work x xtol y",
    Kind.LOGICAL: "lwsav",
    Kind.STRING: "str string rname file",
    Kind.STRINGS: "cwsav",
    Kind.USER: "iuser ruser place",
    Kind.SUBROUTINE: "confun objfun funcon funobj fcn printer",
}
KINDS = {name: kind for kind, names in NAMES.items() for name in names.split()}
READ_ONLY_ARRAYS = ("a", "bl", "bu", "y")
STRING_LENGTH = 80
TRIANGLE = "triangle"
"""The dimension n (n + 1) / 2."""


class Argument(NamedTuple):
    name: str
    kind: Kind
    dimensions: tuple[str, ...]
    """Each is a sum of numbers and arguments. A subroutine has the name of its form here."""

    @property
    def is_scalar(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.REAL) and not self.dimensions


@dataclass(frozen=True, eq=False)
class Signature:
    name: str
    arguments: tuple[Argument, ...]
    outputs: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return [argument.name for argument in self.arguments]

    def of_kind(self, *kinds: Kind) -> list[Argument]:
        return [argument for argument in self.arguments if argument.kind in kinds]


def parse(table: dict[str, str]) -> dict[str, Signature]:
    def argument(word: str) -> Argument:
        name, _, inside = word.removesuffix(")").partition("(")
        dimensions = tuple(inside.split(",")) if inside else ()
        return Argument(name, KINDS.get(name, Kind.INTEGER), dimensions)

    def signature(name: str, text: str) -> Signature:
        words, _, outputs = text.partition("->")
        return Signature(name, tuple(map(argument, words.split())), tuple(outputs.split()))

    return {name: signature(name, text) for name, text in table.items()}


ALL = "n+nclin+ncnln"
LIMITS = f"a(lda,n) bl({ALL}) bu({ALL})"
STATE = f"istate({ALL}) c(ncnln) cjac(ldcj,n)"
RESULTS = f"clamda({ALL}) objf objgrd(n) r(ldr,n) x(n)"
WORK = "iwork(liwork) liwork work(lwork) lwork"
SAVED = "lwsav(120) iwsav(610) rwsav(475)"
IW_RW = "iw(600) rw(600)"

E04UC = (
    f"n nclin ncnln lda ldcj ldr {LIMITS} confun(confun) objfun(objfun) iter {STATE} {RESULTS}"
    f" {WORK} iuser ruser"
)
E04UF = f"irevcm n nclin ncnln lda ldcj ldr {LIMITS} iter {STATE} {RESULTS} needc(ncnln) {WORK}"
FIT_SIZES = f"m n nclin ncnln lda ldcj ldfj ldr {LIMITS}"
FIT = f"iter {STATE} f(m) fjac(ldfj,n) clamda({ALL}) objf r(ldr,n) x(n) {WORK} iuser ruser"
E04US = f"{FIT_SIZES} y(m) confun(confun) objfun(e04us_objfun) {FIT}"
CONFUN = "mode ncnln n ldcj needc(ncnln) x(n) c(ncnln) cjac(ldcj,n) nstate iuser ruser -> mode"

CALLBACKS = parse({
    "confun": CONFUN,
    "objfun": "mode n x(n) objf objgrd(n) nstate iuser ruser -> mode objf",
    "e04us_objfun": "mode m n ldfj needfi x(n) f(m) fjac(ldfj,n) nstate iuser ruser -> mode",
    "e04un_objfun": "mode m n ldfj x(n) f(m) fjac(ldfj,n) nstate iuser ruser -> mode",
    "funcon": "mode ncnln n ldj needc(ncnln) x(n) c(ncnln) cjac(ldj,n) nstate -> mode",
    "funobj": "mode n x(n) f g(n) nstate -> mode f",
    "fcn": "n x(n) fvec(n) iuser ruser iflag -> iflag",
    "c05nb_fcn": "n x(n) fvec(n) iflag -> iflag",
    "printer": "unit text(length) length",
})  # fmt: skip

ROUTINES = parse({
    "e04ucf": f"{E04UC} ifail -> iter objf ifail",
    "e04uca": f"{E04UC} {SAVED} ifail -> iter objf ifail",
    "e04uff": f"{E04UF} ifail -> irevcm iter objf ifail",
    "e04ufa": f"{E04UF} cwsav(5) {SAVED} ifail -> irevcm iter objf ifail",
    "e04usf": f"{E04US} ifail -> iter objf ifail",
    "e04usa": f"{E04US} {SAVED} ifail -> iter objf ifail",
    "e04unf": f"{FIT_SIZES} y(m) confun(confun) objfun(e04un_objfun) {FIT} ifail"
              " -> iter objf ifail",
    "e04upf": f"{FIT_SIZES} confun(confun) objfun(e04un_objfun) {FIT} ifail -> iter objf ifail",
    "e04wdf": f"n nclin ncnln lda ldcj ldh {LIMITS} confun(confun) objfun(objfun) majits"
              f" istate({ALL}) ccon(ncnln) cjac(ldcj,n) clamda({ALL}) objf grad(n) h(ldh,n) x(n)"
              " iw(leniw) leniw rw(lenrw) lenrw iuser ruser ifail -> majits objf ifail",
    "npsol": f"n nclin ncnln lda ldj ldr {LIMITS} funcon(funcon) funobj(funobj) inform iter"
             f" istate({ALL}) c(ncnln) cjac(ldj,n) clamda({ALL}) objf g(n) r(ldr,n) x(n)"
             " iw(leniw) leniw w(lenw) lenw -> inform iter objf",
    "e04udm": CONFUN,
    "e04wdp": CONFUN,

    "e04wbf": "rname cwsav(lcwsav) lcwsav lwsav(llwsav) llwsav iwsav(liwsav) liwsav"
              " rwsav(lrwsav) lrwsav ifail -> ifail",
    "e04uef": "str",
    "e04urf": "str",
    "e04uea": f"str {SAVED} inform -> inform",
    "e04ura": f"str {SAVED} inform -> inform",
    "e04udf": "ioptns inform -> inform",
    "e04uqf": "ioptns inform -> inform",
    "e04uda": f"ioptns {SAVED} inform -> inform",
    "e04uqa": f"ioptns {SAVED} inform -> inform",

    "e04wcf": "iw(leniw) leniw rw(lenrw) lenrw ifail -> ifail",
    "e04wef": f"ispecs {IW_RW} ifail -> ifail",
    "e04wff": f"string {IW_RW} ifail -> ifail",
    "e04wgf": f"string ivalue {IW_RW} ifail -> ifail",
    "e04whf": f"string rvalue {IW_RW} ifail -> ifail",
    "e04wkf": f"string ivalue {IW_RW} ifail -> ivalue ifail",
    "e04wlf": f"string rvalue {IW_RW} ifail -> rvalue ifail",

    "npoptn": "string",
    "npopti": "string ivalue",
    "npoptr": "string rvalue",
    "npfile": "ioptns inform -> inform",

    "c05qbf": "fcn(fcn) n x(n) fvec(n) xtol iuser ruser ifail -> ifail",
    "c05qcf": "fcn(fcn) n x(n) fvec(n) xtol maxfev ml mu epsfcn mode diag(n) factor nprint nfev"
              f" fjac(n,n) r({TRIANGLE}) qtf(n) iuser ruser ifail -> nfev ifail",
    "c05nbf": "fcn(c05nb_fcn) n x(n) fvec(n) xtol wa(lwa) lwa ifail -> ifail",

    "x04aaf": "iflag nerr -> nerr",
    "x04abf": "iflag nadv -> nadv",
    "x04acf": "iounit file mode ifail -> ifail",
    "x04adf": "iounit ifail -> ifail",
})  # fmt: skip

CONSTANTS = {
    **dict.fromkeys(("x02ajf", "x02akf", "x02alf", "x02amf"), Kind.REAL),
    **dict.fromkeys(("x02bbf", "x02bef", "x02bhf", "x02bjf", "x02bkf", "x02blf"), Kind.INTEGER),
}
"""Functions that read no argument. They never start Python."""

INTERNAL = parse({
    "naglike_serve_csharp": "printer(printer)",
    "naglike_uses_h": f"n {IW_RW} answer -> answer",
    "naglike_find_blas": "string place",
})  # fmt: skip
"""For the C# class and for blas.py. Exported, but in neither the header nor the module."""

EXPORTS = (*ROUTINES.values(), *INTERNAL.values())
