"""Compiles the stub that a C or Fortran program links, and writes its header and its module.

On Linux and macOS it is a shared library that is named by its full path. So a program finds it at
run time however it was linked, and under whichever name; the archives only relay calls to it.
Windows has no such thing, and there the stub becomes part of the program.
"""

import os
import shutil
import sys
from pathlib import Path

from ..catalogue import CONSTANTS
from . import blas, sources
from .exports import stub_exports
from .packages import BLAS, HEADER, LIBRARY, MODULE, NAG_ARCHIVE, NPSOL_ARCHIVE, RUNTIME
from .toolchain import Toolchain, run

HERE = Path(__file__).parent
FORTRAN_RUNTIME = "libnaglike_gfortran.so"
# An object each, so that a program may define some for itself.
CONSTANT_OBJECTS = [f"{name}.o" for name in CONSTANTS]


def build(scratch: Path, home: Path, tools: Toolchain, ilp64: bool) -> list[str]:
    """Makes files in `scratch` to be moved to `home`, and names them, with the library last.

    The compilers are given no path, since on Windows they cannot read every letter of one.
    """
    (scratch / HEADER).write_text(sources.c_header(ilp64))
    definitions = ["-DNAGLIKE_FORTRAN"] if tools.fortran else []
    compile_c(scratch, tools, {"stub": stub_source(home / RUNTIME)}, "-O1", *definitions)
    compile_c(scratch, tools, {name: sources.c_constant(name, ilp64) for name in CONSTANTS})
    if tools.fortran:
        compile_fortran(scratch, tools.fortran, ilp64)
    archives = make_archives(scratch, home, tools, ilp64)
    link = {"win32": link_for_windows, "darwin": link_for_macos}.get(sys.platform, link_for_linux)
    return [HEADER, *([MODULE] if tools.fortran else []), *archives, *link(scratch, home, tools)]


def stub_source(runtime: Path) -> str:
    octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(runtime))
    system, stub = ((HERE / "c" / name).read_text("utf-8") for name in ("system.h", "stub.c"))
    path = f'static const char RUNTIME[] = "{octal}";'
    return "\n".join([system, path, stub, *stub_exports(), ""])


def compile_c(scratch: Path, tools: Toolchain, texts: dict[str, str], *options: str) -> None:
    for stem, text in texts.items():
        (scratch / f"{stem}.c").write_text(text)
    run([*tools.c, "-c", "-fPIC", *options, *(f"{stem}.c" for stem in texts)], scratch)


def compile_fortran(scratch: Path, compiler: list[str], ilp64: bool) -> None:
    (scratch / "module.f90").write_text(sources.fortran_module())
    shutil.copyfile(HERE / "units.f90", scratch / "units.f90")
    run([*compiler, "-c", *(["-fdefault-integer-8"] if ilp64 else []), "module.f90"], scratch)
    run([*compiler, "-c", "-O1", "-fPIC", "-frecursive", "units.f90"], scratch)


def objects(tools: Toolchain) -> list[str]:
    return ["stub.o", *(["units.o"] if tools.fortran else []), *CONSTANT_OBJECTS]


def make_archives(scratch: Path, home: Path, tools: Toolchain, ilp64: bool) -> list[str]:
    members = objects(tools)
    if os.name != "nt":
        compile_c(scratch, tools, {"relay": stub_source(home / LIBRARY)}, "-DNAGLIKE_RELAY")
        members = ["relay.o", *CONSTANT_OBJECTS]
    # SciPy's integers have 32 bits, so other programs must bring their own BLAS.
    compile_c(scratch, tools, {"blas": "" if ilp64 else blas.c_source()})
    archives = {NPSOL_ARCHIVE: members, NAG_ARCHIVE: ["blas.o", *members], BLAS: ["blas.o"]}
    archiver = run([*tools.c, "-print-prog-name=ar"]).strip()
    for name, its_members in archives.items():
        run([archiver if shutil.which(archiver) else "ar", "rcs", name, *its_members], scratch)
    return list(archives)


def link_for_linux(scratch: Path, home: Path, tools: Toolchain) -> list[str]:
    """A program with a static libgfortran has its units in that copy.

    The linker lends that copy's functions to our library only if our references name no version, as
    they would if it were linked against libgfortran. So an empty library brings libgfortran in, for
    every other program.
    """

    def shared(name: str) -> list[str]:
        soname = "-Xlinker", "-soname", "-Xlinker", str(home / name)
        return ["-shared", "-Wl,--no-as-needed", *soname, "-o", name]

    needed = []
    if tools.fortran:
        run([*tools.fortran, *shared(FORTRAN_RUNTIME), "-lgfortran"], scratch)
        needed = [f"./{FORTRAN_RUNTIME}"]
    run([*tools.c, *shared(LIBRARY), "-pthread", *objects(tools), *needed, "-ldl"], scratch)
    return [*needed, LIBRARY]


def link_for_macos(scratch: Path, home: Path, tools: Toolchain) -> list[str]:
    """This has never been run."""
    name = "-Xlinker", "-install_name", "-Xlinker", str(home / LIBRARY)
    run(
        [*(tools.fortran or tools.c), "-dynamiclib", *name, "-o", LIBRARY, *objects(tools)], scratch
    )
    return [LIBRARY]


def link_for_windows(scratch: Path, home: Path, tools: Toolchain) -> list[str]:
    """The library is a script for the linker, so it may come first and can bring in libgfortran."""
    group = [NPSOL_ARCHIVE]
    if tools.fortran:
        group.append("-lgfortran")
        if Path(run([*tools.fortran, "-print-file-name=libquadmath.a"]).strip()).is_absolute():
            group.append("-lquadmath")  # A static libgfortran needs it.
    (scratch / LIBRARY).write_text(f"EXTERN(npsol_ x02ajf_)\nGROUP({' '.join(group)})\n")
    return [LIBRARY]
