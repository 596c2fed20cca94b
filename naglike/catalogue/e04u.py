"""e04uc, e04uf and e04us, with their forerunners, their initialiser and their option setters."""

from .rows import IFAIL, USER, Form, Row

REQUEST = """
    integer inout: mode
    integer in: n, nstate
    real in: x(n)
"""
"""What every callback of a nonlinear solver has."""
CONFUN_LIST = "mode ncnln n ldcj needc x c cjac nstate iuser ruser"
CONFUN_TOOLBOX = "mode ncnln n ldcj needc x cjac nstate user -> mode c cjac user"
CONFUN = Form(
    "confun", REQUEST, USER,
    "integer in: ncnln, ldcj, needc(ldcj)", "real out: c(ncnln)", "real inout: cjac(ldcj, n)",
    fortran=CONFUN_LIST, toolbox=CONFUN_TOOLBOX, selector="mode",
)  # fmt: skip

OBJFUN = Form(
    "objfun", REQUEST, "real out: objf", "real inout: objgrd(n)", USER,
    fortran="mode n x objf objgrd nstate iuser ruser",
    toolbox="mode n x objgrd nstate user -> mode objf objgrd user",
    selector="mode",
)  # fmt: skip
MODEL = Form(
    "e04us_objfun", REQUEST, USER,
    "integer in: m, ldfj, needfi", "real out: f(m)", "real inout: fjac(ldfj, n)",
    fortran="mode m n ldfj needfi x f fjac nstate iuser ruser",
    toolbox="mode m n ldfj needfi x fjac nstate user -> mode f fjac user",
    selector="mode",
)  # fmt: skip
OLDER_MODEL = Form(
    "e04un_objfun", *MODEL.declarations, fortran="mode m n ldfj x f fjac nstate iuser ruser"
)

PROBLEM = """
    integer in: n, nclin, ncnln, lda
    real in: a(lda, n), bl(n + nclin + ncnln), bu(n + nclin + ncnln)
    integer inout: istate(n + nclin + ncnln)
    real inout: x(n), clamda(n + nclin + ncnln)
"""
"""What every nonlinear solver has."""
SOLVER = f"""
    {PROBLEM}
    integer in: ldcj, ldr, liwork, lwork
    integer inout: iter, iwork(liwork)
    real inout: c(ncnln), cjac(ldcj, n), objf, r(ldr, n), work(lwork)
    {IFAIL}
"""
GRADIENT = "real inout: objgrd(n)"
FIT = """
    integer in: m, ldfj
    real in: y(m)
    real out: f(m)
    real inout: fjac(ldfj, n)
"""
SAVED = """
    logical inout: lwsav(120)
    integer inout: iwsav(610)
    real inout: rwsav(475)
"""
SAVED_LIST = "lwsav iwsav rwsav"
WORK = "iwork liwork work lwork"

E04UC_LIST = f"""n nclin ncnln lda ldcj ldr a bl bu confun objfun iter istate c cjac clamda objf
    objgrd r x {WORK} iuser ruser"""
E04UF_LIST = f"""irevcm n nclin ncnln lda ldcj ldr a bl bu iter istate c cjac clamda objf objgrd r x
    needc {WORK}"""
FIT_OPENING = "m n nclin ncnln lda ldcj ldfj ldr a bl bu"
FIT_CLOSE = f"confun objfun iter istate c cjac f fjac clamda objf r x {WORK} iuser ruser"


def string_setter(name: str, long_name: str, help: str) -> Row:
    return Row(
        name, "string in: str", SAVED, "integer out: inform",
        long_name=long_name,
        fortran={f"{name}f": "str", f"{name}a": f"str {SAVED_LIST} inform"},
        toolbox=f"str {SAVED_LIST} -> {SAVED_LIST} inform",
        help=help,
        sets_option=True,
    )  # fmt: skip


def file_setter(name: str, long_name: str, help: str) -> Row:
    return Row(
        name, "integer in: ioptns, unit", SAVED, "integer out: inform",
        long_name=long_name,
        fortran={f"{name}f": "ioptns inform", f"{name}a": f"ioptns {SAVED_LIST} inform"},
        toolbox=f"unit {SAVED_LIST} -> {SAVED_LIST} inform",
        help=help,
    )  # fmt: skip


