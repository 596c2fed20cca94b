"""The `naglike` command, the examples, and use from an Octave that it did not start."""

import os
import re
import runpy
import shlex
import shutil
import sys
import tempfile
from pathlib import Path
from subprocess import check_output

import pytest
from octave_driver import ENVIRONMENT, naglike, quoted, run
from support.tools import ON_WINDOWS

from naglike import __version__
from naglike.cli import main
from naglike.octave.launch import FUNCTIONS, find_octave, load_path
from naglike.octave.local_functions import is_function_file
from naglike.report.system import how_to_get

EXAMPLES = Path(__file__).parents[2] / "examples"
AWKWARD = 'it\'s "100%d" é'

FUNCTION_FILE = """% A comment.
function different_name(word)
  assert_solved(with_hook(@sibling));
  disp(word);
  clear all
  subfunction();
end
function subfunction()
  exit(4);
end
"""


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--version"], f"naglike {__version__}\n"),
        (["--help"], "octave"),
        (["octave", "-h"], "--path"),
    ],
)
def test_version_and_help(capsys, arguments, expected):
    with pytest.raises(SystemExit) as ending:
        main(arguments)
    assert ending.value.code == 0
    assert expected in capsys.readouterr().out


@pytest.mark.parametrize("command", ["octave", "matlab"])
def test_path_needs_no_octave(capsys, monkeypatch, command):
    monkeypatch.setenv("PATH", "")
    main([command, "--path"])
    assert (Path(capsys.readouterr().out.removesuffix("\n")) / "e04uf.m").is_file()


