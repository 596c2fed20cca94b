"""Compiles programs as their users would, and runs them with an empty environment."""

import os
import shutil
import subprocess
import sys
from functools import cached_property
from pathlib import Path
from tempfile import mkdtemp

import numpy as np
import pytest

PROGRAMS = Path(__file__).parent / "programs"
PROJECTS = Path(__file__).parent / "projects"
EXAMPLES = Path(__file__).parents[2] / "examples"
QUIET_DOTNET = {
    "DOTNET_CLI_TELEMETRY_OPTOUT": "1",
    "DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE": "1",
    "DOTNET_GENERATE_ASPNET_CERTIFICATE": "0",
    "DOTNET_NOLOGO": "1",
    "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",
}


def give_up(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            give_up(f"{program} is not installed")


class Run:
    """A finished program. It reports a fact as a line of the form `name: values`."""

    def __init__(self, command, folder, stdin=""):
        self.folder = folder
        # A file, unlike a pipe, is buffered by both C and Fortran.
        with open(folder / "stdout", "w") as stdout:
            done = subprocess.run(
                command, cwd=folder, env={}, input=stdin, text=True, timeout=120,
                stdout=stdout, stderr=subprocess.PIPE,
            )  # fmt: skip
        self.status, self.stderr, self.stdout = done.returncode, done.stderr, self.read("stdout")

    def read(self, name):
        return (self.folder / name).read_text()

    def words(self, name):
        lines = [line.strip() for line in self.stdout.splitlines()]
        (line,) = [line for line in lines if line.startswith(f"{name}:")]
        return line.removeprefix(f"{name}:").split()

    def __getitem__(self, name):
        return [float(word) for word in self.words(name)]

    def succeeded(self):
        assert (self.status, self.stderr) == (0, ""), self.stdout[-2000:] + self.stderr
        return self

    def shows_in_order(self, *texts):
        places = [self.stdout.index(text) for text in texts]
        return places == sorted(places)


class Workshop:
    def __init__(self, folder, cache="cache"):
        self.folder = folder
        self.environment = os.environ | {"NAGLIKE_CACHE": str(folder / cache)}

    def naglike(self, *words):
        command = [sys.executable, "-m", "naglike", *words]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True)

    def flags_from(self, *words):
        done = self.naglike("flags", *words)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    @cached_property
    def flags(self):
        return self.flags_from()

    @cached_property
    def csharp(self):
        return self.flags_from("--csharp")

    @property
    def library(self):
        return Path(self.flags[0].removeprefix("-I"), "libnaglike.so")

    def compile(self, source, *options, flags=None):
        """The command that runs it."""
        folder = Path(mkdtemp(dir=self.folder))
        program = folder / "program.exe"
        compiler = "gcc" if source.suffix == ".c" else "gfortran"
        quietly([compiler, *options, *(flags or self.flags), source, "-o", program], folder)
        return [program]

    def compile_csharp(self, source, runtime):
        folder = Path(mkdtemp(dir=self.folder))
        if runtime == "mono":
            quietly(["mcs", "-warnaserror", source, *self.csharp, "-out:program.exe"], folder)
            return [shutil.which("mono"), folder / "program.exe"]
        shutil.copytree(PROJECTS / "dotnet", folder, dirs_exist_ok=True)
        (folder / "NagLibrary.cs").symlink_to(*self.csharp)
        # Only our file need pass the project's nullable checks.
        (folder / source.name).write_text(f"#nullable disable\n{source.read_text()}")
        environment = os.environ | QUIET_DOTNET | {"DOTNET_CLI_HOME": str(self.folder)}
        quietly(["dotnet", "build", "--disable-build-servers", "-o", "out"], folder, environment)
        return [shutil.which("dotnet"), folder / "out" / "strict.dll"]

    def run(self, command, *arguments, stdin="", files=None):
        folder = Path(mkdtemp(dir=self.folder))
        for name, data in (files or {}).items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(data)
        return Run([*command, *arguments], folder, stdin)


def quietly(command, folder, environment=None):
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr


def outputs(result):
    """A Python solve's results, in the order that the programs report theirs."""
    iterations = result.iter if hasattr(result, "iter") else result.majits
    return np.r_[result.ifail, iterations, result.objf, result.x, result.istate, result.clamda]
