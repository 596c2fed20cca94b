"""What can be checked of MATLAB's route without MATLAB."""

import re
import struct
import sys
from pathlib import Path
from subprocess import PIPE, Popen

import numpy as np
from octave_driver import ENVIRONMENT, naglike, run

from naglike.octave.launch import FUNCTIONS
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
del os.mkfifo, os.getppid, os.fork, signal.SIGHUP, signal.SIGKILL, signal.pthread_sigmask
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


def test_the_python_end_speaks_utf_16_and_needs_nothing_of_posix(tmp_path):
    def codes(text):
        return np.frombuffer(text.encode("utf-16-le"), "<u2").tolist()

    name = codes("é€𝑥")  # noqa: RUF001
    header = [1, TEXT, 1, len(name), *codes(f"e04wb {tmp_path}")]
    words = [0, len(header), *header, *name]
    command = [sys.executable, "-c", WITHOUT_POSIX, "streams", "matlab"]
    with Popen(command, stdin=PIPE, stdout=PIPE) as python:
        answer, _ = python.communicate(np.array([len(words), *words], float).tobytes(), 60)
    assert python.returncode == 0
    assert answer.startswith(READY + STREAM_HEADER + ARRAY_HEADER)
    assert struct.pack(f">{len(name)}d", *name) in answer
