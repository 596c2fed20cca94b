"""`naglike flags`: its table, its cache and its remedies."""

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig

import pytest
from native_driver import EXAMPLES, Workshop
from support.tools import ON_WINDOWS, posix_only

from naglike import cli, fortran
from naglike.native import build, packages, plain, runtime, toolchain
from naglike.report.system import how_to_get

CONTAINER = EXAMPLES / "c" / "npsol_container.c"
DIGEST = runtime.interface_digest().encode()
KEEP = ["-Wl,--no-as-needed"] if sys.platform == "linux" else []
SOLVED = " objective 98.432498"


def test_the_header_declares_and_the_library_exports_every_routine(workshop, tmp_path):
    addresses = ", ".join(f"(void (*)(void)){name}_" for name in fortran.__all__)
    source = tmp_path / "all.c"
    source.write_text(
        f"#include <naglike.h>\nvoid (*all[])(void) = {{{addresses}}};\n"
        "int main(void) { return x02ajf_() != 0x1p-53; }\n"
    )
    program = workshop.compile(source, "-std=c99", "-pedantic", "-Wall", flags_last=True)
    workshop.run(program).succeeded()


def test_a_second_call_prints_the_same_flags_and_builds_nothing(workshop):
    files = [workshop.cached(name) for name in (packages.LIBRARY, packages.RUNTIME)]
    built = [file.stat().st_mtime_ns for file in files]
    assert workshop.naglike("flags").stdout == " ".join(workshop.flags) + "\n"
    assert [file.stat().st_mtime_ns for file in files] == built


@pytest.fixture
def cache(workshop, tmp_path, monkeypatch):
    monkeypatch.setenv("NAGLIKE_CACHE", str(tmp_path / "cache"))


def test_a_change_of_naglike_changes_the_fingerprint(cache, monkeypatch, tmp_path):
    def fingerprint():
        return build.fingerprint(toolchain.find_toolchain())

    seen = [fingerprint()]
    monkeypatch.setattr(build, "__version__", "99")
    seen.append(fingerprint())
    for folder in "native", "catalogue":
        shutil.copytree(build.HERE.parent / folder, tmp_path / folder)
    monkeypatch.setattr(build, "HERE", tmp_path / "native")
    for file in "native/c/stub.c", "catalogue/roots.py":
        (tmp_path / file).write_text("")
        seen.append(fingerprint())
    assert len(set(seen)) == 4


@pytest.fixture(scope="module")
def awkward(workshop, tmp_path_factory):
    """A cache of its own, with a name that the flags cannot carry, and a program linked to it."""
    with Workshop(tmp_path_factory.mktemp("awkward"), cache="Łeba's cache, [1]") as shop:
        shop.program = shop.compile(CONTAINER)
        yield shop


def test_a_cache_with_a_blank_serves_and_its_programs_outlive_the_copy(awkward):
    shutil.rmtree(os.fsdecode(awkward.cached(plain.RECORD).read_bytes()))
    assert SOLVED in awkward.run(awkward.program).succeeded().stdout
    again = awkward.compile(CONTAINER, flags=awkward.flags_from())
    assert SOLVED in awkward.run(again).succeeded().stdout


@pytest.mark.parametrize(
    ("suffix", "damage", "message"),
    [
        ("", lambda data: data.replace(DIGEST, DIGEST[::-1]), "naglike has changed"),
        ("", lambda data: b"", "naglike cannot load"),
        (".settings", lambda data: b"", "settings are damaged"),
        (".settings", lambda data: data.replace(b"\0", b"\0gone", 1), "naglike cannot start in"),
        (".settings", lambda data: data.replace(b"!= (3,", b"!= (2,"), "another version of Python"),
    ],
    ids=["another release", "no runtime", "no settings", "no Python", "another Python"],
)
def test_a_stale_cache_says_so_and_is_mended_with_no_new_link(awkward, suffix, damage, message):
    file = awkward.cached(packages.RUNTIME + suffix)
    file.write_bytes(damage(file.read_bytes()))
    stale = awkward.run(awkward.program)
    assert stale.status == 1 and "Traceback" not in stale.stderr
    assert message in stale.stderr and "Run `naglike flags`" in stale.stderr
    awkward.flags_from()
    assert SOLVED in awkward.run(awkward.program).succeeded().stdout


def test_python_ignores_the_programs_environment(awkward, tmp_path):
    (tmp_path / "numpy.py").write_text("raise ImportError('this one was found')")
    shutil.copy(tmp_path / "numpy.py", awkward.program[0].with_name("ctypes.py"))
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONHOME": str(tmp_path)}
    assert SOLVED in subprocess.check_output(
        awkward.program, cwd=tmp_path, env=environment, text=True
    )


