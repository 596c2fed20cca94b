"""Dense SQP solvers with the calling conventions of the NAG Toolbox's e04uf family.

Every Toolbox routine is here under its short and its long name. `fortran` and `dotnet` have the
other argument lists, and `minimize` has SciPy's. naglike is independent of NAG.
"""

from importlib.util import find_spec as _find_spec

if _find_spec("naglike.qp.solver") is None:
    raise ImportError(
        "naglike's kernels are not compiled in this checkout. Run `pip install -e .` in it, or"
        " run Python from another folder to use an installed copy."
    )

from . import dotnet, fortran
from .minimize import minimize
from .minimize.plot import plot_convergence
from .routines.errors import NagError, NagWarning
from .routines.evaluations.journal import read_journal
from .toolbox.c05 import c05nb, c05qb, c05qc
from .toolbox.covariance import covariance
from .toolbox.e04fy import e04fy, e04gy, e04gz, e04yc
from .toolbox.e04jy import e04jy, e04ky, e04kz
from .toolbox.e04mf import e04mf, e04mg, e04mh
from .toolbox.e04naf import e04mbf, e04naf
from .toolbox.e04nc import e04nc, e04nd, e04ne
from .toolbox.e04nf import e04nf, e04ng, e04nh, e54nfu
from .toolbox.e04uc import e04uc
from .toolbox.e04ue import e04ud, e04ue, e04uq, e04ur
from .toolbox.e04uf import e04uf
from .toolbox.e04us import e04us
from .toolbox.e04wb import e04wb, e04wc
from .toolbox.e04wd import e04wd
from .toolbox.e04wf import e04we, e04wf, e04wg, e04wh, e04wk, e04wl
from .toolbox.upcoming import upcoming_points
from .toolbox.utilities import (
    e04udm,
    left_path_at,
    nag_int,
    nag_int_name,
    nag_issue_warnings,
    x02aj,
)
from .toolbox.x04 import x04aa, x04ab, x04ac, x04ad

__version__ = "0.1.0"

e04wdp = e04udm

nag_opt_nlp1_solve = e04uc
nag_opt_nlp1_option_file = e04ud
nag_opt_nlp1_dummy_confun = e04udm
nag_opt_nlp1_option_string = e04ue
nag_opt_nlp1_rcomm = e04uf
nag_opt_lsq_gencon_deriv_option_file = e04uq
nag_opt_lsq_gencon_deriv_option_string = e04ur
nag_opt_lsq_gencon_deriv = e04us
nag_opt_init = e04wb
nag_opt_nlp2_init = e04wc
nag_opt_nlp2_solve = e04wd
nag_opt_nlp2_dummy_confun = e04wdp
nag_opt_nlp2_option_file = e04we
nag_opt_nlp2_option_string = e04wf
nag_opt_nlp2_option_integer_set = e04wg
nag_opt_nlp2_option_double_set = e04wh
nag_opt_nlp2_option_integer_get = e04wk
nag_opt_nlp2_option_double_get = e04wl
nag_opt_lsq_uncon_mod_func_easy = e04fy
nag_opt_lsq_uncon_quasi_deriv_easy = e04gy
nag_opt_lsq_uncon_mod_deriv_easy = e04gz
nag_opt_bounds_quasi_func_easy = e04jy
nag_opt_bounds_quasi_deriv_easy = e04ky
nag_opt_bounds_mod_deriv_easy = e04kz
nag_opt_lsq_uncon_covariance = e04yc
nag_opt_lp_solve = e04mf
nag_opt_lp_option_file = e04mg
nag_opt_lp_option_string = e04mh
nag_opt_qp_dense_solve = e04nf
nag_opt_qp_dense_option_file = e04ng
nag_opt_qp_dense_option_string = e04nh
nag_opt_lsq_lincon_solve = e04nc
nag_opt_lsq_lincon_option_file = e04nd
nag_opt_lsq_lincon_option_string = e04ne
nag_roots_sys_func_easy = c05qb
nag_roots_sys_func_expert = c05qc
nag_roots_withdraw_sys_func_easy = c05nb
nag_machine_precision = x02aj
nag_file_set_unit_error = x04aa
nag_file_set_unit_advisory = x04ab
nag_file_open = x04ac
nag_file_close = x04ad

__all__ = [
    "NagError",
    "NagWarning",
    "c05nb",
    "c05qb",
    "c05qc",
    "covariance",
    "dotnet",
    "e04fy",
    "e04gy",
    "e04gz",
    "e04jy",
    "e04ky",
    "e04kz",
    "e04mbf",
    "e04mf",
    "e04mg",
    "e04mh",
    "e04naf",
    "e04nc",
    "e04nd",
    "e04ne",
    "e04nf",
    "e04ng",
    "e04nh",
    "e04uc",
    "e04ud",
    "e04udm",
    "e04ue",
    "e04uf",
    "e04uq",
    "e04ur",
    "e04us",
    "e04wb",
    "e04wc",
    "e04wd",
    "e04wdp",
    "e04we",
    "e04wf",
    "e04wg",
    "e04wh",
    "e04wk",
    "e04wl",
    "e04yc",
    "e54nfu",
    "fortran",
    "left_path_at",
    "minimize",
    "nag_file_close",
    "nag_file_open",
    "nag_file_set_unit_advisory",
    "nag_file_set_unit_error",
    "nag_int",
    "nag_int_name",
    "nag_issue_warnings",
    "nag_machine_precision",
    "nag_opt_bounds_mod_deriv_easy",
    "nag_opt_bounds_quasi_deriv_easy",
    "nag_opt_bounds_quasi_func_easy",
    "nag_opt_init",
    "nag_opt_lp_option_file",
    "nag_opt_lp_option_string",
    "nag_opt_lp_solve",
    "nag_opt_lsq_gencon_deriv",
    "nag_opt_lsq_gencon_deriv_option_file",
    "nag_opt_lsq_gencon_deriv_option_string",
    "nag_opt_lsq_lincon_option_file",
    "nag_opt_lsq_lincon_option_string",
    "nag_opt_lsq_lincon_solve",
    "nag_opt_lsq_uncon_covariance",
    "nag_opt_lsq_uncon_mod_deriv_easy",
    "nag_opt_lsq_uncon_mod_func_easy",
    "nag_opt_lsq_uncon_quasi_deriv_easy",
    "nag_opt_nlp1_dummy_confun",
    "nag_opt_nlp1_option_file",
    "nag_opt_nlp1_option_string",
    "nag_opt_nlp1_rcomm",
    "nag_opt_nlp1_solve",
    "nag_opt_nlp2_dummy_confun",
    "nag_opt_nlp2_init",
    "nag_opt_nlp2_option_double_get",
    "nag_opt_nlp2_option_double_set",
    "nag_opt_nlp2_option_file",
    "nag_opt_nlp2_option_integer_get",
    "nag_opt_nlp2_option_integer_set",
    "nag_opt_nlp2_option_string",
    "nag_opt_nlp2_solve",
    "nag_opt_qp_dense_option_file",
    "nag_opt_qp_dense_option_string",
    "nag_opt_qp_dense_solve",
    "nag_roots_sys_func_easy",
    "nag_roots_sys_func_expert",
    "nag_roots_withdraw_sys_func_easy",
    "plot_convergence",
    "read_journal",
    "upcoming_points",
    "x02aj",
    "x04aa",
    "x04ab",
    "x04ac",
    "x04ad",
]
