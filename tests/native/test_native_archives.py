"""The folder of `naglike flags --prefix`, and what NAG's library holds besides the solvers."""

import subprocess
import sys
from pathlib import Path

import pytest
from native_driver import EXAMPLES, PROGRAMS
from support.tools import ON_WINDOWS

from naglike.native import blas, packages

CONTAINER, SOLVED = EXAMPLES / "c" / "npsol_container.c", " objective 98.432498"
# On Windows the archive is the stub itself.
C_LIBRARIES = ["-lgfortran"] if ON_WINDOWS else ["-lm"]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's linker and loader")


@pytest.fixture(scope="module")
def prefix(with_gfortran):
    return Path(with_gfortran.printed_by_flags("--prefix"))


def link(workshop, source, *flags):
    return workshop.compile(source, flags=list(map(str, flags)), flags_last=True)


@pytest.mark.parametrize("place", [".", "lib", "lp64/lib"])
@pytest.mark.parametrize("name", ["npsol", "nag", "nag_nag", "nag_mkl"])
def test_each_is_a_real_archive(name, place, prefix):
    assert (prefix / place / f"lib{name}.a").read_bytes().startswith(b"!<arch>\n")


def test_c_links_npsols_archive(workshop, prefix):
    program = link(
        workshop, CONTAINER, f"-I{prefix}/include", prefix / "lib/libnpsol.a", *C_LIBRARIES
    )
    assert workshop.run(program).succeeded().shows_in_order("Exit NPSOL - Optimal", SOLVED)


def test_c_links_lssols_archives(workshop, prefix):
    archives = prefix / "liblssol_c.a", prefix / "liblssol.a"
    program = link(workshop, PROGRAMS / "lssol.c", *archives, *C_LIBRARIES)
    assert workshop.run(program).succeeded()["lssol"][:3] == pytest.approx([0, -1, 1])


def test_fortran_that_links_an_archive_shares_its_units(workshop, prefix):
    program = link(workshop, PROGRAMS / "npsol_files.f90", prefix / "libnpsol.a")
    options = b"Begin\nPrint File = 6\nEnd\n"
    run = workshop.run(program, "7", files={"options": options}).succeeded()
    assert run["npfile"] == [0] and run["npsol"] == pytest.approx([0, 3])
    assert run.shows_in_order("npfile:", "Lagr Mult", "npsol:")


@linux_only
def test_a_libgfortran_of_the_programs_own_is_pointed_out(workshop, prefix):
    source, modules = EXAMPLES / "fortran" / "e04usf_hs57.f90", prefix / "nag_interface_blocks"
    program = link(workshop, source, f"-I{modules}", prefix / "libnag.a", "-static-libgfortran")
    run = workshop.run(program)
    assert "cannot see this program's Fortran units" in run.stderr
    assert run.status == 0 and "Optimal solution found" in run.stdout


@linux_only
def test_a_static_program_says_why_it_cannot_run(workshop, prefix):
    flags = f"-I{prefix}/include", "-static", prefix / "libnpsol.a", "-lm"
    subprocess.run(["gcc", CONTAINER, *flags], cwd=workshop.folder, capture_output=True, check=True)
    run = workshop.run([workshop.folder / "a.out"])
    assert run.status == 1 and "Link without -static" in run.stderr


@pytest.mark.parametrize("way", ["flags", "archive", "-l"])
def test_blas_lapack_and_the_constants_come_with_nags_library(way, workshop, prefix):
    modules = f"-I{prefix / 'lp64/nag_interface_blocks'}"
    flags = {
        "flags": workshop.flags,
        "archive": [modules, prefix / "lp64/lib/libnag_mkl.a"],
        "-l": [modules, f"-L{prefix / 'lib'}", "-lnag_nag"],
    }
    run = workshop.run(link(workshop, PROGRAMS / "free.f90", *flags[way])).succeeded()
    assert (run["ddot"], run["dgemm"]) == ([4, 2], [5, 4, 4, 5])
    assert run["dsyev"] + run["dgesv"] + run["root"] == pytest.approx([0, 1, 9, 0, 1, 2, 3, 4])
    assert (run["reals"], run["integers"]) == ([0.5, 1, 1, 1], [0] * 6)


def test_a_program_may_have_its_own_version_of_a_routine(workshop, prefix):
    program = link(workshop, PROGRAMS / "own_routines.c", prefix / "libnag.a", *C_LIBRARIES)
    run = workshop.run(program).succeeded()
    assert (run["library's"], run["own"]) == ([2.0**-53, 5], [7])


@linux_only
@pytest.mark.parametrize(
    ("libraries", "norm"), [("-lother -lnag", 6), ("libnpsol.a -lother", 6), ("-lnag -lother", 5)]
)
def test_another_blas_is_used_if_it_comes_first_or_with_npsol(
    libraries, norm, workshop, prefix, tmp_path
):
    (tmp_path / "other.c").write_text("double dnrm2_(void) { return 6; }\n")
    (other,) = workshop.compile(tmp_path / "other.c", "-shared", "-fPIC", flags=["-lm"])
    other.rename(tmp_path / "libother.so")
    words = libraries.replace("libnpsol.a", str(prefix / "libnpsol.a")).split()
    folders = f"-L{prefix}", f"-L{tmp_path}", f"-Wl,-rpath,{tmp_path}"
    program = link(workshop, PROGRAMS / "own_routines.c", *folders, *words)
    assert workshop.run(program).succeeded()["library's"][1] == norm


def test_an_archives_program_outlives_the_library_that_it_was_linked_with(workshop, prefix):
    program = link(workshop, CONTAINER, f"-I{prefix}/include", prefix / "libnpsol.a", *C_LIBRARIES)
    workshop.cached(packages.RUNTIME if ON_WINDOWS else packages.LIBRARY).unlink()
    stale = workshop.run(program)
    workshop.flags_from()
    assert stale.status == 1 and "Run `naglike flags`" in stale.stderr
    assert SOLVED in workshop.run(program).succeeded().stdout


def test_a_routine_that_scipy_has_lost_is_named():
    with pytest.raises(LookupError, match="this SciPy has no dgegs"):
        blas.find_address("dgegs", 0)
