"""Other people's builds, after `eval "$(naglike flags --env)"`."""

import shlex
import shutil
import subprocess
import sys

import pytest
from native_driver import EXAMPLES, PROGRAMS, PROJECTS, Workshop
from support.tools import posix_only, require

from naglike.native import packages

pytestmark = posix_only("a POSIX shell")

SOURCES = (
    EXAMPLES / "c" / "npsol_container.c",
    EXAMPLES / "fortran" / "e04usf_hs57.f90",
    PROGRAMS / "own_routines.c",
)
FIT_SOLVED, CONTAINER_SOLVED = " Exit E04USF - Optimal solution found.", " objective 98.432498"


@pytest.fixture(scope="module")
def shop(with_gfortran, tmp_path_factory):
    """Its cache has a name that only careful quoting can carry."""
    with Workshop(tmp_path_factory.mktemp("projects"), cache='Łu\'s "old" #1 & (`co`)') as shop:
        shop.exports = shop.printed_by_flags("--env")
        yield shop


@pytest.fixture
def build(shop, tmp_path):
    def run(project, commands):
        if project:
            shutil.copytree(PROJECTS / project, tmp_path, dirs_exist_ok=True)
        for source in SOURCES:
            shutil.copy(source, tmp_path)
        command = ["sh", "-euc", f'eval "$1"; {commands}', "sh", shop.exports]
        done = subprocess.run(
            command, cwd=tmp_path, env=shop.environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_a_makefile_links_under_each_name(shop, build, tmp_path):
    require("make")
    names = "npsol", "npsol_f77", "nag", "nag_nag", "nag_mkl"
    build("make", "; ".join(f"make NAME={name}; mv fit {name}" for name in names))
    assert len({(tmp_path / name).read_bytes() for name in names}) == 1
    assert FIT_SOLVED in shop.run([tmp_path / "nag_nag"]).succeeded().stdout


def test_a_makefile_needs_only_its_variable(shop, build, tmp_path):
    require("make")
    prefix = f"{shlex.quote(sys.executable)} -m naglike flags --prefix"
    build("make", f'unset CPATH LIBRARY_PATH; make -f installed.mk NAGDIR="$({prefix})"')
    assert FIT_SOLVED in shop.run([tmp_path / "fit"]).succeeded().stdout


def test_gfortrans_own_modules_are_still_found(build):
    program = "use omp_lib; use ieee_arithmetic; use nag_library; print *, nag_wp; end"
    assert build("", f"echo '{program}' >a.f90; gfortran a.f90; ./a.out").split() == ["8"]


def test_cmake(shop, build, tmp_path):
    require("cmake", "make")
    build("cmake", "cmake -B build; cmake --build build")
    assert FIT_SOLVED in shop.run([tmp_path / "build" / "fit"]).succeeded().stdout
    for name in ("container", "unchanged", "archived"):
        assert CONTAINER_SOLVED in shop.run([tmp_path / "build" / name]).succeeded().stdout
    for name in ("nags_blas", "packaged_blas"):
        assert shop.run([tmp_path / "build" / name]).succeeded()["library's"][1] == 5


def test_pkg_config(shop, build, tmp_path):
    require("pkg-config")
    link = "pkg-config --cflags --libs naglike | xargs gcc npsol_container.c -o container"
    build("", f"unset CPATH LIBRARY_PATH; {link}")
    assert CONTAINER_SOLVED in shop.run([tmp_path / "container"]).succeeded().stdout


def test_a_setuptools_extension_whose_callbacks_are_python(shop, build, tmp_path):
    build("setuptools", f"{shlex.quote(sys.executable)} setup.py build_ext --inplace")
    run = shop.run([sys.executable, tmp_path / "use.py"]).succeeded()
    assert run["least"] + run["nested"] == pytest.approx([0, 3, 0, 3], abs=1e-5)
    assert run["threads"] == pytest.approx([0, 1, 2, 3], abs=1e-5)
    assert run.words("raised") == run.words("later") == ["ZeroDivisionError"]


def test_the_paths_keep_what_they_held_and_a_second_call_changes_nothing(shop, build):
    again = f"{shlex.quote(sys.executable)} -m naglike flags --env"
    (library,) = shop.folder.glob(f"*/*/{packages.LIBRARY}")
    built = library.stat().st_mtime_ns
    path = build("", f'CPATH="a b"; eval "$({again})"; printenv CPATH')
    assert (path, library.stat().st_mtime_ns) == (f"{library.parent}:a b\n", built)
