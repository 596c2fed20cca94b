"""NPSOL and its option setters, which have no Toolbox form."""

from .e04u import PROBLEM, REQUEST
from .rows import Form, Row

FUNCON = Form(
    "funcon", REQUEST,
    "integer in: ncnln, ldj, needc(ldj)", "real out: c(ncnln)", "real inout: cjac(ldj, n)",
    fortran="mode ncnln n ldj needc x c cjac nstate",
)  # fmt: skip
FUNOBJ = Form("funobj", REQUEST, "real out: f", "real inout: g(n)", fortran="mode n x f g nstate")

ROWS = (
    Row(
        "npsol", PROBLEM,
        """
        integer in: ldj, ldr, leniw, lenw
        integer out: inform, iter, iw(leniw)
        real out: c(ncnln), objf, g(n), w(lenw)
        real inout: cjac(ldj, n), r(ldr, n)
        """,
        callbacks={"funcon": FUNCON, "funobj": FUNOBJ},
        fortran={
            "npsol": """n nclin ncnln lda ldj ldr a bl bu funcon funobj inform iter istate c cjac
                clamda objf g r x iw leniw w lenw""",
        },
    ),
    Row(
        "npoptn", "string in: string", "integer in: ivalue", "real in: rvalue",
        fortran={"npoptn": "string", "npopti": "string ivalue", "npoptr": "string rvalue"},
    ),
    Row("npfile", "integer in: ioptns", "integer out: inform", fortran={"npfile": "ioptns inform"}),
)  # fmt: skip
