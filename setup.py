"""Compiles the kernels. With NAGLIKE_CHECKED=1 every memory access in them is checked."""

import os
import sys
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("NAGLIKE_CHECKED") == "1"
# The kernels work through pointers, which Cython's own bounds checks cannot see.
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
# Python's own -fwrapv would hide signed overflow from UBSan.
OVERFLOW = ["-fno-wrapv"] if CHECKED else []
OPTIMIZE = [] if sys.platform == "win32" else ["-O1", "-g1"] if CHECKED else ["-O3", "-g0"]

kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[numpy.get_include(), "naglike/sqp/kernels"],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        extra_compile_args=OPTIMIZE + SANITIZE + OVERFLOW,
        extra_link_args=SANITIZE,
    )
    for source in sorted(Path("naglike").rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        kernels,
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "cdivision": True, "auto_pickle": False},
    ),
    options={
        # Apart, because setuptools would take one kind of build for an up-to-date other.
        "build": {"build_base": "build/checked" if CHECKED else "build"},
        "build_ext": {"parallel": os.cpu_count()},
    },
)
