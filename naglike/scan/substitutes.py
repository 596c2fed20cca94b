"""What is usually used in place of the routines that naglike lacks, in each language."""

import re

from .languages import CSHARP, FORTRAN, MATLAB, PYTHON, C
from .names import LONG_CHAPTER

COLUMNS = {MATLAB: 0, FORTRAN: 1, C: 2, CSHARP: 3, PYTHON: 4}
QUADPROG, FMINCON = "quadprog (Octave: qp)", "fmincon (Octave: sqp)"
MATHNET = "Math.NET Numerics"


def scipy(function: str) -> str:
    return f"scipy.optimize.{function}"


def minimize(method: str) -> str:
    return scipy(f'minimize(method="{method}")')


# Each routine's option setters and helpers follow it.
BY_ROUTINE = {
    "e04mf e04mg e04mh e04mb e04mt": (
        "linprog (Octave: glpk)",
        "HiGHS",
        "HiGHS",
        "HiGHS",
        scipy("linprog"),
    ),
    "e04nc e04nd e04ne": (
        "lsqlin",
        "HiGHS",
        "HiGHS",
        "ALGLIB",
        f"{scipy('lsq_linear')} (bounds only) or {minimize('SLSQP')}",
    ),
    "e04nf e04ng e04nh e04na": (QUADPROG, "GALAHAD", "GALAHAD", "ALGLIB", minimize("SLSQP")),
    "e04nk e04nl e04nm e04nq e04np e04nr e04ns e04nt e04nu": (
        QUADPROG,
        "HiGHS",
        "HiGHS",
        "HiGHS",
        minimize("trust-constr"),
    ),
    "e04ug e04uh e04uj e04vh e04vg e04vj e04vk e04vl e04vm e04vn e04st": (
        FMINCON,
        "Ipopt",
        "Ipopt",
        "ALGLIB",
        minimize("trust-constr"),
    ),
    "e04dg e04dj e04dk": ("fminunc", "L-BFGS-B", "NLopt", MATHNET, minimize("CG")),
    "e04ja e04jy e04ka e04kd e04kf e04ky e04kz": (
        FMINCON,
        "L-BFGS-B",
        "NLopt",
        MATHNET,
        minimize("L-BFGS-B"),
    ),
    "e04lb e04ly": (FMINCON, "Ipopt", "Ipopt", "ALGLIB", minimize("trust-constr")),
    "e04cb e04cc": ("fminsearch", "NLopt", "NLopt", MATHNET, minimize("Nelder-Mead")),
    "e04jc e04jd": ("PRIMA", "PRIMA", "PRIMA", "ALGLIB", minimize("Powell")),
    "e04ab e04bb": ("fminbnd", "Netlib's FMIN", "GSL", MATHNET, scipy("minimize_scalar")),
    "e04fc e04fd e04ff e04fy e04gb e04gd e04gg e04gy e04gz e04he e04hy": (
        "lsqnonlin",
        "MINPACK",
        "GSL",
        MATHNET,
        scipy("least_squares"),
    ),
    "e04pc": ("lsqlin", "BVLS", "GALAHAD", "ALGLIB", scipy("lsq_linear")),
    "e04yc": ("nlinfit", "MINPACK", "GSL", MATHNET, scipy("curve_fit")),
    "e04xa": ("", "MINPACK", "GSL", MATHNET, scipy("approx_fprime")),
    "e04hc e04ya": ("checkGradients", "MINPACK", "CMinpack", "ALGLIB", scipy("check_grad")),
    "e05jb": ("patternsearch", "NLopt", "NLopt", "", scipy("direct")),
    "e05sa e05sb": ("particleswarm", "NLopt", "NLopt", "", scipy("differential_evolution")),
    "e05uc e05us": ("MultiStart", "NLopt", "NLopt", "", scipy("basinhopping")),
    "c05ad c05ag c05au c05ay c05az": ("fzero", "Netlib's ZEROIN", "GSL", MATHNET, scipy("brentq")),
    "h02bb": ("intlinprog", "HiGHS", "HiGHS", "HiGHS", scipy("milp")),
}
BY_CHAPTER = {
    "c02 zeros": ("roots", "SLATEC", "GSL", MATHNET, "numpy.roots"),
    "c05 roots": ("fsolve", "MINPACK", "GSL", MATHNET, scipy("root")),
    "c06 sum": ("fft", "FFTW", "FFTW", MATHNET, "scipy.fft"),
    "d01 quad": ("integral", "QUADPACK", "GSL", MATHNET, "scipy.integrate"),
    "d02 ode": (
        "ode45, ode15s or bvp4c",
        "ODEPACK or SUNDIALS",
        "SUNDIALS",
        MATHNET,
        "scipy.integrate.solve_ivp or solve_bvp",
    ),
    "e01 e02 interp fit": ("interp1 or polyfit", "FITPACK", "GSL", MATHNET, "scipy.interpolate"),
    "e04 e05 opt glopt": (FMINCON, "NLopt", "NLopt", "ALGLIB", "scipy.optimize"),
    "f01 f02 f03 f04 f05 f07 f08 matop eigen det linsys lapack lapackeig lapacklin": (
        "MATLAB's own linear algebra",
        "LAPACK",
        "LAPACK",
        MATHNET,
        "scipy.linalg",
    ),
    "f06 f16 blas blast": (
        "MATLAB's own linear algebra",
        "BLAS or LAPACK",
        "BLAS or LAPACK",
        MATHNET,
        "scipy.linalg",
    ),
    "f11 f12 sparse": (
        "sparse, gmres or eigs",
        "MUMPS or ARPACK",
        "SuiteSparse or ARPACK",
        MATHNET,
        "scipy.sparse.linalg",
    ),
    "g01 g02 g07 g08 stat correg univar nonpar": (
        "the Statistics Toolbox",
        "FGSL",
        "GSL",
        MATHNET,
        "scipy.stats",
    ),
    "g05 rand": ("rand or randn", "RANDOM_NUMBER or FGSL", "GSL", MATHNET, "numpy.random"),
    "m01 sort": ("sort", "LAPACK's dlasrt", "qsort", "Array.Sort", "numpy.sort"),
    "s specfun": ("MATLAB's special functions", "SLATEC", "GSL", MATHNET, "scipy.special"),
}
SUBSTITUTES = {key: row for keys, row in (BY_ROUTINE | BY_CHAPTER).items() for key in keys.split()}


def substitute(stem: str, long_name: str, language: str) -> str:
    """For the routine, or failing that for its chapter. Empty if we know of none."""
    chapter = re.match(rf"nag_({LONG_CHAPTER})_", long_name)
    keys = stem, stem[:3], stem[:1], chapter[1] if chapter else ""
    return next((SUBSTITUTES[key][COLUMNS[language]] for key in keys if key in SUBSTITUTES), "")
