"""`naglike flags`: its table, its cache and its remedies."""

import hashlib
import inspect
import os
import shutil
import subprocess
import sys
import sysconfig

import pytest
from native_driver import EXAMPLES, Workshop

from naglike import cli, fortran
from naglike.native import build, packages, sources, toolchain
from naglike.native.signatures import CONSTANTS, ROUTINES

CONTAINER = EXAMPLES / "c" / "npsol_container.c"


def test_the_table_has_every_routine_with_its_arguments():
    table = {name: s.names for name, s in ROUTINES.items()} | {name: [] for name in CONSTANTS}
    assert table == {
        name: list(inspect.signature(getattr(fortran, name)).parameters) for name in fortran.__all__
    }


def test_the_header_declares_and_the_library_exports_every_routine(workshop, tmp_path):
    addresses = ", ".join(f"(void (*)(void)){name}_" for name in fortran.__all__)
    source = tmp_path / "all.c"
    source.write_text(
        f"#include <naglike.h>\nvoid (*all[])(void) = {{{addresses}}};\n"
        "int main(void) { return x02ajf_() != 0x1p-53; }\n"
    )
    workshop.run(workshop.compile(source, "-std=c99", "-pedantic", "-Wall")).succeeded()


def test_a_second_call_prints_the_same_flags_and_builds_nothing(workshop):
    built = workshop.library.stat().st_mtime_ns
    again = workshop.naglike("flags")
    assert again.stdout == " ".join(workshop.flags) + "\n"
    assert workshop.library.stat().st_mtime_ns == built


@pytest.fixture
def cache(workshop, tmp_path, monkeypatch):
    monkeypatch.setenv("NAGLIKE_CACHE", str(tmp_path / "cache"))


def test_a_change_of_python_or_of_naglike_changes_the_fingerprint(cache, monkeypatch, tmp_path):
    def fingerprint():
        return build.fingerprint(toolchain.find_toolchain())

    seen = [fingerprint()]
    edited = shutil.copytree(build.HERE, tmp_path / "native")
    (edited / "runtime.c").write_text("")
    for change in (sys, "version", "3.99"), (build, "__version__", "99"), (build, "HERE", edited):
        monkeypatch.setattr(*change)
        seen.append(fingerprint())
    assert len(set(seen)) == 4


def test_a_stale_library_says_so_and_is_rebuilt_in_place_even_with_no_gfortran(
    cache, monkeypatch, tmp_path
):
    tools = tmp_path / "bin"
    tools.mkdir()
    for name in ("gcc", "as", "ld"):
        (tools / name).symlink_to(shutil.which(name))
    for name, value in (("PATH", str(tools)), ("CC", ""), ("FC", "")):
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(sources, "interface_digest", lambda: "that of another release")
    folder, shop = build.library_folder(), Workshop(tmp_path)
    shop.flags = packages.compiler_flags(folder).split()
    program = shop.compile(CONTAINER)

    stale = shop.run(program)
    assert stale.status == 1 and "Traceback" not in stale.stderr
    assert "naglike has changed" in stale.stderr and "Run `naglike flags`" in stale.stderr

    rebuilt = shop.naglike("flags")
    assert rebuilt.stdout.split() == shop.flags and "install gfortran" in rebuilt.stderr
    assert b"libgfortran" not in shop.library.read_bytes()
    assert shop.run(program).succeeded().shows_in_order("Exit NPSOL - Optimal", "points")


def test_a_program_linked_by_an_earlier_release_finds_the_library(workshop, tmp_path):
    """It holds the library's bare name, and this folder."""
    installation = ascii((sys.prefix, build.HERE, bool(shutil.which("gfortran"))))
    folder = workshop.folder / "cache" / hashlib.sha256(installation.encode()).hexdigest()[:16]
    assert workshop.library.parent == folder
    (tmp_path / "old.c").write_text("void npoptn_(void) {}\nvoid npsol_(void) {}\n")
    old = "gcc -shared -fPIC old.c -Wl,-soname,libnaglike.so -o libnaglike.so"
    subprocess.run(old.split(), cwd=tmp_path, check=True)
    flags = [f"-L{tmp_path}", *workshop.flags]
    assert " objective 98.432498" in workshop.run(workshop.compile(CONTAINER, flags=flags)).stdout


def refusal(capsys, *options):
    with pytest.raises(SystemExit) as stopped:
        cli.main(["flags", *options])
    assert capsys.readouterr().out == ""
    return stopped.value.code


def test_no_compiler(cache, monkeypatch, capsys):
    monkeypatch.setenv("PATH", os.devnull)
    monkeypatch.delenv("CC", raising=False)
    assert "apt install gcc" in refusal(capsys)
    monkeypatch.setenv("CC", "absent-cc")
    assert "CC names absent-cc" in refusal(capsys)


def test_csharp_has_no_64_bit_integers(capsys):
    assert "--ilp64 does not go with --csharp" in refusal(capsys, "--csharp", "--ilp64")


def test_no_cffi(cache, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "cffi", None)
    assert "-m pip install cffi" in refusal(capsys)


def test_no_shared_libpython_gets_the_remedy_for_that_python(cache, monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(sysconfig.get_config_vars(), "LDVERSION", "3.99")
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    assert "--enable-shared" in refusal(capsys)
    (tmp_path / "conda-meta").mkdir()
    assert f"conda install -p {tmp_path} -c conda-forge libpython=3." in refusal(capsys)
    monkeypatch.setattr(sys, "base_prefix", "/usr")
    assert "apt install libpython3-dev" in refusal(capsys)


def test_no_headers(cache, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(sysconfig, "get_path", lambda name: str(tmp_path))
    assert "python3-dev" in refusal(capsys)


def test_a_compiler_that_fails_is_quoted(cache, monkeypatch, capsys):
    monkeypatch.setenv("CC", "gcc -include absent.h")
    assert "absent.h: No such file" in refusal(capsys)


@pytest.mark.parametrize("name", ["two words", "a,b", "a:b", "file/cache"])
def test_a_cache_that_cannot_serve(name, cache, monkeypatch, capsys, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NAGLIKE_CACHE", str(tmp_path / name))
    assert "Set NAGLIKE_CACHE" in refusal(capsys)
