"""A user's program for each front door."""

import warnings
from functools import partial
from types import SimpleNamespace

import numpy as np
import scipy.optimize

import naglike
from naglike import dotnet, fortran

# The argument lists, as the manuals give them.
UC = "n nclin ncnln lda ldcj ldr a bl bu confun objfun iter istate c cjac clamda objf objgrd r x"
UF = "irevcm n nclin ncnln lda ldcj ldr a bl bu iter istate c cjac clamda objf objgrd r x needc"
US = "m n nclin ncnln lda ldcj ldfj ldr a bl bu y confun objfun iter istate c cjac f fjac clamda"
WD = "a bl bu confun objfun majits istate ccon cjac clamda objf grad h x"
WORK, SAVED = "iwork liwork work lwork", "lwsav iwsav rwsav"
ARGUMENTS = {
    "e04ucf": f"{UC} {WORK} iuser ruser ifail",
    "e04uca": f"{UC} {WORK} iuser ruser {SAVED} ifail",
    "e04usf": f"{US} objf r x {WORK} iuser ruser ifail",
    "e04usa": f"{US} objf r x {WORK} iuser ruser {SAVED} ifail",
    "e04uff": f"{UF} {WORK} ifail",
    "e04ufa": f"{UF} {WORK} cwsav {SAVED} ifail",
    "e04wdf": f"n nclin ncnln lda ldcj ldh {WD} iw leniw rw lenrw iuser ruser ifail",
    "e04uf": f"{UF.replace('lda ldcj ldr', '')} iwork work options ifail",
    "e04wd": f"n nclin ncnln {WD} options ifail",
}
FORTRAN = [name for name in ARGUMENTS if len(name) == 6]
E04WD_NAMES = {"ccon": "c", "grad": "objgrd", "h": "r", "ldh": "ldr", "majits": "iter"}


def workspace(name, p):
    """The manuals' formulas."""
    n, nclin, ncnln = p.n, p.nclin, p.ncnln
    lwork = 20 * n + 11 * nclin + (2 * n * n if nclin or ncnln else 0)
    if ncnln:
        lwork += n * nclin + 2 * n * ncnln + 21 * ncnln
    extra = {"e04uf": n + (ncnln + 1 if ncnln else 2), "e04us": p.m * (n + 3)}
    return 3 * n + nclin + 2 * ncnln, lwork + extra.get(name[:5], 0)


class Program:
    """Declares the arrays of an in-place routine, each `spare` larger than it need be."""

    def __init__(self, name, problem, *options, order="C", integer=np.int64, spare=0, ifail=1):
        self.name, self.problem, self.ifail = name, problem, ifail
        p, self.irevcm, self.iter, self.objf = problem, 0, 0, 0.0
        self.n, self.nclin, self.ncnln, self.m = p.n, p.nclin, p.ncnln, p.m
        self.bl, self.bu, self.y = np.array(p.bl, float), np.array(p.bu, float), p.y
        self.iuser, self.ruser = np.zeros(1, integer), np.zeros(1)
        self.liwork, self.lwork = (length + spare for length in workspace(name, p))
        self.lda, self.ldcj, self.ldfj, self.ldr = (
            max(1, rows) + spare for rows in (p.nclin, p.ncnln, p.m, p.n)
        )
        self.a, self.cjac, self.fjac, self.r = (
            np.full((ld, p.n + spare), np.nan, order=order)
            for ld in (self.lda, self.ldcj, self.ldfj, self.ldr)
        )
        self.x, self.objgrd, self.c, self.f, self.clamda, self.work = (
            np.full(size + spare, np.nan)
            for size in (p.n, p.n, max(1, p.ncnln), p.m, p.total, self.lwork)
        )
        self.istate, self.needc, self.iwork = (
            np.full(size + spare, -77, integer) for size in (p.total, max(1, p.ncnln), self.liwork)
        )
        self.x[: p.n], self.a[: p.nclin, : p.n] = p.x0, np.reshape(p.a, (-1, p.n))
        self.initialise(integer, spare)
        for option in options:
            self.set(option)

    def initialise(self, integer, spare):
        if self.name in ("e04uf", "e04wd"):
            self.options = getattr(dotnet, f"{self.name}Options")()
        elif self.name == "e04wdf":
            self.leniw = self.lenrw = 600 + spare
            self.iw, self.rw = np.zeros(self.leniw, integer), np.zeros(self.lenrw)
            fortran.e04wcf(self.iw, self.leniw, self.rw, self.lenrw, 0)
        elif self.name.endswith("a"):
            self.cwsav, self.lwsav = [""] * 5, np.zeros(120 + spare, bool)
            self.iwsav, self.rwsav = np.zeros(610 + spare, integer), np.zeros(475 + spare)
            arrays = self.cwsav, self.lwsav, self.iwsav, self.rwsav
            fortran.e04wbf(self.name.upper(), *(v for a in arrays for v in (a, len(a))), 0)

    def set(self, option):
        if self.name in ("e04uf", "e04wd"):
            return self.options.Set(option)
        if self.name == "e04wdf":
            return fortran.e04wff(option, self.iw, self.rw, 0)
        setter = getattr(fortran, ("e04ur" if "us" in self.name else "e04ue") + self.name[5])
        saved = (self.lwsav, self.iwsav, self.rwsav, 0) if self.name.endswith("a") else ()
        return setter(option, *saved)

    def confun(self, mode, *arguments):
        x, c, cjac = arguments[3:6] if self.name == "e04wd" else arguments[4:7]
        self.set_constraints(mode, x, c, cjac)
        return mode

    def objfun(self, mode, *arguments):
        p = self.problem
        if "us" not in self.name:
            _, x, objf, objgrd = arguments[:4]
            return mode, self.set_objective(mode, x, objf, objgrd)
        x, f, fjac = arguments[4:7]
        if mode != 1:
            f[:] = p.model(x)
        if mode != 0 and p.has_derivatives:
            fjac[: p.m] = p.model_jacobian(x)
        return mode

    def set_constraints(self, mode, x, c, cjac):
        p = self.problem
        if mode != 1:
            c[: p.ncnln] = p.constraints(x)
        if mode != 0 and p.has_derivatives:
            cjac[: p.ncnln, : p.n] = p.jacobian(x)

    def set_objective(self, mode, x, objf, objgrd):
        p = self.problem
        if mode != 0 and p.has_derivatives:
            objgrd[: p.n] = p.gradient(x)
        return objf if mode == 1 else p.objective(x)

    def call(self):
        routine = getattr(fortran if self.name in FORTRAN else dotnet, self.name)
        names = ARGUMENTS[self.name].split()
        return routine(*(getattr(self, E04WD_NAMES.get(name, name)) for name in names))

    def step(self):
        """One call of a reverse-communication routine. False once it has finished."""
        self.irevcm, self.iter, self.objf, self.ifail = self.call()
        x = self.x[: self.n]
        if self.irevcm > 3:
            self.set_constraints(self.irevcm - 4, x, self.c, self.cjac)
        elif self.irevcm:
            self.objf = self.set_objective(self.irevcm - 1, x, self.objf, self.objgrd)
        return self.irevcm > 0

    def solve(self):
        if "uf" not in self.name:
            self.iter, self.objf, self.ifail = self.call()
        while "uf" in self.name and self.step():
            pass
        return self


