"""The root finders."""

from .rows import IFAIL, USER, Form, Row

RESIDUALS = """
    integer in: n
    real in: x(n)
    real inout: fvec(n)
    integer inout: iflag
"""
FCN_LIST = "n x fvec iuser ruser iflag"
FCN = Form("fcn", RESIDUALS, USER, fortran=FCN_LIST, toolbox="n x user iflag -> fvec user iflag")
EXPERT_FCN = Form(
    "fcn", RESIDUALS, USER, fortran=FCN_LIST, toolbox="n x fvec user iflag -> fvec user iflag"
)
OLDER_FCN = Form(
    "c05nb_fcn", RESIDUALS, fortran="n x fvec iflag", toolbox="n x iflag -> fvec iflag"
)

SYSTEM = f"""
    integer in: n
    real in: xtol
    real inout: x(n)
    real out: fvec(n)
    {IFAIL}
"""

ROWS = (
    Row(
        "c05qb", SYSTEM, USER,
        long_name="nag_roots_sys_func_easy",
        callbacks={"fcn": FCN},
        fortran={"c05qbf": "fcn n x fvec xtol iuser ruser ifail"},
        toolbox="fcn x [n xtol user] -> x fvec user ifail",
        help="""Solve n nonlinear equations in n unknowns.

        Finds an x where fvec is zero, by Powell's hybrid method. fcn is a handle or a name:

        {fcn}

        Return iflag negative to stop. xtol is the relative accuracy wanted in x.

        ifail is 0 for success. 2 (too many evaluations), 3 (xtol too small), 4 (no progress) and 5
        (stopped) warn with NAG:warning. Bad input is the error NAG:error_p11, or p12 for xtol.

        See also c05qc, c05nb.""",
    ),
    Row(
        "c05qc", SYSTEM, USER,
        """
        integer in: maxfev, ml, mu, mode, nprint
        real in: epsfcn, factor
        real inout: diag(n)
        integer out: nfev
        real out: fjac(n, n), r(n * (n + 1) // 2), qtf(n)
        """,
        long_name="nag_roots_sys_func_expert",
        callbacks={"fcn": EXPERT_FCN},
        fortran={
            "c05qcf": """fcn n x fvec xtol maxfev ml mu epsfcn mode diag factor nprint nfev fjac r
                qtf iuser ruser ifail""",
        },
        toolbox="""fcn x ml mu mode diag nprint [n xtol maxfev epsfcn factor user]
            -> x fvec diag nfev fjac r qtf user ifail""",
        help="""Solve n nonlinear equations, with control of the method.

        fcn is a handle or a name:

        {fcn}

        The Jacobian has ml diagonals below its main one and mu above; give n - 1 if it is full.
        mode 2 scales the variables by diag, and mode 1 by the Jacobian's columns. If nprint > 0,
        fcn is also called with iflag 0 every nprint iterations and at the end, only to look at x
        and fvec.

        ifail is 0 for success. 2 (too many evaluations), 3 (xtol too small), 4 and 5 (no progress)
        and 6 (stopped) warn with NAG:warning. Bad input is an error, from NAG:error_p11 to
        NAG:error_p18.

        See also c05qb.""",
    ),
    Row(
        "c05nb", SYSTEM, "integer in: lwa", "real out: wa(lwa)",
        long_name="nag_roots_withdraw_sys_func_easy",
        callbacks={"fcn": OLDER_FCN},
        fortran={"c05nbf": "fcn n x fvec xtol wa lwa ifail"},
        toolbox="fcn x [n xtol] -> x fvec ifail",
        help="""The older form of c05qb, which has no user.

        fcn is a handle or a name:

        {fcn}

        ifail 2, 3 and 4 are as for c05qb. A negative iflag stops the solve, and becomes ifail. Bad
        input is the error NAG:error_p1.

        See also c05qb.""",
    ),
)  # fmt: skip
