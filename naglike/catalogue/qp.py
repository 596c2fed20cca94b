"""e04mf, e04nf and e04nc with their option setters, their forerunners, and LSSOL."""

from .e04u import SAVED, SAVED_LIST, WORK, file_setter, string_setter
from .rows import IFAIL, USER, Form, Row

PRODUCT = "integer in: n, jthcol", "real in: x(n)", "real out: hx(n)"
OF_H = *PRODUCT, "integer in: ldh", "real in: h(ldh, n)"
QPHESS = Form("e04nff_qphess", *OF_H, fortran="n jthcol h ldh x hx", built_in="e04nfu")
QPHESS_LIST = "n jthcol h ldh x hx iuser ruser iwsav"
QPHESS_TOOLBOX = "n jthcol h ldh x user iwsav -> hx user iwsav"
QPHESS_WITH_USER = Form(
    "e04nfa_qphess", *OF_H, USER, "integer inout: iwsav(610)",
    fortran=QPHESS_LIST, toolbox=QPHESS_TOOLBOX, built_in="e54nfu",
)  # fmt: skip
OLDER_LIST = "n nrowh ncolh jthcol hess x hx"
OLDER_QPHESS = Form(
    "e04naf_qphess", *PRODUCT, "integer in: nrowh, ncolh", "real in: hess(nrowh, ncolh)",
    fortran=OLDER_LIST, toolbox="n nrowh ncolh jthcol hess x -> hx",
)  # fmt: skip

PROBLEM = """
    integer in: n, nclin
    real in: bl(n + nclin), bu(n + nclin), cvec(n)
    integer inout: istate(n + nclin)
    real inout: x(n)
    integer out: iter
    real out: obj, clamda(n + nclin)
"""
SOLVER = f"""
    {PROBLEM}
    integer in: liwork, lwork
    integer out: iwork(liwork)
    real out: work(lwork)
    {IFAIL}
"""
ROWS_OF_A = "integer in: lda", "real in: a(lda, n)", "real out: ax(max(1, nclin))"
E04NF = SOLVER, *ROWS_OF_A, "integer in: ldh", "real in: h(ldh, n)"
FIT = """
    integer in: m, ldc, lda
    real in: c(ldc, n)
    integer inout: kx(n)
    real inout: a(lda, n), b(m)
"""
OLDER = SOLVER, "integer in: itmax, msglvl, nctotl, nrowa", "real in: a(nrowa, n)"

OPENING = "n nclin a lda bl bu cvec"
CLOSE = f"istate x iter obj ax clamda {WORK}"
FIT_OPENING = "m n nclin ldc lda c bl bu cvec istate kx x a b"


def setters(solver: str, stem: str, string: str, file: str) -> tuple[Row, Row]:
    return (
        string_setter(
            string, f"nag_opt_{stem}_option_string",
            f"Set one option of {solver}, as e04ue does.\n\nSee also {solver}, {file}, e04ue.",
        ),
        file_setter(
            file, f"nag_opt_{stem}_option_file",
            f"Set options of {solver} from a file, as e04ud does.\n\nSee also {string}, e04ud.",
        ),
    )  # fmt: skip