def in_place(name, problem, options):
    return Program(name, problem, *options).solve()


def toolbox(name, p, options):
    user = Program("e04uca" if name == "e04wd" else f"{name}a", p)
    user.cjac[:] = 0

    def confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, data):
        c = np.zeros(ncnln)
        user.set_constraints(mode, x, c, cjac)
        return mode, c, cjac, data

    def objfun(mode, n, x, objgrd, nstate, data):
        return mode, user.set_objective(mode, x, 0.0, objgrd), objgrd, data

    def model(mode, m, n, ldfj, needfi, x, fjac, nstate, data):
        f = np.zeros(m)
        return user.objfun(mode, m, n, ldfj, needfi, x, f, fjac), f, fjac, data

    saved = naglike.e04wc()[:2] if name == "e04wd" else naglike.e04wb(name)[1:4]
    setter = {"e04wd": naglike.e04wf, "e04us": naglike.e04ur}.get(name, naglike.e04ue)
    for option in options:
        saved = setter(option, *saved)[:-1]
    limits, last = (p.a, p.bl, p.bu), (user.clamda, user.r, p.x0, *saved)
    if name == "e04uf":
        return toolbox_loop(user, limits, saved)
    middle = {
        "e04uc": (confun, objfun, user.istate, user.cjac),
        "e04us": (p.y, confun, model, user.istate, user.cjac, user.fjac),
        "e04wd": (confun, objfun, user.istate, user.c, user.cjac),
    }
    out = getattr(naglike, name)(*limits, *middle[name], *last)
    return SimpleNamespace(**{E04WD_NAMES.get(k, k): v for k, v in out._asdict().items()})


def toolbox_loop(u, limits, saved):
    state = [0, u.istate, u.c, u.cjac, u.clamda, 0.0, u.objgrd, u.r, u.x]
    irevcm, rest = 0, [u.iwork, u.work, naglike.e04wb("e04uf").cwsav, *saved]
    while (out := naglike.e04uf(irevcm, *limits, *state, *rest)).irevcm:
        if (irevcm := out.irevcm) > 3:
            u.set_constraints(irevcm - 4, out.x, out.c, out.cjac)
        else:
            out = out._replace(objf=u.set_objective(irevcm - 1, out.x, out.objf, out.objgrd))
        state, rest = out[1:10], out[11:17]
    return out


def toolbox_without_raising(name, problem, options):
    naglike.nag_issue_warnings(True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", naglike.NagWarning)
        return toolbox(name, problem, options)


def scipy_arguments(p):
    linear, constraints = slice(p.n, p.n + p.nclin), []
    if p.nclin:
        constraints.append(scipy.optimize.LinearConstraint(p.a, p.bl[linear], p.bu[linear]))
    if p.ncnln:
        limits = p.bl[linear.stop :], p.bu[linear.stop :]
        jac = p.jacobian if p.has_derivatives else "2-point"
        constraints.append(scipy.optimize.NonlinearConstraint(p.constraints, *limits, jac))
    return {
        "fun": p.objective,
        "x0": p.x0,
        "jac": p.gradient if p.has_derivatives else None,
        "bounds": list(zip(p.bl[: p.n], p.bu[: p.n], strict=True)),
        "constraints": constraints,
    }


def through(minimize, problem, options):
    named = dict(option.split(" = ") for option in options)
    r = minimize(**scipy_arguments(problem), options=named)
    return SimpleNamespace(
        x=r.x,
        objf=r.fun,
        c=r.constr[problem.nclin :],
        clamda=np.concatenate([r.bound_multipliers, r.multipliers]),
        istate=r.restart["istate"],
        iter=r.nit,
        ifail=r.status,
    )


DOORS = {
    **{
        f"toolbox.e04{s}": partial(toolbox_without_raising, f"e04{s}")
        for s in ("uc", "uf", "us", "wd")
    },
    **{f"fortran.{name}": partial(in_place, name) for name in FORTRAN},
    **{f"dotnet.{name}": partial(in_place, name) for name in ("e04uf", "e04wd")},
    "minimize": partial(through, naglike.minimize),
    "scipy": partial(through, partial(scipy.optimize.minimize, method=naglike.minimize)),
}
