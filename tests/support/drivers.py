"""Runs a Problem through any of the four solvers, as a careful script would."""

import inspect
import warnings
from collections import deque
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

import naglike

SOLVERS = ("e04uf", "e04uc", "e04us", "e04wd")
E04U = SOLVERS[:3]
WITH_CALLBACKS = SOLVERS[1:]
E04UF_INPUTS = tuple(inspect.signature(naglike.e04uf).parameters)[:19]


class Call(NamedTuple):
    """One evaluation. mode is 0 for values, 1 for derivatives and 2 for both."""

    function: str
    mode: int
    x: np.ndarray
    need: Any = None  # needc, or e04us's needfi


class Functions:
    """A problem's callbacks. They set only what is asked for, and keep a log in `calls`."""

    def __init__(self, problem):
        self.problem, self.calls = problem, []

    def objfun(self, mode, n, x, objgrd, nstate, user):
        self.calls.append(Call("objfun", mode, x.copy()))
        if mode != 0:
            fill(objgrd, self.problem.gradient, x)
        return mode, self.problem.objective(x) if mode != 1 else np.nan, objgrd, user

    def model(self, mode, m, n, ldfj, needfi, x, fjac, nstate, user):
        self.calls.append(Call("objfun", mode, x.copy(), needfi))
        is_needed = (mode != 1) & ((needfi < 1) | (np.arange(m) == needfi - 1))
        if mode != 0:
            fill(fjac, self.problem.model_jacobian, x)
        return mode, np.where(is_needed, self.problem.model(x), np.nan), fjac, user

    def confun(self, mode, ncnln, n, ldcj, needc, x, cjac, nstate, user):
        self.calls.append(Call("confun", mode, x.copy(), needc.copy()))
        if mode != 0:
            fill(cjac, self.problem.jacobian, x)
        is_needed = (mode != 1) & (needc > 0)
        return mode, np.where(is_needed, self.problem.constraints(x), np.nan), cjac, user

    def answer(self, inputs, outputs):
        """The inputs of e04uf's next call."""
        new = inputs | {k: v for k, v in outputs._asdict().items() if k in E04UF_INPUTS}
        irevcm, x, n = outputs.irevcm, outputs.x, self.problem.n
        if irevcm <= 3:
            reply = self.objfun(irevcm - 1, n, x, outputs.objgrd.copy(), 0, None)
            return new | {"objf": reply[1], "objgrd": reply[2]}
        m = self.problem.ncnln
        reply = self.confun(irevcm - 4, m, n, m, outputs.needc, x, outputs.cjac.copy(), 0, None)
        return new | {"c": reply[1], "cjac": reply[2]}


def fill(target, derivative, x):
    if derivative is not None:
        values = np.asarray(derivative(x), float)
        np.copyto(target, values, where=~np.isnan(values))


def saved_arrays(solver, *options):
    """The arrays from the solver's initialiser, by name, with these options set."""
    if solver == "e04wd":
        iw, rw, _ = naglike.e04wc()
        for option in options:
            iw, rw, _ = naglike.e04wf(option, iw, rw)
        return {"iw": iw, "rw": rw}
    cwsav, lwsav, iwsav, rwsav, _ = naglike.e04wb(solver)
    setter = naglike.e04ur if solver == "e04us" else naglike.e04ue
    for option in options:
        lwsav, iwsav, rwsav, _ = setter(option, lwsav, iwsav, rwsav)
    strings = {"cwsav": cwsav} if solver == "e04uf" else {}
    return strings | {"lwsav": lwsav, "iwsav": iwsav, "rwsav": rwsav}


def least_workspace(n, nclin, ncnln):
    """e04uf's documented liwork and lwork."""
    if ncnln:
        lwork = 2 * n**2 + n * nclin + 2 * n * ncnln + 21 * n + 11 * nclin + 22 * ncnln + 1
    else:
        lwork = 2 * n**2 + 21 * n + 11 * nclin + 2 if nclin else 21 * n + 2
    return 3 * n + nclin + 2 * ncnln, lwork


def arguments(solver, problem, *options, functions=None):
    """Every compulsory input by name, each array of the least size allowed."""
    functions = functions or Functions(problem)
    n, nclin, ncnln, m = problem.n, problem.nclin, problem.ncnln, len(problem.y)
    liwork, lwork = least_workspace(n, nclin, ncnln)
    everything = {
        "irevcm": 0,
        "iter": 0,
        "a": np.array(problem.a, float).reshape(nclin, n),
        "bl": np.array(problem.bl, float),
        "bu": np.array(problem.bu, float),
        "y": np.array(problem.y, float),
        "confun": functions.confun,
        "objfun": functions.model if solver == "e04us" else functions.objfun,
        "istate": np.zeros(len(problem.bl), np.int64),
        "c": np.zeros(ncnln),
        "ccon": np.zeros(ncnln),
        "cjac": np.zeros((ncnln, n)),
        "fjac": np.zeros((m, n)),
        "clamda": np.zeros(len(problem.bl)),
        "objf": 0.0,
        "objgrd": np.zeros(n),
        "r": np.zeros((n, n)),
        "h": np.zeros((n, n)),
        "x": np.array(problem.x0, float),
        "iwork": np.zeros(liwork, np.int64),
        "work": np.zeros(lwork),
    } | saved_arrays(solver, *options)
    names = inspect.signature(getattr(naglike, solver)).parameters
    return {name: everything[name] for name in names if name in everything}


def e04uf_steps(inputs, functions):
    """Yield the inputs and the outputs of each call, to the end of the solve."""
    while True:
        outputs = naglike.e04uf(**inputs)
        yield inputs, outputs
        if outputs.irevcm == 0:
            return
        inputs = functions.answer(inputs, outputs)


def run(solver, inputs, functions):
    """The solver's final outputs. Its warnings and errors pass through."""
    if solver != "e04uf":
        return getattr(naglike, solver)(**inputs)
    [(_, outputs)] = deque(e04uf_steps(inputs, functions), 1)  # All would fill gigabytes.
    return outputs


@dataclass
class Result:
    """The outputs, with e04wd's also under e04uc's names, and how the solve went."""

    outputs: Any
    calls: list[Call]
    complaint: naglike.NagError | naglike.NagWarning | None

    def __getattr__(self, name):
        other = {"iter": "majits", "c": "ccon", "objgrd": "grad"}.get(name, name)
        return getattr(self.outputs, name if hasattr(self.outputs, name) else other)

    @property
    def message(self):
        return str(self.complaint or "")

    def points(self, function="objfun"):
        return np.array([call.x for call in self.calls if call.function == function])


def solve(solver, problem, *options, **changes):
    """Solve with these options and changed inputs. A NagError or NagWarning is kept, not raised."""
    functions = Functions(problem)
    inputs = arguments(solver, problem, *options, functions=functions) | changes
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", naglike.NagWarning)
        try:
            outputs = run(solver, inputs, functions)
        except naglike.NagError as error:
            return Result(error.outputs, functions.calls, error)
    return Result(outputs, functions.calls, caught[-1].message if caught else None)
