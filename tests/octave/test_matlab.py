"""What can be checked of MATLAB's route without MATLAB."""

import re
import shutil
import struct
import sys
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np
import pytest
from octave_driver import ENVIRONMENT, naglike, run

from naglike.octave.launch import FUNCTIONS, find_octave
from naglike.octave.streams import ARRAY_HEADER, READY, STREAM_HEADER
from naglike.octave.wire import TEXT

EXAMPLES = Path(__file__).parents[2] / "examples" / "octave"
MISTAKEN_FOR_COMMANDS = re.compile(
    r"^ *(end\w+|unwind_protect\w*|do|until|printf|puts)\b|[-+*/]= ", re.MULTILINE
)
"""Octave's own statements, which MISS_HIT would let pass as calls."""

NOISY_LIBRARY = """
import os, sys, naglike.octave.wire
print("as it starts")
def noisy_decode(*arguments, decode=naglike.octave.wire.decode):
    os.write(1, b"from C\\n")
    print("from Python", file=sys.__stderr__, flush=True)
    assert not os.read(0, 8)
    return decode(*arguments)
naglike.octave.wire.decode = noisy_decode
"""
WITHOUT_POSIX = """
import os, runpy, signal, naglike
for name in "mkfifo getppid fork SIGHUP SIGKILL pthread_sigmask".split():
    vars(os).pop(name, None), vars(signal).pop(name, None)
runpy.run_module("naglike.octave", run_name="__main__")
"""


def lint(*folders):
    program = "from miss_hit.mh_lint import main; main()"
    return run([sys.executable, "-c", program, "--single", "--matlab", "2017b", *folders])


def test_every_file_that_matlab_would_load_is_valid_matlab():
    files = [*FUNCTIONS.rglob("*.m"), *EXAMPLES.rglob("*.m")]
    result = lint(FUNCTIONS, EXAMPLES)
    assert f" {len(files)} file(s) analysed, everything seems fine" in result.stdout
    assert [file.name for file in files if MISTAKEN_FOR_COMMANDS.search(file.read_text())] == []


def test_that_check_refuses_octaves_own_syntax(tmp_path):
    (tmp_path / "f.m").write_text("function f()\n  persistent x = 1;\nend\n")
    assert lint(tmp_path).returncode == 1


def test_what_a_library_prints_is_shown_and_harms_nothing(needs_java, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(NOISY_LIBRARY)
    (tmp_path / "s.m").write_text(f"setenv('PYTHONPATH', '{tmp_path}'); assert_solved(); disp(1);")
    result = naglike(
        "octave", tmp_path / "s.m", environment=ENVIRONMENT | {"NAGLIKE_TRANSPORT": "java"}
    )
    assert result.stdout == "1\n"
    assert result.stderr.startswith("from C\nfrom Python\n" * 2)


def codes(text):
    return np.frombuffer(text.encode("utf-16-le"), "<u2").tolist()


def answer_to_e04wb(program, name, folder, environment=None):
    """What the Python end, started by this program, says to MATLAB's e04wb(name)."""
    header = [1, TEXT, 1, len(codes(name)), *codes(f"e04wb {folder}")]
    words = [0, len(header), *header, *codes(name)]
    command = [sys.executable, "-c", program, "streams", "matlab"]
    with Popen(command, stdin=PIPE, stdout=PIPE, env=environment) as python:
        answer, _ = python.communicate(np.array([len(words), *words], float).tobytes(), 60)
    assert python.returncode == 0
    assert READY + STREAM_HEADER + ARRAY_HEADER in answer
    return answer


def in_java(text):
    return struct.pack(f">{len(codes(text))}d", *codes(text))


def test_the_python_end_speaks_utf_16_and_needs_nothing_of_posix(tmp_path):
    name = "é€𝑥"  # noqa: RUF001
    answer = answer_to_e04wb(WITHOUT_POSIX, name, tmp_path)
    assert answer.startswith(READY) and in_java(name) in answer


def test_stray_output_keeps_its_letters_whatever_the_code_page(tmp_path):
    program = NOISY_LIBRARY.replace("from Python", "\\u0141eba") + WITHOUT_POSIX
    program = program.replace('b"from C\\n"', "'B\\xfcro\\r\\n'.encode(locale.getencoding())")
    environment = ENVIRONMENT | {"PYTHONIOENCODING": "cp1252", "LC_ALL": "C.UTF-8"}
    answer = answer_to_e04wb(f"import locale{program}", "e04uc", tmp_path, environment)
    assert in_java("Büro\nŁeba\n") in answer


def test_a_full_java_heap_is_not_blamed_on_python(needs_java, tmp_path):
    huge = READY + STREAM_HEADER + ARRAY_HEADER + struct.pack(">i", 2**28)
    (tmp_path / "answer").write_bytes(huge)
    (tmp_path / "python").write_text("#!/bin/sh\ncat answer\nexec cat >/dev/null\n")
    (tmp_path / "python").chmod(0o755)
    (tmp_path / "s.m").write_text("""
        python = getenv('NAGLIKE_PYTHON');
        setenv('NAGLIKE_PYTHON', [pwd '/python']);
        failure = raised(@() e04wb('e04uc'));
        disp(failure.identifier); disp(failure.message);
        setenv('NAGLIKE_PYTHON', python);
        assert_solved();
    """)
    environment = ENVIRONMENT | {"NAGLIKE_TRANSPORT": "java", "JAVA_TOOL_OPTIONS": "-Xmx64m"}
    result = naglike("octave", "s.m", folder=tmp_path, environment=environment)
    assert result.returncode == 0 and result.stdout.startswith("naglike:javaFailed\n")
    assert "OutOfMemoryError" in result.stdout and "Java Heap Memory" in result.stdout


def doctor_in_matlab(folder, java_object, java_method):
    """Octave stands in for it, with these bodies for the functions that would differ."""
    private = shutil.copytree(FUNCTIONS, folder / "m") / "private"
    bodies = {"in_octave": "y = false;", "javaObject": java_object, "javaMethod": java_method}
    for name, body in bodies.items():
        (private / f"{name}.m").write_text(f"function y = {name}(varargin)\n{body}\nend\n")
    code = "addpath('m'); exit(naglike_doctor() + 2)"
    result = run([find_octave(), "--no-history", "--eval", code], folder)
    assert result.returncode == 2 and "naglike does not work here" in result.stdout
    return result.stdout


def test_a_matlab_without_java_is_told_how_to_get_it(needs_octave, tmp_path):
    report = doctor_in_matlab(tmp_path, "error('no');", "error('no');")
    assert all(word in report for word in ("naglike:noJava", "-nojvm", "Apple silicon", "jenv"))


@pytest.mark.parametrize(
    ("thrown", "identifier"),
    [("java.lang.OutOfMemoryError", "javaFailed"), ("java.io.IOException", "noPython")],
)
def test_a_java_error_is_judged_by_its_class_and_not_its_stack(
    needs_octave, tmp_path, thrown, identifier
):
    message = rf"Java exception occurred:\n{thrown}\n\tat java.io.ObjectInputStream.readArray"
    fails = f"y = 1; if strcmp(varargin{{1}}, 'start'), error('{message}'); end"
    assert f"(naglike:{identifier} in" in doctor_in_matlab(tmp_path, "y = 1;", fails)
