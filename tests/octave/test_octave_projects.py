"""Whole MATLAB projects under `naglike octave`: local functions, several files, odd folders."""

import re
import runpy
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np
import pytest
from octave_driver import COMMAND, ENVIRONMENT, PATIENCE, naglike
from scipy.optimize import minimize

from naglike.octave.local_functions import local_functions

ROOT = Path(__file__).parents[2]

MAIN = """% caf\xe9
clear all
shared = 5;
first = count(); clear nothing; disp([twice(1), first, count()]);
part
disp([twice(1), count(), from_part]);
run(fullfile(fileparts(mfilename('fullpath')), 'deeper', 'part.m'));
addpath(genpath(fileparts(mfilename('fullpath'))));
disp([twice(1), from_part, helper()]);
disp(where());
disp(argv(){1});
fail();

function y = twice(x)
  y = 2 * x;
end
function n = count()
  persistent calls
  calls(end + 1) = 1;
  n = numel(calls) + evalin('base', 'shared') - 5;
end
function name = where()
  name = mfilename('fullpath');
end
function fail()
  error('my:own', 'it failed');
end
"""
PART = "from_part = twice(1);\nfunction y = twice(x)\n  y = {};\nend\n"


@pytest.mark.parametrize("name", ["project", "it's 12:30 100%d"])
def test_scripts_with_their_functions_at_the_end(needs_octave, tmp_path, name):
    folder, scratch = tmp_path / name, tmp_path / "scratch"
    (folder / "deeper").mkdir(parents=True)
    scratch.mkdir()
    files = {
        folder / "my script.m": MAIN.replace("\n", "\r\n"),
        folder / "part.m": PART.format(7),
        folder / "deeper/part.m": PART.format(8),
        folder / "deeper/helper.m": "function y = helper()\n  y = 9;\nend\n",
        tmp_path / "twice.m": "function y = twice(x)\n  error('this is the wrong one');\nend\n",
    }
    for file, text in files.items():
        file.write_bytes(text.encode("cp1252"))
    environment = {**ENVIRONMENT, "TMPDIR": str(scratch)}
    script = folder / "my script.m"
    result = naglike("octave", script, "word", folder=tmp_path, environment=environment)
    *numbers, where, argument = result.stdout.splitlines()
    assert [line.split() for line in numbers] == [list("212"), list("237"), list("289")]
    assert (where, argument, result.returncode) == (str(folder / "my script"), "word", 1)
    assert re.search(r"it failed\n.*\n +fail at line 26 .*\n.*my script.* line 12 ", result.stderr)
    assert all(file.exists() for file in files)
    assert not list(scratch.iterdir())


def test_a_function_calls_such_a_script_from_the_current_folder(needs_octave, tmp_path):
    (tmp_path / "main.m").write_text("function main\n  part\n  disp(from_part);\nend\n")
    (tmp_path / "part.m").write_text(PART.format(7))
    result = naglike("octave", "main.m", folder=tmp_path)
    assert (result.stdout, result.stderr) == ("7\n", "")


def test_a_parse_error_names_the_file_itself(needs_octave, tmp_path):
    (tmp_path / "s.m").write_text("f();\nfunction f()\n  x = = 1;\nend\n")
    result = naglike("octave", "s.m", folder=tmp_path)
    assert result.stderr.count("parse error") == 1
    assert f"line 3 of file {tmp_path / 's.m'}" in result.stderr


@pytest.mark.parametrize("text", ["{}", "function main\n{}\nend"], ids=["script", "function"])
def test_a_folder_with_a_colon(needs_octave, tmp_path, text):
    folder = tmp_path / "a:b"
    folder.mkdir()
    (folder / "main.m").write_text(text.format("assert_solved(with_hook(@sibling)); disp(1);"))
    (folder / "sibling.m").write_text("function sibling(~)\nend\n")
    result = naglike("octave", folder / "main.m", environment=ENVIRONMENT | {"TMPDIR": str(folder)})
    assert (result.stdout, result.stderr) == ("1\n", "")


