"""Garbage gets an error or an honest ending, never a crash, a hang or NumPy's warnings."""

import numpy as np
import pytest
from support.qp_examples import LP7, LS9, QP7, QP9, e04mf, e04nc, e04nf

from naglike import NagError
from naglike.routines.qp.family import E04MF, E04NC, E04NF

pytestmark = pytest.mark.filterwarnings("ignore::naglike.NagWarning")
EXTREMES = [0, -1, 5e-324, 1e-300, 1e-16, 0.999999, 3, 2**31, 1e20, 1e300, -1e300, 1.7e308]
CALLS = pytest.mark.parametrize(
    ("solve", "routine", "problem", "kind"),
    [
        (e04mf, E04MF, LP7, "LP"),
        (e04nf, E04NF, QP7, "QP2"),
        (e04nf, E04NF, QP7, "QP4"),
        (e04nc, E04NC, LS9, "LS1"),
        (e04nc, E04NC, QP9, "QP2"),
    ],
    ids=["LP", "QP2", "QP4", "LS1", "convex"],
)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    """An option may send printout to a file."""
    monkeypatch.chdir(tmp_path)


@CALLS
def test_extreme_data(solve, routine, problem, kind):
    solved = 0
    for rng in (np.random.default_rng(seed) for seed in range(80)):
        spoilt = problem._make(part.copy() for part in problem)
        for part in (spoilt[k] for k in rng.integers(len(spoilt), size=2)):
            places = rng.integers(part.size, size=rng.choice([1, 3 * part.size]))
            part.flat[places] = rng.choice([*EXTREMES, np.nan, np.inf, -np.inf])
        options = f"Problem Type {kind}", f"Print Level {rng.choice([0, 30])}", "Monitoring File 6"
        try:
            result = solve(spoilt, *options)
        except NagError as error:
            assert error.ifail == 6
        else:
            assert result.ifail > 1 or np.isfinite([result.obj, *result.x, *result.clamda]).all()
            solved += result.ifail <= 1
    assert solved >= 20


@CALLS
def test_extreme_options(solve, routine, problem, kind):
    for option in routine.table.options:
        for value in () if option.choices else EXTREMES:
            text = f"{option.name} = {option.kind(value):.17g}"
            try:
                assert solve(problem, f"Problem Type {kind}", "Print Level 5", text).ifail <= 5
            except NagError as error:
                assert option.name == "Infinite Bound Size" and "beyond infinity" in str(error)