ROWS = (
    Row(
        "e04uc", SOLVER, GRADIENT, USER, SAVED,
        long_name="nag_opt_nlp1_solve",
        callbacks={"confun": CONFUN, "objfun": OBJFUN},
        fortran={"e04ucf": f"{E04UC_LIST} ifail", "e04uca": f"{E04UC_LIST} {SAVED_LIST} ifail"},
        toolbox=f"""a bl bu confun objfun istate cjac clamda r x {SAVED_LIST} [n nclin ncnln user]
            -> iter istate c cjac clamda objf objgrd r x user {SAVED_LIST} ifail""",
        help="""Minimise a function under constraints, with callbacks.

        Minimises F(x) subject to bl <= [x; a*x; c(x)] <= bu. The callbacks are handles or names:

        {objfun}
        {confun}

        mode 0 asks for values, 1 for derivatives and 2 for both; return it negative to stop. a is
        nclin by n, cjac ncnln by n and r n by n; use [] for a matrix with no rows. istate and
        clamda are as long as bl.

        ifail is 0 for success. 1 (less accurate than asked), 2 and 3 (linear or nonlinear
        constraints infeasible), 4 (iteration limit), 6 (no progress) and a negative mode warn with
        NAG:warning. 7 (wrong derivatives) and 9 (bad input) are the errors NAG:error_p7 and
        NAG:error_p9.

        See also e04wb, e04ue, e04uf, nag_issue_warnings.""",
    ),
    Row(
        "e04uf", SOLVER, GRADIENT, SAVED,
        "integer inout: irevcm", "integer out: needc(ncnln)", "strings inout: cwsav(5)",
        long_name="nag_opt_nlp1_rcomm",
        fortran={
            "e04uff": f"{E04UF_LIST} ifail", "e04ufa": f"{E04UF_LIST} cwsav {SAVED_LIST} ifail",
        },
        toolbox=f"""irevcm a bl bu iter istate c cjac clamda objf objgrd r x iwork work cwsav
            {SAVED_LIST} [n nclin ncnln] -> irevcm iter istate c cjac clamda objf objgrd r x needc
            iwork work cwsav {SAVED_LIST} ifail""",
        help="""Minimise a function under constraints, by reverse communication.

        Minimises F(x) subject to bl <= [x; a*x; c(x)] <= bu. Call with irevcm = 0, and then again
        with the outputs of each call until irevcm comes back 0. In between, evaluate at x what
        irevcm asks for, or make it negative to stop:

          1 objf   2 objgrd   3 both     4 c   5 cjac   6 both, for the rows with needc > 0

        Pass one element each for iwork and work to be told their lengths. ifail is as for e04uc,
        except that 4 is an error.

        See also e04wb, e04ue, e04uc.""",
    ),
    Row(
        "e04us", SOLVER, FIT, USER, SAVED,
        long_name="nag_opt_lsq_gencon_deriv",
        callbacks={"confun": CONFUN, "objfun": MODEL},
        fortran={
            "e04usf": f"{FIT_OPENING} y {FIT_CLOSE} ifail",
            "e04usa": f"{FIT_OPENING} y {FIT_CLOSE} {SAVED_LIST} ifail",
        },
        toolbox=f"""a bl bu y confun objfun istate cjac fjac clamda r x {SAVED_LIST}
            [m n nclin ncnln user] -> iter istate c cjac f fjac clamda objf r x user {SAVED_LIST}
            ifail""",
        help="""Fit a model by least squares under constraints.

        Minimises sum((y - f(x)).^2) / 2 subject to bl <= [x; a*x; c(x)] <= bu. The callbacks are

        {objfun}
        {confun}

        f holds the model's m values, not residuals, and fjac is m by n. The other arguments and
        ifail are as for e04uc.

        See also e04wb, e04ur, e04uc.""",
    ),
    Row(
        "e04un", SOLVER, FIT, USER,
        callbacks={"confun": CONFUN, "objfun": OLDER_MODEL},
        fortran={
            "e04unf": f"{FIT_OPENING} y {FIT_CLOSE} ifail",
            "e04upf": f"{FIT_OPENING} {FIT_CLOSE} ifail",
        },
    ),
    Row(
        "e04udm", *CONFUN.declarations,
        long_name="nag_opt_nlp1_dummy_confun",
        fortran={"e04udm": CONFUN_LIST},
        toolbox=CONFUN_TOOLBOX,
        in_matlab="c = zeros(ncnln, 1);",
        help="""A confun for e04uc or e04us when there are no nonlinear constraints.

        The solvers never call it then.

        See also e04uc, e04us.""",
    ),
    Row(
        "e04wb", IFAIL,
        """
        string in: rname, routine
        integer in: lcwsav, llwsav, liwsav, lrwsav
        strings out: cwsav(lcwsav)
        logical out: lwsav(llwsav)
        integer out: iwsav(liwsav)
        real out: rwsav(lrwsav)
        """,
        long_name="nag_opt_init",
        fortran={"e04wbf": "rname cwsav lcwsav lwsav llwsav iwsav liwsav rwsav lrwsav ifail"},
        toolbox=f"routine -> cwsav {SAVED_LIST} ifail",
        help="""Initialise e04uf, e04uc, e04us, e04mf, e04nf or e04nc.

        routine is the solver's name. The arrays hold its options, each at its default.

        See also e04ue, e04ur.""",
    ),
    string_setter(
        "e04ue", "nag_opt_nlp1_option_string",
        """Set an option of e04uf or e04uc.

        str is such as 'Major Iteration Limit = 100'. An invalid option warns and gives inform 5.

        See also e04wb, e04ud.""",
    ),
    string_setter(
        "e04ur", "nag_opt_lsq_gencon_deriv_option_string",
        """Set an option of e04us.

        The arguments are as for e04ue.

        See also e04wb, e04uq.""",
    ),
    file_setter(
        "e04ud", "nag_opt_nlp1_option_file",
        """Read options of e04uf or e04uc from a file.

        unit is a file name, or a unit opened by x04ac. Options go one a line, between Begin and
        End. inform is 0, or with a warning 1 (unreadable), 2 (no End), 3 (no Begin) or 5 (an
        invalid line).

        See also e04ue, x04ac.""",
    ),
    file_setter(
        "e04uq", "nag_opt_lsq_gencon_deriv_option_file",
        """Read options of e04us from a file.

        The arguments are as for e04ud.

        See also e04ur, x04ac.""",
    ),
)  # fmt: skip