@pytest.mark.parametrize(
    "body",
    [
        "y = x(end)' + s.end + x'; % end",
        "y = 'it''s the end'; z = \"end \\\" if\"; w = [x ' end'; x.' 'if'];",
        "if x, for k = 1:2, y = k; end end",
        "%{\nend\n%{\n%}\nend\n%}",
        "disp end, format long; hold on",
        "y = 1 + ... end\n 2;",
        "y = {1\n x{end}};",
        "arguments\n x double\n end\n arguments = 1;",
        "try, do, x--; until x < 0, catch failure, end_try_catch",
        "switch x\n case 'end'\n otherwise\n endswitch",
    ],
)
@pytest.mark.parametrize("head", ["f", "y = f(x)", "[y, ...\n z] = f (x)", "[] = f()"])
def test_where_a_function_ends(tmp_path, head, body):
    function = f"function {head}\n{body}\nend"
    (tmp_path / "s.m").write_bytes(f"a = 1;\n{function}\nb = 2; function g, end % done\n".encode())
    functions = local_functions(tmp_path / "s.m")
    assert list(functions) == ["f", "g"]
    assert functions["f"].decode() == f"      \n{function}\n"


@pytest.mark.parametrize(
    "text", ["1;\nfunction f\nend\nf();", "function f\nend\nfunction g\nend", "1;\nfunction f\n"]
)
def test_other_files_are_left_to_octave(tmp_path, text):
    (tmp_path / "s.m").write_text(text)
    assert local_functions(tmp_path / "s.m") == {}


def test_the_porting_guides_script_runs(needs_octave, tmp_path):
    guide = (ROOT / "docs" / "porting.md").read_text(encoding="utf-8")
    script = re.search(r"```matlab\n(.*?)```", guide, re.DOTALL)[1]
    before, function, after = re.split(r"(?ms)^(function.*?^end\n)", script)
    (tmp_path / "guide.m").write_text(f"{before}{after}disp(x)\n{function}")
    result = naglike("octave", tmp_path / "guide.m")
    assert list(map(float, result.stdout.split())) == pytest.approx([1.5, 0.5])


def strain_by_trigonometry(lengths):
    upper, lower = lengths
    hand = 1.2 + 0.5j + 0.3 * np.exp(2j * np.pi * np.arange(100) / 100)
    elbow = np.arccos((abs(hand) ** 2 - upper**2 - lower**2) / (2 * upper * lower))
    shoulder = np.angle(hand / (upper + lower * np.exp(1j * elbow)))
    return np.mean((shoulder + 0.2) ** 2 + (elbow - 1.5) ** 2)


def test_the_example_project_matches_its_twin_over_both_transports(needs_java, capsys):
    command = [*COMMAND, "octave", ROOT / "examples/octave/robot_arm/design_arm.m"]
    options = {"stdout": PIPE, "stderr": PIPE, "text": True}
    with (
        Popen(command, env=ENVIRONMENT | {"NAGLIKE_TRANSPORT": "pipes"}, **options) as pipes,
        Popen(command, env=ENVIRONMENT | {"NAGLIKE_TRANSPORT": "java"}, **options) as java,
    ):
        runpy.run_path(str(ROOT / "examples/design_arm.py"))
        outputs = [octave.communicate(timeout=5 * PATIENCE) for octave in (pipes, java)]
    twin = capsys.readouterr().out
    assert outputs == [(twin, "")] * 2
    best = minimize(strain_by_trigonometry, [1.1, 0.8], method="Nelder-Mead", tol=1e-9)
    assert f"ifail 0, links {best.x[0]:.3f} {best.x[1]:.3f}, strain {best.fun:.5f}" in twin
    assert int(twin.splitlines()[-1].split()[0]) > 1000
