"""The compiled examples print the published results, and the Python door's numbers."""

from pathlib import Path

import numpy as np
import pytest
from native_driver import EXAMPLES, outputs
from numpy.testing import assert_allclose
from support.drivers import solve
from support.problems import HS57, HS71
from support.published_runs import RUNS

PUBLISHED = Path(__file__).parents[1] / "printing" / "published"


def run_example(workshop, name):
    return workshop.run(workshop.compile(EXAMPLES / name)).succeeded()


def assert_prints(workshop, run, published):
    (run.folder / "published").write_text(published)
    compared = workshop.naglike("compare", run.folder / "published", run.folder / "stdout")
    assert compared.returncode == 0, compared.stdout + compared.stderr


def final_numbers(run):
    """The iterations, the objective and x, which each example prints last."""
    return [float(word) for line in run.stdout.splitlines()[-3:] for word in line.split()[1:]]


def assert_equals_python(run, twin):
    assert_allclose(final_numbers(run), outputs(twin)[1 : 3 + len(twin.x)], rtol=0, atol=1e-10)


def test_e04ucf_in_fixed_form(with_gfortran):
    run = run_example(with_gfortran, "fortran/e04ucf_hs71.f")
    assert_prints(with_gfortran, run, (PUBLISHED / "e04uc_hs71.txt").read_text())
    assert_equals_python(run, solve("e04uc", HS71))


def test_e04usf_through_the_module(with_gfortran):
    run = run_example(with_gfortran, "fortran/e04usf_hs57.f90")
    assert run.stdout.startswith(
        "\n Workspace provided is     IWORK(       1),  WORK(       1)."
        "\n To solve problem we need  IWORK(       9),  WORK(     306).\n"
    )
    ending = " Exit E04USF - Optimal solution found.\n Final objective value =   0.1422983E-01\n"
    assert_prints(with_gfortran, run, (PUBLISHED / "e04us_hs57_excerpts.txt").read_text() + ending)
    assert_equals_python(run, solve("e04us", HS57))


def test_npsol_from_c(workshop):
    run, published = run_example(workshop, "c/npsol_container.c"), RUNS["container"]
    assert f" points {published.points}\n" in run.stdout
    assert_allclose(final_numbers(run)[2:], published.x, rtol=1e-10)
    assert (
        " Majr Minr    Step  Fun  Merit function Norm gZ  Violtn   nZ Penalty Conv\n"
        "    0    1 0.0E+00    1  9.90366719E+01 1.6E+00 8.0E+00    1 0.0E+00 F FF\n"
    ) in run.stdout
    assert "    7    1 1.0E+00    8  9.84324981E+01 " in run.stdout
    options = *published.options, "Curvature Check = No"
    assert_equals_python(run, solve("e04uc", published.problem, *options))


@pytest.mark.parametrize(
    ("solver", "csharp_runtime"),
    [("e04uf", "dotnet"), ("e04uf", "mono"), ("e04wd", "mono")],
    indirect=["csharp_runtime"],
)
def test_csharp(solver, workshop, csharp_runtime):
    source = EXAMPLES / "csharp" / f"{solver.capitalize()}Hs71.cs"
    run = workshop.run(workshop.compile_csharp(source, csharp_runtime)).succeeded()
    assert_allclose(final_numbers(run)[1:], np.r_[HS71.best_f, HS71.best_x], atol=1e-6)
    assert_equals_python(run, solve(solver, HS71))
