"""Which language a file is in, and how each is read."""

import re
from collections.abc import Callable
from pathlib import Path

from . import c_family, csharp, fortran, matlab, python
from .names import Reading

MATLAB, FORTRAN, C, CSHARP, PYTHON = "MATLAB", "Fortran", "C", "C#", "Python"
READERS: dict[str, Callable[[str, Path], Reading]] = {
    MATLAB: matlab.read,
    FORTRAN: fortran.read,
    C: c_family.read,
    CSHARP: csharp.read,
    PYTHON: python.read,
}


def suffixes(text: str) -> tuple[str, ...]:
    return tuple(f".{word}" for word in text.split())


LANGUAGES = {
    ".m": MATLAB,
    **dict.fromkeys((*fortran.FIXED_SUFFIXES, *fortran.FREE_SUFFIXES), FORTRAN),
    **dict.fromkeys(suffixes("c h cc cpp cxx c++ hh hpp hxx h++ inl ipp tpp tcc cu cuh"), C),
    **dict.fromkeys(suffixes("cs csx"), CSHARP),
    **dict.fromkeys((".py", ".pyw", *python.CYTHON_SUFFIXES), PYTHON),
}
EITHER_C_OR_FORTRAN = suffixes("h inc")
OTHER_LANGUAGES = suffixes(
    "vb vbs bas cls frm fs fsi fsx java kt scala groovy jl r rmd rs go d pas pp dpr adb ads ml hs"
    " lua pl pm rb tcl swift mm sci sce ox pro i pyf fypp ipynb nb wl"
)
"""There is no reader for these, so they can be cleared only by naming nothing of NAG's."""
PACKED_CODE = suffixes("mlx mlapp")

SIGN_OF_C = r"(?m)[;{}][ \t]*(?://.*|/\*.*)?$|^[ \t]*(?://|/\*)"
SIGN_OF_FORTRAN = (
    r"(?im)^[ \t\d]*+(?:if *\(.*\) *)?(?:call|common|external|subroutine|implicit|parameter|use"
    r"|include|integer|real|logical|character|double +precision|interface|end *if)\b[^;{}\n]*$"
)


def languages_of(path: Path, text: str) -> list[str]:
    """An included file is told by what it holds, and may serve both languages."""
    language = LANGUAGES[path.suffix.lower()]
    if path.suffix.lower() not in EITHER_C_OR_FORTRAN:
        return [language]
    signs = ((C, SIGN_OF_C), (FORTRAN, SIGN_OF_FORTRAN))
    uncommented = re.sub(r"/\*(?s:.*?)(?:\*/|\Z)", "/**/", text)
    return [name for name, sign in signs if re.search(sign, uncommented)] or [language]