def test_c_needs_no_gfortran(cache, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(toolchain, "find_fortran", lambda: None)
    with Workshop(tmp_path) as shop:
        cli.main(["flags"])
        flags, note = capsys.readouterr()
        assert "install gfortran" in note
        shop.flags = flags.split()
        program = shop.compile(CONTAINER)
    assert b"gfortran" not in shop.cached(packages.LIBRARY).read_bytes().replace(
        bytes(tmp_path), b""
    )
    run = shop.run(program).succeeded()
    assert run.shows_in_order("Exit NPSOL - Optimal", "points")
    assert (run.folder / "stdout").read_bytes() == run.stdout.replace("\n", os.linesep).encode()


@pytest.mark.skipif(not ON_WINDOWS, reason="elsewhere a static program cannot load Python")
def test_a_c_program_links_statically(workshop):
    assert SOLVED in workshop.run(workshop.compile(CONTAINER, "-static")).succeeded().stdout


def test_the_environment_alone_lets_a_build_name_nags_library(with_gfortran):
    """Here no shell reads it, so that Windows is tested too."""
    exports = [
        shlex.split(line)[1] for line in with_gfortran.printed_by_flags("--env").splitlines()
    ]
    environment = os.environ | dict(word.partition("${")[0].split("=", 1) for word in exports)
    source = EXAMPLES / "fortran" / "e04usf_hs57.f90"
    module = [f"-I{environment['CPATH']}"] if ON_WINDOWS else []  # as docs/linking.md says
    flags = [*KEEP, *module, "-lnag_nag"]
    program = with_gfortran.compile(source, flags=flags, environment=environment)
    assert "Optimal solution found" in with_gfortran.run(program).succeeded().stdout


@pytest.mark.skipif(sys.platform != "linux", reason="earlier releases ran only on Linux")
def test_a_program_linked_by_an_earlier_release_finds_the_library(workshop, tmp_path):
    """It holds the library's bare name, and this folder."""
    installation = ascii((sys.prefix, build.HERE, bool(shutil.which("gfortran"))))
    folder = workshop.folder / "cache" / hashlib.sha256(installation.encode()).hexdigest()[:16]
    assert workshop.cached("libnaglike.so").parent == folder
    (tmp_path / "old.c").write_text("void npoptn_(void) {}\nvoid npsol_(void) {}\n")
    old = "gcc -shared -fPIC old.c -Wl,-soname,libnaglike.so -o libnaglike.so"
    subprocess.run(old.split(), cwd=tmp_path, check=True)
    flags = [f"-L{tmp_path}", f"-Wl,-rpath,{folder}", *workshop.flags]
    assert SOLVED in workshop.run(workshop.compile(CONTAINER, flags=flags)).stdout


def refusal(capsys, *options):
    with pytest.raises(SystemExit) as stopped:
        cli.main(["flags", *options])
    assert capsys.readouterr().out == ""
    return stopped.value.code


def test_no_compiler(cache, monkeypatch, capsys):
    monkeypatch.setenv("PATH", os.devnull)
    monkeypatch.delenv("CC", raising=False)
    assert f"there is no C compiler. {how_to_get('gcc')}" in refusal(capsys)
    monkeypatch.setenv("CC", "absent-cc")
    assert "CC names absent-cc" in refusal(capsys)


def test_csharp_has_no_64_bit_integers(capsys):
    assert "--ilp64 does not go with --csharp" in refusal(capsys, "--csharp", "--ilp64")


def test_a_checkout_whose_runtime_is_out_of_date(cache, monkeypatch, capsys):
    monkeypatch.setattr(runtime, "interface_digest", lambda: "that of a later commit")
    assert "pip install -e ." in refusal(capsys, "--csharp")


@posix_only("a Python that can lack its library")
def test_no_shared_libpython_gets_the_remedy_for_that_python(cache, monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(sysconfig.get_config_vars(), "LDVERSION", "3.99")
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    assert "--enable-shared" in refusal(capsys)
    (tmp_path / "conda-meta").mkdir()
    assert f"conda install -p {tmp_path} -c conda-forge libpython=3." in refusal(capsys)
    monkeypatch.setattr(sys, "base_prefix", "/usr")
    assert "apt install libpython3-dev" in refusal(capsys)


def test_the_microsoft_stores_python_is_named_as_the_cause(cache, monkeypatch, capsys):
    home = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13_3.13.752.0_x64__q"
    monkeypatch.setattr(sys, "base_prefix", home)
    assert "from the Microsoft Store" in refusal(capsys, "--csharp")


@pytest.mark.parametrize(("is_free_threaded", "ending"), [(0, ".dll"), (1, "t.dll")])
def test_a_free_threaded_python_has_its_own_dll(is_free_threaded, ending, monkeypatch):
    monkeypatch.setitem(sysconfig.get_config_vars(), "Py_GIL_DISABLED", is_free_threaded)
    assert runtime.windows_dll() == f"python3{sys.version_info.minor}{ending}"


def test_a_compiler_that_fails_is_quoted(cache, monkeypatch, capsys):
    monkeypatch.setenv("CC", "gcc -include absent.h")
    assert "absent.h: No such file" in refusal(capsys)


@pytest.mark.parametrize("name", ["a\nb", "a:b", "file/cache"])
def test_a_cache_that_cannot_serve(name, cache, monkeypatch, capsys, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NAGLIKE_CACHE", str(tmp_path / name))
    assert "Set NAGLIKE_CACHE" in refusal(capsys)
