"""Whether naglike has a routine in a language, judged by the catalogue and by its exports."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import naglike

from .. import catalogue
from ..catalogue import TOOLBOX
from .languages import CSHARP, FORTRAN, MATLAB, PYTHON, C
from .lapack import is_linked, libraries, standard_name
from .names import HEADER, MODULE, STEM
from .python import NAGS_PACKAGES
from .stems import C_LIBRARY, STANFORD_STEMS, STEMS
from .substitutes import substitute

PACKAGE = Path(naglike.__file__).parent


class Verdict(NamedTuple):
    is_offered: bool
    advice: str = ""


@cache
def exports(language: str) -> frozenset[str]:
    if language == MATLAB:
        return frozenset(TOOLBOX)
    if language == CSHARP:
        source = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.cs"))
        return frozenset(re.findall(r"\bpublic (?:\w+ )*?(?:class|void|double) (\w+)", source))
    if language in (FORTRAN, C):
        return frozenset({*catalogue.FORTRAN, *catalogue.CONSTANTS})
    names = set(naglike.__all__)
    for door in ("fortran", "dotnet"):
        for name in getattr(naglike, door).__all__:
            names |= {name, f"{door}.{name}"}
    return frozenset(names)


def judge(name: str, language: str) -> Verdict:
    if name in exports(language) or (language == FORTRAN and is_linked(name)):
        return Verdict(True)
    if re.fullmatch(HEADER, name):
        return Verdict(False, "naglike's header is naglike.h, with the Fortran argument lists")
    if language == FORTRAN and (library := libraries().get(name)):
        return Verdict(False, f"not in naglike's {MODULE}; declare it EXTERNAL, and link {library}")
    is_c_name = re.fullmatch(rf"{STEM}c", name) or (language in (C, CSHARP) and name[:4] == "nag_")
    library = "NAG's C Library" if is_c_name else ""
    library = "NAG's Python package" if name.startswith(NAGS_PACKAGES) else library
    long_name = as_long_name(name)
    stem = STANFORD_STEMS.get(name) or stem_of(
        long_name, is_c=bool(is_c_name) or name.startswith("nag4py")
    )
    advice = [f"{library} is not what naglike offers"] if library else []
    if ours := spelling(stem, language):
        advice.append(f"port to {ours}")
    elif standard := standard_name(long_name):
        advice.append(f"it is {libraries()[standard]}'s {standard}")
        advice.append(way_to(standard, language) or f"try {substitute('f07', '', language)}")
    else:
        elsewhere = [other for other in (MATLAB, PYTHON, FORTRAN) if spelling(stem, other)]
        advice += [f"naglike has it in {', '.join(elsewhere)}"] if elsewhere else []
        advice += [f"try {other}"] if (other := substitute(stem, long_name, language)) else []
    return Verdict(False, "; ".join(advice))


def way_to(standard: str, language: str) -> str:
    """How the language calls a routine of BLAS or LAPACK, if it does."""
    library = libraries()[standard]
    if language == PYTHON:
        from scipy import linalg

        module = getattr(linalg, library.lower())
        return f"try {module.__name__}.{standard}" if hasattr(module, standard) else ""
    if language not in (FORTRAN, C):
        return ""
    call = "call it by that name" if language == FORTRAN else f"call {standard}_"
    return call + (", which naglike supplies" if is_linked(standard) else f", and link {library}")


def as_long_name(name: str) -> str:
    """The Toolbox's spelling of a long name. A short name only loses its module."""
    if name.startswith("naginterfaces."):
        return "_".join(("nag", *name.split(".")[-2:]))
    return re.sub("^nagf_", "nag_", name.rpartition(".")[2])


def stem_of(name: str, is_c: bool) -> str:
    """The five characters that a routine's names share. Empty if we do not know them."""
    if short := re.match(STEM, name):
        return short[0]
    if is_c and name in C_LIBRARY:
        return C_LIBRARY[name]
    row = TOOLBOX.get(name.removesuffix("_old"))
    return row.name if row and re.fullmatch(STEM, row.name) else STEMS.get(name, "")


def spelling(stem: str, language: str) -> str:
    """Our name for a routine, if we have it."""
    name = next((n for n in (stem, f"{stem}f") if stem and n in exports(language)), "")
    return name and {C: f"{name}_", CSHARP: f"{name[:3].upper()}.{name}"}.get(language, name)