def test_a_missing_octave_gets_advice(monkeypatch, tmp_path):
    for name in ("PATH", "PROGRAMFILES", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    with pytest.raises(SystemExit, match=re.escape(how_to_get("octave"))):
        main(["octave", "script.m"])


def test_the_latest_octave_that_windows_installed_is_found(monkeypatch, tmp_path):
    for name in ("PATH", "PROGRAMFILES", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    for version in ("9.4.0", "10.1.0"):
        folder = tmp_path / f"GNU Octave/Octave-{version}/mingw64/bin"
        folder.mkdir(parents=True)
        (folder / ("octave-cli" + ".exe" * ON_WINDOWS)).touch(0o755)
    assert Path(find_octave()).parent == folder


def test_the_command_waits_and_keeps_its_arguments_whole():
    words = ["a b\\s.m", 'say "%PATH%" & more', "Łeba"]
    child = "import sys, time; time.sleep(0.5); print(ascii(sys.argv[1:])); sys.exit(3)"
    parent = "import os, sys, naglike.octave.launch as o; o.become(sys.argv[1:], dict(os.environ))"
    result = run([sys.executable, "-c", parent, sys.executable, "-c", child, *words])
    assert (result.returncode, result.stdout) == (3, f"{words!a}\n")


@pytest.mark.parametrize("command", ["octave", "matlab"])
def test_a_piped_path_keeps_letters_that_the_code_page_lacks(command):
    program = (
        "import naglike.cli, naglike.octave.launch as o; o.FUNCTIONS = '\\u0141eba';"
        " naglike.cli.main()"
    )
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "cp1252"}
    printed = check_output([sys.executable, "-c", program, command, "--path"], env=environment)
    assert printed == "Łeba\n".encode()


def test_a_script_with_functions_needs_no_link(monkeypatch, tmp_path):
    """Windows lets only administrators make them."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "s.m").write_text("f();\nfunction f()\nend\n")
    stage = Path(load_path(tmp_path / "s.m").split(os.pathsep)[0])
    assert (stage / "scripts/0/functions/f/s.m").is_file()
    assert not any(path.is_symlink() for path in stage.rglob("*"))


def test_a_missing_script_is_named(needs_octave, tmp_path):
    with pytest.raises(SystemExit, match=r"no file .*absent\.m"):
        main(["octave", str(tmp_path / "absent.m")])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\ufeff\r\n  % é\r\n# b\r\nfunction[a] = f\r\n", True),
        ("%{\nx = 1\n%{\n%}\ny = 2\n%}\nfunction f", True),
        ("%{\nfunction f\n%}\nx = 1", False),
        ("1;\nfunction f\nend", False),
        ("function_value = 1", False),
        ("", False),
    ],
)
def test_function_files_are_told_from_scripts(tmp_path, text, expected):
    (tmp_path / "f.m").write_bytes(text.encode())
    assert is_function_file(tmp_path / "f.m") is expected


def test_a_script_gets_its_arguments_and_gives_its_status(needs_octave, tmp_path):
    folder = tmp_path / AWKWARD
    folder.mkdir()
    (folder / "numpy.py").write_text("raise ImportError('the current folder was searched')")
    (folder / f"{AWKWARD}.m").write_text("assert_solved(); printf('%s\\n', argv(){:}); exit(3);")
    arguments = [AWKWARD, "--path", "--version", "-h"]
    environment = {**ENVIRONMENT, "TMPDIR": str(folder), "PYTHONSAFEPATH": ""}
    command = [sys.executable, "-P", "-m", "naglike", "octave", f"{AWKWARD}.m", *arguments]
    result = run(command, folder, environment)
    assert (result.returncode, result.stdout.splitlines(), result.stderr) == (3, arguments, "")


@pytest.mark.parametrize("name", ["valid.m", f"1 - {AWKWARD}.m"])
def test_a_function_file_runs_whatever_its_name(needs_octave, tmp_path, name):
    folder = tmp_path / AWKWARD
    folder.mkdir()
    (folder / name).write_text(FUNCTION_FILE)
    (folder / "sibling.m").write_text("function sibling(~)\nend\n")
    (tmp_path / "valid.m").write_text("error('this is the wrong file')")
    environment = {**ENVIRONMENT, "TMPDIR": str(tmp_path)}
    result = naglike("octave", folder / name, AWKWARD, folder=tmp_path, environment=environment)
    assert (result.returncode, result.stdout, result.stderr) == (4, AWKWARD + "\n", "")
    assert {path.name for path in tmp_path.iterdir()} == {AWKWARD, "valid.m"}


def test_an_uncaught_error_gives_status_1(needs_octave, tmp_path):
    (tmp_path / "fails.m").write_text("function fails\ndisp('first');\ne04wb('e04zz');\n")
    result = naglike("octave", "fails.m", "unused", folder=tmp_path)
    assert (result.returncode, result.stdout) == (1, "first\n")
    assert result.stderr.startswith("error: e04wb: ")


@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("e04uf_hs71", "17.01402"),
        ("e04uc_hexagon", "-1.34996"),
        ("e04us_hs57", "0.01422983"),
        ("e04wd_hs71", "17.01402"),
    ],
)
def test_examples_print_what_their_python_twins_do(octave, capsys, name, published):
    runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
    output = octave.run(f"cd({quoted(EXAMPLES / 'octave')}); {name}")
    assert output == capsys.readouterr().out
    assert f"objective {published}\n" in output


def plain_octave(folder, tmp_path, **variables):
    """Add the folder to the path of an Octave whose PATH has no Python on it."""
    script = tmp_path / "plain.m"
    script.write_text("addpath(argv(){1}); assert_solved(); disp('solved');")
    environment = {**ENVIRONMENT, "PATH": str(tmp_path), "NAGLIKE_PYTHON": "", **variables}
    return run([find_octave(), "--no-history", script, folder], tmp_path, environment)


@pytest.mark.parametrize(
    ("packages", "python"),
    [
        ("lib/python3.99/site-packages", "bin/python3.99"),
        ("lib/python3.99t/site-packages", "bin/python3.99"),
        (".", ".venv/bin/python3"),
        ("Lib/site-packages", "Scripts/python.exe"),
    ],
    ids=["installed", "free-threaded", "checkout", "as on Windows"],
)
def test_addpath_finds_the_python_that_the_folder_belongs_to(
    needs_octave, tmp_path, packages, python
):
    prefix = tmp_path / AWKWARD
    folder = shutil.copytree(FUNCTIONS, prefix / packages / "naglike/octave/m")
    (prefix / python).parent.mkdir(parents=True)
    (prefix / python).write_text(
        f'#!/bin/sh\necho noise\nexec {shlex.quote(sys.executable)} "$@"\n'
    )
    (prefix / python).chmod(0o755)
    result = plain_octave(folder, tmp_path)
    assert (result.stdout, result.stderr) == ("solved\n", "")


def test_a_missing_python_gets_advice(transport, tmp_path):
    variables = {"NAGLIKE_PYTHON": str(tmp_path / "absent"), "NAGLIKE_TRANSPORT": transport}
    result = plain_octave(FUNCTIONS, tmp_path, **variables)
    assert result.returncode == 1
    assert "Set the environment variable NAGLIKE_PYTHON" in result.stderr


def test_an_unknown_transport_is_named(needs_octave, tmp_path):
    result = plain_octave(FUNCTIONS, tmp_path, NAGLIKE_TRANSPORT="pigeon")
    assert 'NAGLIKE_TRANSPORT is "pigeon", but must be java' in result.stderr
