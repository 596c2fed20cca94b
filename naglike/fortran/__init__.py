"""The routines with their Fortran argument lists.

Pass every argument in the Fortran order, with any placeholder for a scalar that is only an output.
Arrays are NumPy arrays, updated in place. Scalar outputs are returned in argument order, and
callbacks return theirs in the same way.

On entry ifail says how to report a failure: 0 prints it and raises a NagError, -1 prints it, and 1
is silent. An array that cannot be updated in place always raises.
"""

from .c05 import c05nbf, c05qbf, c05qcf
from .callbacks import e04udm, e04wdp
from .e04fy import e04fdf, e04fyf, e04gyf, e04gzf, e04ycf
from .e04jy import e04jaf, e04jyf, e04kyf, e04kzf
from .e04mf import e04mfa, e04mff, e04mga, e04mgf, e04mha, e04mhf
from .e04naf import e04mbf, e04naf, e04nan
from .e04nc import e04nca, e04ncf, e04nda, e04ndf, e04nea, e04nef
from .e04nf import e04nfa, e04nff, e04nfu, e04nga, e04ngf, e04nha, e04nhf, e54nfu
from .e04uc import e04uca, e04ucf
from .e04ue import e04uda, e04udf, e04uea, e04uef, e04uqa, e04uqf, e04ura, e04urf
from .e04uf import e04ufa, e04uff
from .e04un import e04unf, e04upf
from .e04us import e04usa, e04usf
from .e04wb import e04wbf, e04wcf
from .e04wd import e04wdf
from .e04wf import e04wef, e04wff, e04wgf, e04whf, e04wkf, e04wlf
from .lssol_calls import lsfile, lsopti, lsoptn, lsoptr, lssol
from .npsol_calls import npfile, npopti, npoptn, npoptr, npsol
from .x02 import x02ajf, x02akf, x02alf, x02amf, x02bbf, x02bef, x02bhf, x02bjf, x02bkf, x02blf
from .x04 import x04aaf, x04abf, x04acf, x04adf

__all__ = [
    "c05nbf", "c05qbf", "c05qcf",
    "e04fdf", "e04fyf", "e04gyf", "e04gzf", "e04jaf", "e04jyf", "e04kyf", "e04kzf",
    "e04mbf", "e04mfa", "e04mff", "e04mga", "e04mgf", "e04mha", "e04mhf", "e04naf", "e04nan",
    "e04nca", "e04ncf", "e04nda", "e04ndf", "e04nea", "e04nef", "e04nfa", "e04nff", "e04nfu",
    "e04nga", "e04ngf", "e04nha", "e04nhf",
    "e04uca", "e04ucf", "e04uda", "e04udf", "e04udm", "e04uea", "e04uef", "e04ufa", "e04uff",
    "e04unf", "e04upf", "e04uqa", "e04uqf", "e04ura", "e04urf", "e04usa", "e04usf", "e04wbf",
    "e04wcf", "e04wdf", "e04wdp", "e04wef", "e04wff", "e04wgf", "e04whf", "e04wkf", "e04wlf",
    "e04ycf",
    "e54nfu", "lsfile", "lsopti", "lsoptn", "lsoptr", "lssol",
    "npfile", "npopti", "npoptn", "npoptr", "npsol", "x02ajf", "x02akf", "x02alf", "x02amf",
    "x02bbf", "x02bef", "x02bhf", "x02bjf", "x02bkf", "x02blf", "x04aaf", "x04abf", "x04acf",
    "x04adf",
]  # fmt: skip
