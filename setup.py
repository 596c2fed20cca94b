"""Compiles the kernels, and the runtime that compiled programs call.

NAGLIKE_ABI3=1 builds for Python 3.11 and every later one, at some cost in speed.
NAGLIKE_CHECKED=1 checks every memory access in the kernels.
"""

import os
import sys
import sysconfig
from importlib import import_module
from pathlib import Path
from types import ModuleType

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ABI3 = os.environ.get("NAGLIKE_ABI3") == "1"
CHECKED = os.environ.get("NAGLIKE_CHECKED") == "1"
# Unlike sys.platform, this follows _PYTHON_HOST_PLATFORM in a cross build.
FOR_WINDOWS = sysconfig.get_platform().startswith("win")
# The kernels work through pointers, which Cython's own bounds checks cannot see.
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
# Python's own -fwrapv would hide signed overflow from UBSan.
OVERFLOW = ["-fno-wrapv"] if CHECKED else []
OPTIMIZE = [] if sys.platform == "win32" else ["-O1", "-g1"] if CHECKED else ["-O3", "-g0"]
LIMITED_API = [("Py_LIMITED_API", "0x030B0000")] if ABI3 else []
NATIVE, RUNTIME = Path("naglike/native"), "naglike.native._runtime"


def kernel(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[numpy.get_include(), "naglike/linalg"],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION"), *LIMITED_API],
        extra_compile_args=OPTIMIZE + SANITIZE + OVERFLOW,
        extra_link_args=SANITIZE,
        py_limited_api=ABI3,
    )


def runtime() -> Extension:
    """It is named like a module, but is a plain library that links to no Python."""
    # naglike's own __init__.py cannot run until it is built.
    sys.modules["unbuilt"] = package = ModuleType("unbuilt")
    package.__path__ = ["naglike"]
    text = import_module("unbuilt.native.exports").runtime_exports()
    exports = Path("build/c/routines.h")
    if not (exports.exists() and exports.read_text() == text):
        exports.parent.mkdir(parents=True, exist_ok=True)
        exports.write_text(text)
    return Extension(
        RUNTIME,
        [(NATIVE / "c" / "runtime.c").as_posix()],
        include_dirs=[exports.parent.as_posix()],
        depends=[str(exports.absolute()), *(p.as_posix() for p in NATIVE.glob("c/*.h"))],
        libraries=[] if FOR_WINDOWS else ["dl", "m", "pthread"],
        extra_compile_args=OPTIMIZE,
        py_limited_api=True,
    )


class Build(build_ext):
    def build_extension(self, extension: Extension) -> None:
        # The runtime is loaded before Python's VCRUNTIME140.dll can be found, so it holds its own
        # copy of that. It must still share the UCRT, which is part of Windows, with Python.
        if self.compiler.compiler_type == "msvc" and extension.name == RUNTIME:
            extension.extra_compile_args = ["/MT"]
            extension.extra_link_args = ["/NODEFAULTLIB:libucrt.lib", "/DEFAULTLIB:ucrt.lib"]
        super().build_extension(extension)

    def get_export_symbols(self, extension: Extension) -> list[str]:
        return []  # Each source marks its own, and the runtime has no PyInit function.

    def get_ext_filename(self, name: str) -> str:
        file = super().get_ext_filename(name)
        return file.replace(".abi3.so", ".pyd") if FOR_WINDOWS else file


kernels = cythonize(
    [kernel(source) for source in sorted(Path("naglike").rglob("*.pyx"))],
    build_dir="build/cython",
    compiler_directives={"language_level": 3, "cdivision": True, "auto_pickle": False},
)
setup(
    ext_modules=[*kernels, runtime()],
    cmdclass={"build_ext": Build},
    options={
        # Apart, because setuptools would take one kind of build for an up-to-date other.
        "build": {"build_base": "build" + "/checked" * CHECKED + "/abi3" * ABI3},
        "build_ext": {"parallel": os.cpu_count()},
        "bdist_wheel": {"py_limited_api": "cp311"} if ABI3 else {},
    },
)
