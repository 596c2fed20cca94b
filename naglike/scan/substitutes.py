"""What is usually used in place of the routines that naglike lacks."""

import re

from .names import LONG_CHAPTER


def minimize(method: str) -> str:
    return f'scipy.optimize.minimize(method="{method}")'


# Each routine's option setters and helpers follow it.
BY_ROUTINE = {
    "e04mf e04mg e04mh e04mb e04mt": "scipy.optimize.linprog",
    "e04nc e04nd e04ne": f"scipy.optimize.lsq_linear (bounds only) or {minimize('SLSQP')}",
    "e04nf e04ng e04nh e04na": minimize("SLSQP"),
    "e04nk e04nl e04nm e04nq e04np e04nr e04ns e04nt e04nu": minimize("trust-constr"),
    "e04ug e04uh e04uj e04vh e04vg e04vj e04vk e04vl e04vm e04vn e04st": minimize("trust-constr"),
    "e04dg e04dj e04dk": minimize("CG"),
    "e04ja e04jy e04ka e04kd e04kf e04ky e04kz": minimize("L-BFGS-B"),
    "e04lb e04ly": minimize("trust-constr"),
    "e04cb e04cc": minimize("Nelder-Mead"),
    "e04jc e04jd": minimize("Powell"),
    "e04ab e04bb": "scipy.optimize.minimize_scalar",
    "e04fc e04fd e04ff e04fy e04gb e04gd e04gg e04gy e04gz e04he e04hy": (
        "scipy.optimize.least_squares"
    ),
    "e04pc": "scipy.optimize.lsq_linear",
    "e04yc": "scipy.optimize.curve_fit",
    "e04xa": "scipy.optimize.approx_fprime",
    "e04hc e04ya": "scipy.optimize.check_grad",
    "e05jb": "scipy.optimize.direct",
    "e05sa e05sb": "scipy.optimize.differential_evolution",
    "e05uc e05us": "scipy.optimize.basinhopping",
    "c05ad c05ag c05au c05ay c05az": "scipy.optimize.brentq",
    "h02bb": "scipy.optimize.milp",
}
BY_CHAPTER = {
    "c02 zeros": "numpy.roots",
    "c05 roots": "scipy.optimize.root",
    "c06 sum": "scipy.fft",
    "d01 quad": "scipy.integrate",
    "d02 ode": "scipy.integrate.solve_ivp or solve_bvp",
    "e01 e02 interp fit": "scipy.interpolate",
    "e04 e05 opt glopt": "scipy.optimize",
    "f01 f02 f03 f04 f05 f06 f07 f08 f16 matop eigen det linsys lapack blas blast": "scipy.linalg",
    "f11 f12 sparse": "scipy.sparse.linalg",
    "g01 g02 g07 g08 stat correg univar nonpar": "scipy.stats",
    "g05 rand": "numpy.random",
    "m01 sort": "numpy.sort",
    "s specfun": "scipy.special",
}
SUBSTITUTES = {
    key: substitute
    for keys, substitute in (BY_ROUTINE | BY_CHAPTER).items()
    for key in keys.split()
}

STEMS = {
    "nag_opt_lp_solve": "e04mf",
    "nag_opt_lsq_lincon_solve": "e04nc",
    "nag_opt_qp_dense_solve": "e04nf",
    "nag_opt_qpconvex1_sparse_solve": "e04nk",
    "nag_opt_qpconvex2_sparse_solve": "e04nq",
    "nag_opt_nlp1_sparse_solve": "e04ug",
    "nag_opt_nlp2_sparse_solve": "e04vh",
    "nag_opt_handle_solve_ipopt": "e04st",
    "nag_opt_uncon_conjgrd_comp": "e04dg",
    "nag_opt_uncon_simplex": "e04cb",
    "nag_opt_one_var_func": "e04ab",
    "nag_opt_one_var_deriv": "e04bb",
    "nag_opt_bounds_quasi_func_easy": "e04jy",
    "nag_opt_bounds_quasi_deriv_easy": "e04ky",
    "nag_opt_bounds_mod_deriv_easy": "e04kz",
    "nag_opt_bounds_bobyqa_func": "e04jc",
    "nag_opt_lsq_uncon_mod_func_comp": "e04fc",
    "nag_opt_lsq_uncon_mod_func_easy": "e04fy",
    "nag_opt_lsq_uncon_quasi_deriv_comp": "e04gb",
    "nag_opt_lsq_uncon_covariance": "e04yc",
    "nag_opt_estimate_deriv": "e04xa",
    "nag_glopt_bnd_mcs_solve": "e05jb",
    "nag_roots_contfn_brent": "c05ay",
}
# NAG's routine for the same kind of problem.
STANFORD_STEMS = {
    "lssol": "e04nc",
    "lpopt": "e04mf",
    "qpopt": "e04nf",
    "qpsol": "e04nf",
    "sqopt": "e04nq",
    "nlssol": "e04us",
    "npopt": "e04wd",
    **dict.fromkeys(("snopt", "snopta", "snoptb", "snoptc"), "e04vh"),
}
C_LIBRARY = {
    "nag_opt_nlp": "e04uc",
    "nag_opt_nlp_revcomm": "e04uf",
    "nag_opt_nlp_solve": "e04wd",
    "nag_opt_nlp_init": "e04wc",
    "nag_opt_nlin_lsq": "e04us",
    "nag_opt_init": "e04wb",
    "nag_opt_lp": "e04mf",
    "nag_opt_lin_lsq": "e04nc",
    "nag_opt_qp": "e04nf",
    "nag_opt_nlp_sparse": "e04ug",
    "nag_opt_conj_grad": "e04dg",
}


def substitute(stem: str, long_name: str) -> str:
    """For the routine, or failing that for its chapter."""
    chapter = re.match(rf"nag_({LONG_CHAPTER})_", long_name)
    keys = stem, stem[:3], stem[:1], chapter[1] if chapter else ""
    return next((SUBSTITUTES[key] for key in keys if key in SUBSTITUTES), "")
