"""A journal's evaluations, as arrays."""

import os
from typing import NamedTuple

import numpy as np

from ...catalogue import TOOLBOX, Kind
from ...evaluations.journal import naming, read_contents
from ...sqp.protocol import UNKNOWN, Reals
from ..errors import InputError


class Evaluations(NamedTuple):
    """A row for each evaluation in a journal. NaN stands for whatever was not computed."""

    x: Reals
    f: Reals
    c: Reals
    derivatives: Reals | None


def read_journal(path: str | os.PathLike[str]) -> Evaluations:
    """The evaluations in a journal, in the order in which they finished. It may be in use.

    Returns x (k, n); f (k), or (k, m) for a fit and (k, n) for a root finder's fvec;
    c (k, ncnln), the nonlinear constraints; and derivatives (k, functions, n), whose rows are f's
    and then c's, or None if none were supplied. Raises ValueError if the file cannot be read.
    """
    try:
        with naming(path), open(path, "rb") as file:
            problem, records, _ = read_contents(file)
    except InputError as error:
        raise ValueError(str(error)) from None
    sizes = problem or {"n": 0, "terms": 1, "ncnln": 0}
    n, terms, functions = sizes["n"], sizes["terms"], sizes["terms"] + sizes["ncnln"]
    records = [record for record in records if record.answer.is_evaluation]
    x, values = np.empty((len(records), n)), np.full((len(records), functions), np.nan)
    derivatives = None
    for k, (question, answer) in enumerate(records):
        x[k] = question.x
        if answer.values.size:
            values[k, question.value_rows] = answer.values
        if (is_set := answer.derivatives != UNKNOWN).any():
            if derivatives is None:
                derivatives = np.full((*values.shape, n), np.nan)
            derivatives[k, question.derivative_rows] = np.where(is_set, answer.derivatives, np.nan)
    f = values[:, 0] if has_one_objective(str(sizes.get("routine"))) else values[:, :terms]
    return Evaluations(x, f, values[:, terms:], derivatives)


def has_one_objective(routine: str) -> bool:
    """Whether a callback returns a real scalar, as it does for any routine that is not NAG's."""
    if not (row := TOOLBOX.get(routine)):
        return True
    return any(a.kind is Kind.REAL for f in row.callbacks.values() for a in f.fortran.outputs)
