"""`naglike doctor`, and the advice that it shares with the other commands."""

import os
import platform
import re
import shutil
import subprocess
import sys

import psutil
import pytest
from support.tools import posix_only, require

from naglike.doctor import doors
from naglike.report.system import REMEDIES, how_to_get

# On Windows a venv's Python is a launcher, whose child could outlive a kill and hold up the caller.
SLEEPER = [sys._base_executable, "-c", "import time; time.sleep(600)"]


def doctor(tmp_path, **variables):
    """Its exit status, its report, and each door's status."""
    places = dict.fromkeys(["PROGRAMFILES", "NAGLIKE_CACHE", "DOTNET_CLI_HOME"], str(tmp_path))
    command = [sys.executable, "-m", "naglike", "doctor"]
    environment = os.environ | places | {"CC": "", "FC": ""} | variables
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    statuses = dict(re.findall(r"^(\S+) +(works|missing|FAILED) ", done.stdout, re.MULTILINE))
    return done.returncode, done.stdout, statuses


@pytest.mark.other_language
def test_each_door_that_is_installed_works(tmp_path):
    require("gcc", "gfortran")
    status, report, statuses = doctor(tmp_path)
    tools = {"Octave": ["octave-cli"], "MATLAB": ["matlab"], "C#": ["dotnet", "mcs"]}
    expected = dict.fromkeys(["Python", "C", "Fortran"], "works") | {
        door: "works" if any(map(shutil.which, names)) else "missing"
        for door, names in tools.items()
    }
    assert (status, statuses) == (0, expected), report


def test_a_bare_machine_is_told_how_to_get_each(tmp_path):
    status, report, statuses = doctor(tmp_path, PATH=str(tmp_path))
    assert status == 0 and list(statuses.values()) == ["works"] + ["missing"] * 5
    assert all(how_to_get(program) in report for program in REMEDIES)
    assert "'); naglike_doctor" in report and f"Python {platform.python_version()}" in report


@posix_only("a script as a program")
def test_a_door_that_fails_is_quoted_and_the_others_are_still_tried(tmp_path):
    scripts = {"octave-cli": "echo it broke; exit 7", "matlab": "echo x = 0.6 0.7"}
    for name, text in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    status, report, statuses = doctor(tmp_path, PATH=str(tmp_path), CC="absent-cc")
    assert status == 1 and [*statuses.values()][:5] == ["works", *["FAILED"] * 3, "missing"]
    assert all(text in report for text in ("status 7", "it broke", "should be x =", "absent-cc"))


def test_a_process_that_a_tool_leaves_behind_is_not_waited_for(tmp_path):
    """A compiler's server is one."""
    tool = f"import subprocess, sys; print(subprocess.Popen({SLEEPER!a}, stdout=sys.stdout).pid)"
    left = psutil.Process(int(doors.run(tmp_path, sys.executable, "-c", tool)))
    assert left.status() != psutil.STATUS_ZOMBIE
    left.kill()


def test_a_tool_that_never_ends_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(doors, "PATIENCE", 0.1)
    with pytest.raises(doors.Failure, match="had not ended after"):
        doors.run(tmp_path, *SLEEPER)


@pytest.mark.parametrize(
    "printed", ["", "x = nan nan", "x = 0.6 0.8\nx = -0.6 0.8", "x = 0.6 0.81"]
)
def test_only_the_right_answer_passes(printed):
    with pytest.raises(doors.Failure):
        doors.judge(printed)


@pytest.mark.parametrize(
    ("system", "release", "advice"),
    [
        ("linux", {"ID": "ubuntu", "ID_LIKE": "debian"}, "apt install octave"),
        ("linux", {"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, "dnf install octave"),
        ("linux", {"ID": "arch"}, "octave.org"),
        ("darwin", {}, "brew install octave"),
        ("win32", {}, "winget install"),
    ],
)
def test_the_advice_fits_the_system(system, release, advice, monkeypatch):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    assert advice in how_to_get("octave")