ROWS = (
    Row(
        "e04mf", SOLVER, *ROWS_OF_A, SAVED,
        long_name="nag_opt_lp_solve",
        fortran={
            "e04mff": f"{OPENING} {CLOSE} ifail", "e04mfa": f"{OPENING} {CLOSE} {SAVED_LIST} ifail",
        },
        toolbox=f"""a bl bu cvec istate x {SAVED_LIST} [n nclin]
            -> istate x iter obj ax clamda {SAVED_LIST} ifail""",
        help="""Solve a linear program.

        Minimises cvec'*x subject to bl <= [x; a*x] <= bu. Use [] for an a with no rows. istate is
        as long as bl, and is read only for a Warm Start.

        ifail is 0 for success. 1 (optimal, but not unique), 2 (unbounded), 3 (infeasible) and 4
        (iteration limit) warn with NAG:warning. 6 (bad input) is the error NAG:error_p6.

        See also e04wb, e04mh, e04nf.""",
    ),
    Row("e04nff", *E04NF, callbacks={"qphess": QPHESS},
        fortran={"e04nff": f"{OPENING} h ldh qphess {CLOSE} ifail"}),
    Row(
        "e04nf", *E04NF, USER, SAVED,
        long_name="nag_opt_qp_dense_solve",
        callbacks={"qphess": QPHESS_WITH_USER},
        fortran={"e04nfa": f"{OPENING} h ldh qphess {CLOSE} iuser ruser {SAVED_LIST} ifail"},
        toolbox=f"""a bl bu cvec h qphess istate x {SAVED_LIST} [n nclin user]
            -> istate x iter obj ax clamda user {SAVED_LIST} ifail""",
        help="""Solve a quadratic program, convex or not.

        Minimises cvec'*x + x'*H*x/2 subject to bl <= [x; a*x] <= bu. With 'e54nfu' for qphess, h
        holds the upper triangle of H. Otherwise qphess is a handle or a name, and gives hx = H*x:

        {qphess}

        The other arguments and ifail are as for e04mf. ifail 1 may also be a dead point, and 5
        means that Maximum Degrees of Freedom is too small.

        See also e04wb, e04nh, e04mf, e04nc.""",
    ),
    Row(
        "e04nc", SOLVER, FIT, SAVED,
        long_name="nag_opt_lsq_lincon_solve",
        fortran={
            "e04ncf": f"{FIT_OPENING} iter obj clamda {WORK} ifail",
            "e04nca": f"{FIT_OPENING} iter obj clamda {WORK} {SAVED_LIST} ifail",
        },
        toolbox=f"""c bl bu cvec istate kx x a b {SAVED_LIST} [m n nclin]
            -> istate kx x a b iter obj clamda {SAVED_LIST} ifail""",
        help="""Solve a linear least-squares problem, or a convex quadratic program.

        Minimises norm(b - a*x)^2 / 2 subject to bl <= [x; c*x] <= bu. Another Problem Type adds
        cvec'*x, or takes a for a symmetric Hessian or a trapezoidal factor. a comes back as the
        Hessian's triangular factor, with its columns in the order kx. ifail is as for e04mf.

        See also e04wb, e04ne, e04nf.""",
    ),
    *setters("e04mf", "lp", "e04mh", "e04mg"),
    *setters("e04nf", "qp_dense", "e04nh", "e04ng"),
    *setters("e04nc", "lsq_lincon", "e04ne", "e04nd"),
    Row("e04nfu", *QPHESS.declarations, fortran={"e04nfu": "n jthcol h ldh x hx"}),
    Row(
        "e54nfu", *QPHESS_WITH_USER.declarations,
        fortran={"e54nfu": QPHESS_LIST},
        toolbox=QPHESS_TOOLBOX,
        help="""The qphess of e04nf for an h that holds the Hessian, or its factor.

        Passing its name is quicker than passing a handle to it.

        See also e04nf.""",
    ),
    Row(
        "e04naf", *OLDER,
        "integer in: nrowh, ncolh", "logical in: cold, lp, orthog",
        "real in: bigbnd, featol(n + nclin), hess(nrowh, ncolh)",
        callbacks={"qphess": OLDER_QPHESS},
        fortran={
            "e04naf": f"""itmax msglvl n nclin nctotl nrowa nrowh ncolh bigbnd a bl bu cvec featol
                hess qphess cold lp orthog x istate iter obj clamda {WORK} ifail""",
        },
        toolbox="""bl bu qphess x cvec a hess lp cold istate featol msglvl itmax bigbnd orthog ifail
            -> x iter obj clamda istate ifail""",
        has_only_doubles=True,
        help="""Solve a quadratic program, as the Foundation Toolbox did.

        Minimises cvec'*x + x'*H*x/2 subject to bl <= [x; a*x] <= bu. The inputs from cvec on may be
        left out. qphess is a handle or a name, and gives hx = H*x. With lp it is not called.

        {qphess}

        ifail is 0 for success, 1 or 3 if the minimum is weak, 2 if unbounded, 6 if infeasible, 5 or
        8 at itmax, and 9 for bad input. On entry, 1 silences them.

        See also e04nf, e04mbf.""",
    ),
    Row("e04nan", *OLDER_QPHESS.declarations, fortran={"e04nan": OLDER_LIST}),
    Row(
        "e04mbf", *OLDER, "logical in: linobj", "real out: objlp",
        fortran={
            "e04mbf": f"""itmax msglvl n nclin nctotl nrowa a bl bu cvec linobj x istate objlp
                clamda {WORK} ifail""",
        },
        toolbox="bl bu x cvec a msglvl itmax ifail -> x istate objlp clamda ifail",
        has_only_doubles=True,
        help="""Solve a linear program, as the Foundation Toolbox did.

        Minimises cvec'*x subject to bl <= [x; a*x] <= bu. The inputs from cvec on may be left out.
        ifail is 0 for success, 1 if infeasible, 2 if unbounded, 4 at itmax and 5 for bad input. On
        entry, 1 silences them.

        See also e04mf, e04naf.""",
    ),
    Row(
        "lssol", PROBLEM, FIT,
        "integer in: leniw, lenw", "integer out: inform, iw(leniw)", "real out: w(lenw)",
        fortran={"lssol": f"{FIT_OPENING} inform iter obj clamda iw leniw w lenw"},
    ),
    Row(
        "lsoptn", "string in: string", "integer in: ivalue", "real in: rvalue",
        fortran={"lsoptn": "string", "lsopti": "string ivalue", "lsoptr": "string rvalue"},
    ),
    Row("lsfile", "integer in: ioptns", "integer out: inform", fortran={"lsfile": "ioptns inform"}),
)  # fmt: skip
