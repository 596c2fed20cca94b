"""e04wd, with its initialiser and its option routines."""

from . import e04u
from .e04u import CONFUN_LIST, PROBLEM, REQUEST
from .rows import IFAIL, USER, Form, Row

CONFUN_TOOLBOX = "mode ncnln n ldcj needc x cjac nstate user -> mode ccon cjac user"
CONFUN = Form(
    "confun", *e04u.CONFUN.declarations, "real out: ccon(ncnln)",
    fortran=CONFUN_LIST, toolbox=CONFUN_TOOLBOX, selector="mode",
)  # fmt: skip
OBJFUN = Form(
    "objfun", REQUEST, "real out: objf", "real inout: grad(n)", USER,
    fortran="mode n x objf grad nstate iuser ruser",
    toolbox="mode n x grad nstate user -> mode objf grad user",
    selector="mode",
)  # fmt: skip

SAVED_WITH_LENGTHS = """
    integer in: leniw, lenrw
    integer inout: iw(leniw)
    real inout: rw(lenrw)
"""
SAVED = """
    integer inout: iw(600)
    real inout: rw(600)
"""
OPTION = f"string in: string\n{SAVED}\n{IFAIL}"

ROWS = (
    Row(
        "e04wd", PROBLEM, SAVED_WITH_LENGTHS, USER, IFAIL,
        """
        integer in: ldcj, ldh
        integer out: majits
        real out: objf
        real inout: ccon(ncnln), cjac(ldcj, n), grad(n), h(ldh, n)
        """,
        long_name="nag_opt_nlp2_solve",
        callbacks={"confun": CONFUN, "objfun": OBJFUN},
        fortran={
            "e04wdf": """n nclin ncnln lda ldcj ldh a bl bu confun objfun majits istate ccon cjac
                clamda objf grad h x iw leniw rw lenrw iuser ruser ifail""",
        },
        toolbox="""a bl bu confun objfun istate ccon cjac clamda h x iw rw [n nclin ncnln user]
            -> majits istate ccon cjac clamda objf grad h x iw rw user ifail""",
        help="""Minimise or maximise a function under constraints, with elastic mode.

        The problem and the callbacks are as for e04uc. A callback returns mode -1 where it is
        undefined, and -2 or less to stop. h is the n by n Hessian of the Lagrangian.

        ifail is 0 for success. 3 (less accurate than asked), 4 (infeasible), 5 (unbounded), 6
        (iteration limit), 7 (no progress) and 10 (stopped) warn with NAG:warning. 1 (not
        initialised), 2 (bad input), 8 (wrong derivatives) and 9 (undefined) are errors, such as
        NAG:error_p2.

        See also e04wc, e04wf, e04uc.""",
    ),
    Row(
        "e04wdp", *CONFUN.declarations,
        long_name="nag_opt_nlp2_dummy_confun",
        fortran={"e04wdp": CONFUN_LIST},
        toolbox=CONFUN_TOOLBOX,
        in_matlab="ccon = zeros(ncnln, 1);",
        help="""A confun for e04wd when there are no nonlinear constraints.

        The solver never calls it then.

        See also e04wd.""",
    ),
    Row(
        "e04wc", SAVED_WITH_LENGTHS, IFAIL,
        long_name="nag_opt_nlp2_init",
        fortran={"e04wcf": "iw leniw rw lenrw ifail"},
        toolbox="-> iw rw ifail",
        help="""Initialise e04wd.

        The arrays hold its options, each at its default.

        See also e04wd, e04wf.""",
    ),
    Row(
        "e04we", "integer in: ispecs, unit", "integer out: inform", SAVED, IFAIL,
        long_name="nag_opt_nlp2_option_file",
        fortran={"e04wef": "ispecs iw rw ifail"},
        toolbox="unit iw rw -> iw rw inform",
        help="""Read options of e04wd from a file.

        unit and inform are as for e04ud.

        See also e04wf, x04ac.""",
    ),
    Row(
        "e04wf", OPTION,
        long_name="nag_opt_nlp2_option_string",
        fortran={"e04wff": "string iw rw ifail"},
        toolbox="string iw rw -> iw rw ifail",
        sets_option=True,
        help="""Set an option of e04wd.

        string is such as 'Major Iterations Limit = 100'. An invalid option is the error
        NAG:error_p2.

        See also e04wc, e04we, e04wg, e04wh.""",
    ),
    Row(
        "e04wg", OPTION, "integer in: ivalue",
        long_name="nag_opt_nlp2_option_integer_set",
        fortran={"e04wgf": "string ivalue iw rw ifail"},
        toolbox="string ivalue iw rw -> iw rw ifail",
        sets_option=True,
        help="""Set an integer option of e04wd.

        string is the option's name.

        See also e04wf, e04wk.""",
    ),
    Row(
        "e04wh", OPTION, "real in: rvalue",
        long_name="nag_opt_nlp2_option_double_set",
        fortran={"e04whf": "string rvalue iw rw ifail"},
        toolbox="string rvalue iw rw -> iw rw ifail",
        sets_option=True,
        help="""Set a real option of e04wd.

        string is the option's name.

        See also e04wf, e04wl.""",
    ),
    Row(
        "e04wk", OPTION, "integer out: ivalue",
        long_name="nag_opt_nlp2_option_integer_get",
        fortran={"e04wkf": "string ivalue iw rw ifail"},
        toolbox="string iw rw -> ivalue iw rw ifail",
        help="""Read an integer option of e04wd.

        string is the option's name.

        See also e04wg.""",
    ),
    Row(
        "e04wl", OPTION, "real out: rvalue",
        long_name="nag_opt_nlp2_option_double_get",
        fortran={"e04wlf": "string rvalue iw rw ifail"},
        toolbox="string iw rw -> rvalue iw rw ifail",
        help="""Read a real option of e04wd.

        string is the option's name.

        See also e04wh.""",
    ),
)  # fmt: skip
