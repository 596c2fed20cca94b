"""Compiles programs as their users would, and runs them with an empty environment."""

import os
import shutil
import subprocess
import sys
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryFile, mkdtemp

import numpy as np
from support.tools import ON_WINDOWS

from naglike.native import packages, plain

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


def bare_environment():
    """Windows needs its own folder, and MinGW's programs need the DLLs beside their compiler."""
    if not ON_WINDOWS:
        return {}
    compiler = Path(shutil.which("gcc") or "")
    kept = {n: value for n, value in os.environ.items() if n.startswith(("SYSTEMROOT", "DOTNET_"))}
    return kept | {"PATH": str(compiler.parent)}


class Run:
    """A finished program. It reports a fact as a line of the form `name: values`."""

    def __init__(self, command, folder, stdin=""):
        self.folder = folder
        # A file, unlike a pipe, is buffered by both C and Fortran.
        with open(folder / "stdout", "w") as stdout:
            done = subprocess.run(
                command, cwd=folder, env=bare_environment(), input=stdin, timeout=120,
                stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8",
            )  # fmt: skip
        self.status, self.stderr, self.stdout = done.returncode, done.stderr, self.read("stdout")

    def read(self, name):
        return (self.folder / name).read_text("utf-8")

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

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for record in self.folder.glob(f"*/*/{plain.RECORD}"):
            shutil.rmtree(os.fsdecode(record.read_bytes()))

    def naglike(self, *words, **variables):
        command, environment = (
            [sys.executable, "-m", "naglike", *words],
            self.environment | variables,
        )
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")

    def printed_by_flags(self, *words, **variables):
        done = self.naglike("flags", *words, **variables)
        assert done.returncode == 0, done.stderr
        return done.stdout.removesuffix("\n")

    def flags_from(self, *words):
        return self.printed_by_flags(*words).split()

    @cached_property
    def flags(self):
        return self.flags_from()

    @cached_property
    def csharp(self):
        """From a machine that has no compiler."""
        return self.printed_by_flags("--csharp", PATH="", CC="", FC="")

    def cached(self, name):
        """The file in the cache that the flags lead to."""
        assert self.flags
        headers = self.folder.glob(f"*/*/{packages.HEADER}")
        (header,) = [path for path in headers if not path.parent.name.endswith("ilp64")]
        return header.with_name(name)

    def compile(self, source, *options, flags=None, environment=None, flags_last=False, beside=()):
        """The command that runs it. MinGW is given no folder's name, which it might misread."""
        folder = Path(mkdtemp(dir=self.folder))
        names = [Path(shutil.copy(file, folder)).name for file in (source, *beside)]
        compiler = {".c": "gcc", ".cpp": "g++"}.get(source.suffix, "gfortran")
        flags = flags or self.flags
        words = [*options, *([*names, *flags] if flags_last else [*flags, *names])]
        words += ["-o", "program.exe"]
        quietly([compiler, *words], folder, environment)
        return [folder / "program.exe"]

    def compile_csharp(self, source, runtime):
        folder = Path(mkdtemp(dir=self.folder))
        if runtime == "mono":
            # C# 5 is the last that the compiler within Windows knows.
            options = "-warnaserror", "-langversion:5", "-out:program.exe"
            quietly(["mcs", *options, source, self.csharp], folder)
            return [shutil.which("mono"), folder / "program.exe"]
        shutil.copytree(PROJECTS / "dotnet", folder, dirs_exist_ok=True)
        shutil.copy(self.csharp, folder)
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
    """Through files, since a process that a compiler leaves behind would hold a pipe."""
    with TemporaryFile("w+", errors="replace") as out, TemporaryFile("w+", errors="replace") as err:
        status = subprocess.call(command, cwd=folder, env=environment, stdout=out, stderr=err)
        out.seek(0)
        err.seek(0)
        errors = err.read()
        assert (status, errors) == (0, ""), out.read() + errors


def outputs(result):
    """A Python solve's results, in the order that the programs report theirs."""
    iterations = result.iter if hasattr(result, "iter") else result.majits
    return np.r_[result.ifail, iterations, result.objf, result.x, result.istate, result.clamda]
