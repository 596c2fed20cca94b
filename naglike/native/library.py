"""Compiles the library, and writes the header, the module and the C# source that go with it."""

import io
import os
import sys
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path

from . import sources
from .packages import CSHARP, HEADER, LIBRARY, MODULE
from .toolchain import Toolchain, run

HERE = Path(__file__).parent
FORTRAN_RUNTIME = "libnaglike_gfortran.so"

PRELUDE = """
import sys, warnings
missing = [folder for folder in {folders!a} if folder not in sys.path]
if is_embedded:
    sys.path[:0] = missing
    warnings.simplefilter("ignore")
else:
    sys.path += missing
import _cffi_backend, naglike.native.dispatch, naglike.native.sources
if naglike.native.sources.interface_digest() != {digest!a}:
    raise ImportError("naglike has changed since its library was built")
"""
CONNECTION = """
from {module} import ffi, lib
from naglike.native.dispatch import connect
connect(ffi, lib)
"""


def interpreter() -> str:
    """The same whether it was started as python or as python3."""
    versioned = Path(sys.executable).with_name("python{}.{}".format(*sys.version_info))
    is_same = versioned.exists() and versioned.samefile(sys.executable)
    return str(versioned) if is_same else sys.executable


def prelude() -> str:
    """Names where the packages are, since PYTHONPATH or the user's site may have supplied them."""
    packages = [import_module(name).__path__[0] for name in ("naglike", "numpy", "scipy", "cffi")]
    folders = list(dict.fromkeys(str(Path(package).absolute().parent) for package in packages))
    return PRELUDE.format(folders=folders, digest=sources.interface_digest())


def products(tools: Toolchain) -> list[str]:
    """What the library needs comes before it."""
    return [*([FORTRAN_RUNTIME, MODULE] if tools.fortran else []), LIBRARY, HEADER, CSHARP]


def build(scratch: Path, home: Path, tools: Toolchain, ilp64: bool) -> None:
    """Makes the products in `scratch`, to be moved to `home`."""
    (scratch / HEADER).write_text(sources.c_header(ilp64))
    csharp = (HERE / CSHARP).read_bytes()
    path = os.fsencode(home / LIBRARY).replace(b'"', b'""')
    (scratch / CSHARP).write_bytes(csharp.replace(f'"{LIBRARY}"'.encode(), b'@"%s"' % path))

    write_c_source(scratch / "library.c", ilp64)
    includes = [f"-I{folder}" for folder in tools.headers]
    run([*tools.c, "-c", "-O1", "-fPIC", "-fvisibility=hidden", *includes, "library.c"], scratch)
    inputs = ["library.o"]
    if tools.fortran:
        inputs += build_fortran(scratch, home, tools.fortran, ilp64)
    # An RPATH, unlike a RUNPATH, wins over another libpython on LD_LIBRARY_PATH.
    rpath = "-Wl,--disable-new-dtags", "-Xlinker", "-rpath", "-Xlinker", str(tools.libpython.parent)
    # Python cannot be unloaded, so neither can this.
    options = "-pthread", "-Wl,-z,nodelete", *rpath
    run([*tools.c, *shared(home / LIBRARY), *options, *inputs, str(tools.libpython), "-ldl", "-lm"],
        scratch)  # fmt: skip


def build_fortran(scratch: Path, home: Path, compiler: list[str], ilp64: bool) -> list[str]:
    """Returns what to link.

    A program with a static libgfortran has its units in that copy. The linker lends that copy's
    functions to our library only if our references name no version, as they would if it were
    linked against libgfortran. So an empty library brings libgfortran in, for every other program.
    """
    (scratch / "module.f90").write_text(sources.fortran_module())
    run([*compiler, "-c", *(["-fdefault-integer-8"] if ilp64 else []), "module.f90"], scratch)
    run([*compiler, "-c", "-O1", "-fPIC", "-frecursive", str(HERE / "units.f90")], scratch)
    run([*compiler, *shared(home / FORTRAN_RUNTIME), "-lgfortran"], scratch)
    return ["units.o", f"./{FORTRAN_RUNTIME}"]


def shared(path: Path) -> list[str]:
    soname = "-Xlinker", "-soname", "-Xlinker", str(path)
    return ["-shared", "-Wl,--no-as-needed", *soname, "-o", path.name]


def write_c_source(path: Path, ilp64: bool) -> None:
    def definition(name: str, text: str) -> str:
        octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(text))
        return f'static const char {name}[] = "{octal}";'

    declarations = f"{sources.c_integer(ilp64)}\n{sources.SERVICES}"
    parts = (
        definition("PYTHON", interpreter()),
        definition("PRELUDE", prelude()),
        declarations,
        (HERE / "runtime.c").read_text("utf-8"),
        *sources.c_exports(),
    )
    module = "_naglike_native_ilp64" if ilp64 else "_naglike_native"
    ffi = import_module("cffi").FFI()
    ffi.cdef(f'extern "Python" {sources.ENTRY}\n{declarations}')
    ffi.embedding_init_code(CONNECTION.format(module=module))
    ffi.set_source(module, "\n".join(parts))
    with redirect_stdout(io.StringIO()):
        ffi.emit_c_code(str(path))
