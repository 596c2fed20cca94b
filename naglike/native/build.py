"""Builds the library for this Python into a cache, unless it is there and up to date.

Each installation has one folder, which a rebuild reuses, so programs need not be linked again.
"""

import hashlib
import io
import os
import re
import sys
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from .. import __version__
from . import sources
from .toolchain import BuildError, Toolchain, find_toolchain, run

HERE = Path(__file__).parent
LIBRARY, HEADER, MODULE, CSHARP = "libnaglike.so", "naglike.h", "nag_library.mod", "NagLibrary.cs"
MOVE_THE_CACHE = "Set NAGLIKE_CACHE to another folder"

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
from _naglike_native import ffi, lib
from naglike.native.dispatch import connect
connect(ffi, lib)
"""


def compiler_flags(folder: Path) -> str:
    """They may come before the sources, where a linker would drop a library as not yet needed."""
    libraries = "-Wl,--push-state,--no-as-needed -lnaglike -lm -Wl,--pop-state"
    return f"-I{folder} -L{folder} -Wl,-rpath,{folder} {libraries}"


def library_folder() -> Path:
    """Where the library, the header, the module and the C# source now are."""
    tools = find_toolchain()
    folder, wanted = cache_folder(tools), fingerprint(tools)
    try:
        if not is_current(folder, wanted, tools):
            refresh(folder, wanted, tools)
    except OSError as error:
        raise BuildError(f"cannot build in {folder}: {error}. {MOVE_THE_CACHE}") from None
    return folder


def cache_folder(tools: Toolchain) -> Path:
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("NAGLIKE_CACHE") or Path(caches, "naglike")).absolute()
    # The shell splits and expands the flags, and the linker splits its part of them again.
    if unsafe := re.search(r"[\s*?\[,:;$]", str(root)):
        raise BuildError(
            f"the cache {str(root)!r} has {unsafe[0]!r} in its name, which the flags cannot carry."
            f" {MOVE_THE_CACHE}"
        )
    # A build with no gfortran must not replace one that Fortran programs use.
    return root / digest(sys.prefix, HERE, bool(tools.fortran))[:16]


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def fingerprint(tools: Toolchain) -> str:
    """Of all that is compiled in. The rest of naglike is imported as each program starts."""
    files = [path.read_bytes() for path in sorted(HERE.iterdir()) if path.is_file()]
    compilers = [run([*command, "--version"]) for command in (tools.c, tools.fortran) if command]
    versions = __version__, sys.version, import_module("_cffi_backend").__version__
    return digest(files, tools, compilers, versions, interpreter(), prelude())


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
    return [LIBRARY, HEADER, CSHARP, *([MODULE] if tools.fortran else [])]


def is_current(folder: Path, wanted: str, tools: Toolchain) -> bool:
    stamp = folder / "fingerprint"
    is_whole = all((folder / name).is_file() for name in (stamp.name, *products(tools)))
    return is_whole and stamp.read_bytes() == wanted.encode()


def refresh(folder: Path, wanted: str, tools: Toolchain) -> None:
    """Files are replaced whole, so running programs and parallel builds are safe."""
    import fcntl  # which Windows lacks

    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if is_current(folder, wanted, tools):
            return
        (folder / "fingerprint").unlink(missing_ok=True)
        with TemporaryDirectory(dir=folder) as scratch:
            build(Path(scratch), folder, tools)
            for name in products(tools):
                Path(scratch, name).replace(folder / name)
        (folder / "fingerprint").write_text(wanted)


def build(scratch: Path, home: Path, tools: Toolchain) -> None:
    (scratch / HEADER).write_text(sources.c_header())
    csharp = (HERE / CSHARP).read_text("utf-8")
    path = str(home / LIBRARY).replace('"', '""')
    (scratch / CSHARP).write_text(csharp.replace(f'"{LIBRARY}"', f'@"{path}"'), "utf-8")

    write_c_source(scratch / "library.c")
    includes = [f"-I{folder}" for folder in tools.headers]
    run([*tools.c, "-c", "-O1", "-fPIC", "-fvisibility=hidden", *includes, "library.c"], scratch)
    objects = ["library.o"]
    if tools.fortran:
        (scratch / "module.f90").write_text(sources.fortran_module())
        options = "-c", "-O1", "-fPIC", "-frecursive"
        run([*tools.fortran, *options, "module.f90", str(HERE / "units.f90")], scratch)
        objects.append("units.o")
    # An RPATH, unlike a RUNPATH, wins over another libpython on LD_LIBRARY_PATH.
    rpath = "-Wl,--disable-new-dtags", "-Xlinker", "-rpath", "-Xlinker", str(tools.libpython.parent)
    # Python cannot be unloaded, so neither can this.
    options = "-shared", "-pthread", "-Wl,-z,nodelete", f"-Wl,-soname,{LIBRARY}"
    libraries = str(tools.libpython), "-ldl", "-lm"
    run(
        [*(tools.fortran or tools.c), *options, *rpath, *objects, *libraries, "-o", LIBRARY],
        scratch,
    )


def write_c_source(path: Path) -> None:
    def definition(name: str, text: str) -> str:
        octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(text))
        return f'static const char {name}[] = "{octal}";'

    parts = (
        definition("PYTHON", interpreter()),
        definition("PRELUDE", prelude()),
        sources.SERVICES,
        (HERE / "runtime.c").read_text("utf-8"),
        *sources.c_exports(),
    )
    ffi = import_module("cffi").FFI()
    ffi.cdef(f'extern "Python" {sources.ENTRY}\n{sources.SERVICES}')
    ffi.embedding_init_code(CONNECTION)
    ffi.set_source("_naglike_native", "\n".join(parts))
    with redirect_stdout(io.StringIO()):
        ffi.emit_c_code(str(path))
