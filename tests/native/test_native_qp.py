"""The LP and QP routines from Fortran, C and C#."""

import os

import pytest
from native_driver import PROGRAMS

# ifail, obj, x, istate and the row's multiplier
LP = pytest.approx([0, -3, 1.5, 0, 0, 1, 2, -2])
QP = pytest.approx([0, -1.9375, 1.25, 0.25, 0, 0, 2, -0.75])


def test_from_fortran(with_gfortran):
    run = with_gfortran.run(with_gfortran.compile(PROGRAMS / "quadratic.f90")).succeeded()
    assert [run[name] for name in ("e04mff", "e04naf lp", "e04mbf")] == [LP] * 3
    for name in ("e04nff", "wrapped", "e04nfa", "scaled", "e04nca", "e04naf"):
        assert run[name] == QP, name
    assert run.shows_in_order("e04mff:", " Exit E04NFF - Optimal QP solution.", "e04nff:")


def test_a_programs_own_e04nfu_is_not_taken_for_the_built_in_one(with_gfortran):
    if os.name == "nt":
        pytest.skip("there a program cannot replace one of the library's routines")
    run = with_gfortran.run(with_gfortran.compile(PROGRAMS / "own_qphess.f90")).succeeded()
    assert run["own"] == [0, 2]


def test_lssol_from_c(workshop):
    program = workshop.compile(PROGRAMS / "lssol.c", "-Wall")
    run = workshop.run(program).succeeded()
    assert run["lssol"] == pytest.approx([0, -1, 1, -6.5, -4, 5])
    assert run.stdout.count("\n") == 1


def test_from_csharp(workshop, csharp_runtime):
    program = workshop.compile_csharp(PROGRAMS / "Quadratic.cs", csharp_runtime)
    run = workshop.run(program).succeeded()
    assert [run[name] for name in ("e04mf", "e04nf", "delegate", "e04nc")] == [LP, QP, QP, QP]
    assert (run["narrow"], run["thrown"], run["below the diagonal"]) == ([6], [1], [0])
    assert " Exit e04mf  - Optimal LP solution." in run.stdout
    assert "termination" not in run.stdout
