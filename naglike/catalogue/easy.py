"""The easy fitters and minimisers, and the covariance of a fit."""

from .rows import IFAIL, USER, Form, Row

RESIDUALS = """
    integer in: m, n
    real in: xc(n)
    real out: fvec(m)
"""
LSFUN1 = Form(
    "lsfun1", RESIDUALS, USER, fortran="m n xc fvec iuser ruser", toolbox="m n xc user -> fvec user"
)
LSFUN2 = Form(
    "lsfun2", RESIDUALS, "integer in: ldfjac", "real out: fjac(ldfjac, n)", USER,
    fortran="m n xc fvec fjac ldfjac iuser ruser",
    toolbox="m n xc ldfjac user -> fvec fjac user",
)  # fmt: skip
FIXED_LSFUN1 = Form("e04fd_lsfun1", RESIDUALS, fortran="m n xc fvec", has_fixed_name=True)

VALUE = """
    integer in: n
    real in: xc(n)
    real out: fc
"""
FUNCT1 = Form("funct1", VALUE, USER, fortran="n xc fc iuser ruser", toolbox="n xc user -> fc user")
FUNCT2 = Form(
    "funct2", VALUE, "real out: gc(n)", USER,
    fortran="n xc fc gc iuser ruser",
    toolbox="n xc user -> fc gc user",
)  # fmt: skip
FIXED_FUNCT1 = Form("e04ja_funct1", VALUE, fortran="n xc fc", has_fixed_name=True)

EASY = f"""
    integer in: n, liw, lw
    real inout: x(n)
    integer out: iw(liw)
    real out: w(lw)
    {USER}
    {IFAIL}
"""
FIT = """
    integer in: m
    real out: fsumsq
"""
BOUNDED = """
    integer in: ibound
    real inout: bl(n), bu(n)
    real out: f, g(n)
"""


def fitter(name: str, long_name: str, form: Form, help: str) -> Row:
    return Row(
        name, EASY, FIT,
        long_name=long_name,
        callbacks={form.name: form},
        fortran={f"{name}f": f"m n {form.name} x fsumsq w lw iuser ruser ifail"},
        toolbox=f"m {form.name} x [n user] -> x fsumsq [w] user ifail",
        help=help,
    )  # fmt: skip


WITH_GRADIENT = "n ibound funct2 bl bu x f g iw liw w lw iuser ruser ifail"

