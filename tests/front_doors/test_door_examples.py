"""The front doors' examples, and the code in their manual pages, run as they stand."""

import re
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from door_problems import HS57
from numpy.testing import assert_allclose

ROOT = Path(__file__).parents[2]
UNIT_DISC_POINT = np.array([1, 2]) / np.sqrt(5)


def run_example(name):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))


@pytest.fixture
def pyplot():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    yield pyplot
    pyplot.close("all")


def test_fortran_least_squares():
    names = run_example("fortran_least_squares")
    assert_allclose(names["x"], HS57.solution, atol=1e-5)
    assert (names["liwork"][0], names["lwork"][0]) == (9, 306)


def test_fortran_reverse_communication():
    assert_allclose(run_example("fortran_reverse_communication")["x"], UNIT_DISC_POINT, atol=1e-6)


def test_minimize_can():
    names = run_example("minimize_can")
    can, radius = names["can"], np.cbrt(500 / np.pi)
    assert_allclose(can.x, [radius, 2 * radius], rtol=1e-5)
    assert can.multipliers[0] == pytest.approx(2 / 3 * can.fun, rel=1e-4)
    assert names["larger"].fun == pytest.approx(can.fun * 1.01 ** (2 / 3), rel=1e-5)


def test_minimize_convergence(pyplot):
    assert run_example("minimize_convergence")["result"].success
    assert pyplot.imread("convergence.png").std() > 0


def test_dask_sweep():
    pytest.importorskip("distributed")
    command = [sys.executable, str(ROOT / "examples" / "dask_sweep.py")]
    _, *rows, verdict = subprocess.check_output(command, text=True, timeout=300).splitlines()
    risks = [float(row.split()[1]) for row in rows]
    assert verdict == "Equal to the serial results: True"
    assert len(risks) == 9 and risks == sorted(set(risks))


@pytest.mark.parametrize("page", ["fortran", "dotnet", "minimize"])
def test_manual_page(page, pyplot):
    text, names = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"), {}
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, names)
    x = names["result"].x if page == "minimize" else names["x"]
    assert_allclose(x, UNIT_DISC_POINT, atol=1e-5)
