"""The prebuilt runtime, and the settings that lead a copy of it to this Python.

None of this needs a compiler.
"""

import os
import re
import shlex
import sys
import sysconfig
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from . import csharp
from .exports import interface_digest
from .packages import CSHARP, RUNTIME
from .toolchain import BuildError, MissingTool

HERE = Path(__file__).parent

# runtime.c defines is_embedded, interface, program and call_back, and reads the last line's names.
PRELUDE = """
import os, sys, warnings
if sys.version_info[:2] != {version}:
    raise ImportError("this process already holds another version of Python")
missing = lambda: [folder for folder in {folders!a} if folder not in sys.path]
if is_embedded:
    if sys.flags.no_site:
        sys.path[:] = [f for f in sys.path if f != os.path.dirname(sys.executable)]
        sys.executable = {executable!a}
        import site
        site.main()
    sys.path[:0] = missing()
    warnings.simplefilter("ignore")
    for folder in {libraries!a}:
        os.add_dll_directory(folder)
else:
    sys.path += missing()
import naglike.native.dispatch, naglike.native.exports
if naglike.native.exports.interface_digest() != interface:
    raise ImportError("naglike has changed since its library was built")
dispatcher = naglike.native.dispatch.Dispatcher(program, call_back, {bits})
bits, dispatch, find_steps = {bits}, dispatcher.dispatch, dispatcher.solves.__getitem__
"""


def files(folder: Path, ilp64: bool) -> dict[str, bytes]:
    """What a C# program needs, and a stub too, if they are in this folder."""
    settings = interpreter(), find_libpython(), python_home(), prelude(ilp64)
    return {
        RUNTIME: prebuilt(),
        f"{RUNTIME}.settings": b"".join(os.fsencode(text) + b"\0" for text in settings),
        CSHARP: csharp_source(folder / RUNTIME),
    }


def prebuilt() -> bytes:
    spec = find_spec(f"{__package__}._runtime")
    library = Path(spec.origin).read_bytes() if spec and spec.origin else b""
    if interface_digest().encode() not in library:
        raise BuildError(
            "naglike's runtime is missing or out of date. Install naglike again; in a checkout,"
            " with `pip install -e .`"
        )
    return library


def csharp_source(runtime: Path) -> bytes:
    """The path is in escapes, which mean the same in any encoding."""
    words = memoryview(str(runtime).encode("utf-16", "surrogatepass")).cast("H")[1:]
    is_plain = {code for code in range(32, 127) if chr(code) not in '"\\'}
    path = "".join(chr(code) if code in is_plain else f"\\u{code:04x}" for code in words)
    parts = (HERE / name for name in (CSHARP, "NagLibraryQp.cs"))
    source = b"".join(map(Path.read_bytes, parts)) + csharp.declarations().encode()
    return source.replace(b'"naglike_runtime"', f'"{path}"'.encode())


def interpreter() -> str:
    """The same whether it was started as python or as python3."""
    versioned = Path(sys.executable).with_name("python{}.{}".format(*sys.version_info))
    is_same = versioned.exists() and versioned.samefile(sys.executable)
    return str(versioned) if is_same else sys.executable


def python_home() -> str:
    return os.pathsep.join(dict.fromkeys([sys.base_prefix, sys.base_exec_prefix]))


def prelude(ilp64: bool) -> str:
    """Names where the packages are, since PYTHONPATH or the user's site may have supplied them."""
    packages = [import_module(name).__path__[0] for name in ("naglike", "numpy", "scipy")]
    folders = list(dict.fromkeys(str(Path(package).absolute().parent) for package in packages))
    # Windows would look for these DLLs beside the program. The second folder is conda's.
    homes = Path(sys.base_prefix), Path(sys.base_prefix, "Library", "bin")
    libraries = [str(home) for home in homes if os.name == "nt" and home.is_dir()]
    return PRELUDE.format(
        version=sys.version_info[:2], executable=interpreter(), folders=folders,
        libraries=libraries, bits=64 if ilp64 else 32,
    )  # fmt: skip


def find_libpython() -> Path:
    """Some Pythons are linked statically, and still come with the shared library."""
    stem = f"libpython{sysconfig.get_config_var('LDVERSION')}"
    names = {
        "win32": [windows_dll()],
        "darwin": [f"{stem}.dylib", sysconfig.get_config_var("PYTHONFRAMEWORK") or "Python"],
    }.get(sys.platform, [f"{stem}.so.1.0", f"{stem}.so"])
    folders = sysconfig.get_config_var("LIBDIR") or "", f"{sys.base_prefix}/lib", sys.base_prefix
    for path in (Path(folder, name) for folder in folders for name in names):
        if path.is_absolute() and path.is_file():
            return path
    raise MissingTool(f"this Python has no shared library, {names[0]}. {libpython_remedy()}")


def windows_dll() -> str:
    free_threaded = "t" if sysconfig.get_config_var("Py_GIL_DISABLED") else ""
    return "python{}{}{}.dll".format(*sys.version_info[:2], free_threaded)


def refuse_store_python() -> None:
    """Its venvs have it as their base."""
    if re.search(r"\\WindowsApps\\PythonSoftwareFoundation\.Python\.", sys.base_prefix, re.I):
        raise MissingTool(
            "this Python is from the Microsoft Store. Other programs cannot load it, nor see what"
            " it writes to its cache. Install naglike in a Python from python.org"
        )


def libpython_remedy() -> str:
    home = Path(sys.base_prefix)
    if os.name == "nt":
        return "Install naglike in a Python from python.org"
    if (home / "conda-meta").is_dir():
        return (
            f"Install it with `conda install -p {shlex.quote(str(home))} -c conda-forge"
            f" libpython={sysconfig.get_python_version()}`. If there is no such package, install"
            " naglike in an environment made by"
            " `conda create -n naglike -c conda-forge python=3.14 libpython=3.14`"
        )
    if home == Path("/usr"):
        return (
            "Install it with the system's packages: `apt install libpython3-dev` on Debian, or"
            " `dnf install python3-devel` on Fedora"
        )
    return (
        "Install naglike in a Python that was configured with --enable-shared. With pyenv, that is"
        " `PYTHON_CONFIGURE_OPTS=--enable-shared pyenv install VERSION`"
    )