ROWS = (
    fitter(
        "e04fy", "nag_opt_lsq_uncon_mod_func_easy", LSFUN1,
        """Minimise a sum of squares, with no derivatives.

        Finds the x at which fsumsq = sum(fvec.^2) is least. lsfun1 is a handle or a name, and
        returns the m residuals at xc:

        {lsfun1}

        For e04yc, w holds the Jacobian's n singular values from w(ns), and then its n by n matrix
        V, where ns = 6*n + 2*m + m*n + 1 + max(1, n*(n-1)/2).

        ifail is 0 for success. 3 (no progress) and 5 to 8 (doubt about the minimum) warn with
        NAG:warning. 1 (bad input), 2 (400*n calls) and 4 (undefined residuals) are errors, such as
        NAG:error_p2.

        See also e04gy, e04yc, e04us, nag_issue_warnings.""",
    ),
    fitter(
        "e04gy", "nag_opt_lsq_uncon_quasi_deriv_easy", LSFUN2,
        """Minimise a sum of squares, with its Jacobian.

        It is e04fy with a callback that also returns the m by n Jacobian:

        {lsfun2}

        The limit is 50*n calls, and a wrong Jacobian is the error NAG:error_p9. In w, ns = 7*n +
        2*m + m*n + n*(n+1)/2 + 1 + max(1, n*(n-1)/2).

        See also e04fy, e04yc.""",
    ),
    fitter(
        "e04gz", "nag_opt_lsq_uncon_mod_deriv_easy", LSFUN2,
        """Minimise a sum of squares, with its Jacobian.

        In naglike it is the same as e04gy.

        See also e04gy.""",
    ),
    Row(
        "e04fd", EASY, FIT,
        callbacks={"lsfun1": FIXED_LSFUN1},
        fortran={"e04fdf": "m n x fsumsq iw liw w lw ifail lsfun1"},
    ),
    Row(
        "e04yc", IFAIL,
        """
        integer in: job, m, n, ldv
        real in: fsumsq, s(n)
        real inout: v(ldv, n), cj(n), work(n)
        """,
        long_name="nag_opt_lsq_uncon_covariance",
        fortran={"e04ycf": "job m n fsumsq s v ldv cj work ifail"},
        toolbox="job m fsumsq s v [n] -> v cj ifail",
        help="""The covariance of a least-squares fit.

        s and v are the singular values and the right singular vectors of the Jacobian at the
        answer, which e04fy, e04gy and e04gz leave in w. The covariance is
        fsumsq / (m - n) * v * diag(1 ./ s.^2) * v'. job -1 returns it in v, job 0 its diagonal in
        cj, and job 1 to n that column in cj.

        ifail is 0 for success. 2 + r warns with NAG:warning that the rank r is below n. 1 (bad
        input) and 2 (rank 0) are the errors NAG:error_p1 and NAG:error_p2.

        See also e04fy.""",
    ),
    Row(
        "e04jy", EASY, BOUNDED,
        long_name="nag_opt_bounds_quasi_func_easy",
        callbacks={"funct1": FUNCT1},
        fortran={"e04jyf": "n ibound funct1 bl bu x f iw liw w lw iuser ruser ifail"},
        toolbox="ibound funct1 bl bu x [n liw lw user] -> bl bu x f iw w user ifail",
        help="""Minimise a function within bounds, with no derivatives.

        funct1 is a handle or a name:

        {funct1}

        ibound is 0 for the bounds bl <= x <= bu, 1 for none, 2 for x >= 0, and 3 for bl(1) and
        bu(1) on every variable. bl and bu come back as they were used. iw(j) is -1 at an upper
        bound, -2 at a lower, -3 if they are equal, and else counts the iw(n+1) free variables.
        w(1:n) is the projected gradient, and w(n+1) estimates its Hessian's condition number.

        ifail is 0 for success. 3 (no progress) and 5 to 8 (doubt about the minimum) warn with
        NAG:warning. 1 (bad input), 2 (400*n calls), 4 (undefined values) and 9 (unbounded) are
        errors, such as NAG:error_p2.

        See also e04ky, e04uc, nag_issue_warnings.""",
    ),
    Row(
        "e04ky", EASY, BOUNDED,
        long_name="nag_opt_bounds_quasi_deriv_easy",
        callbacks={"funct2": FUNCT2},
        fortran={"e04kyf": WITH_GRADIENT},
        toolbox="ibound funct2 bl bu x [n liw lw user] -> bl bu x f g iw w user ifail",
        help="""Minimise a function within bounds, with its gradient.

        It is e04jy with a callback that also returns the gradient, which is g at the answer:

        {funct2}

        The limit is 100*n calls, and a wrong gradient is the error NAG:error_p10.

        See also e04jy, e04kz.""",
    ),
    Row(
        "e04kz", EASY, BOUNDED,
        long_name="nag_opt_bounds_mod_deriv_easy",
        callbacks={"funct2": FUNCT2},
        fortran={"e04kzf": WITH_GRADIENT},
        toolbox="ibound funct2 bl bu x [n user] -> bl bu x f g user ifail",
        help="""Minimise a function within bounds, with its gradient.

        In naglike it is e04ky with a limit of 50*n calls, and without iw and w.

        See also e04ky.""",
    ),
    Row(
        "e04ja", EASY, BOUNDED,
        callbacks={"funct1": FIXED_FUNCT1},
        fortran={"e04jaf": "n ibound bl bu x f iw liw w lw ifail funct1"},
    ),
)  # fmt: skip
