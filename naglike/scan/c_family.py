"""Reads C, C++ and C#."""

import re
from pathlib import Path

from .names import (
    CHAPTER,
    NPSOL,
    PARENTHESES,
    STEM,
    Reading,
    Use,
    before,
    blank,
    interpolations,
    is_called,
    only,
    rewritten,
    without,
)

SYMBOL = rf"(?i:{STEM}[a-z]|{NPSOL})"
C_NAME = rf"(?:{SYMBOL}_{{0,2}}|nagf?_\w+)"
BLOCK_COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"
LITERAL = r""""(?:[^"\\\n]|\\(?s:.))*+"?|'(?:[^'\\\n]|\\.){1,8}'"""
NOT_C = rf"""//(?:\\\n|.)*|{BLOCK_COMMENT}|R"(\w*)\((?s:.*?)(?:\)\1"|\Z)|{LITERAL}"""
NOT_CSHARP = (
    rf"""//.*|{BLOCK_COMMENT}|^[ \t]*#.*|EntryPoint\s*=\s*"(?P<entry>\w+)"|(?P<code>@?\$)?"""
    rf"""(?:"{{3}}(?s:.*?)(?:"{{3}}|\Z)|(?:@|(?<=@\$))"(?:[^"]|"")*+"|{LITERAL})"""
)
NEVER_COMPILED = r"^[ \t]*#[ \t]*if[ \t]+0\b.*(?:\n(?![ \t]*#[ \t]*(?:if|el|endif)).*)*+"
# F77_FUNC(npsol, NPSOL) and the like, which give a Fortran routine its underscore.
MANGLING = rf"\b[A-Z][A-Z0-9_]*\s*\(\s*({SYMBOL})\s*(?:,\s*\w+\s*)?\)(?=\s*\()"
KEYWORDS = ("return", "else", "do", "new", "await", "case", "throw", "in")


def read_c(text: str, path: Path) -> Reading:
    code = without(NEVER_COMPILED, without(NOT_C, text))
    code = without(r"^[ \t]*#[ \t]*(?:include|if|undef|pragma).*", code)
    code = without(rf"^[ \t]*#[ \t]*define[ \t]+{C_NAME}\b[ \t]+{C_NAME}\b", code)
    code = without(r"^[ \t]*#[ \t]*(?:define[ \t]+\w+|\w+)", code)
    code = rewritten(MANGLING, code, lambda found: only(found, 1))
    reading = Reading([], set())
    for found in re.finditer(rf"(?<![\w.])(?<!->){C_NAME}\b", code):
        name = found[0].lower().rstrip("_")
        if is_called(code, found.end()):
            if is_declared(code, found):
                reading.definitions.update([name] if has_body(code, found) else [])
            elif not re.fullmatch(rf"{STEM}[^acf]", name) or found[0].endswith("_"):
                reading.uses.append(Use(name, found.start()))
        elif re.fullmatch(rf"{STEM}[af]_|npsol_|e04udm_?|e04wdp_?", found[0].lower()):
            reading.uses.append(Use(name, found.start()))
    return reading


def read_csharp(text: str, path: Path) -> Reading:
    def replace(found: re.Match[str]) -> str:
        if found["entry"]:
            return only(found, "entry")[:-1] + "("
        return interpolations(found[0]) if found["code"] else blank(found[0])

    code = rewritten(NOT_CSHARP, text, replace)
    reading = Reading([], set())
    names = rf"\b((?i:{CHAPTER})\s*\.\s*)?({STEM}(?:Options|Communications)?|{SYMBOL}_?|nag_\w+)\b"
    for found in re.finditer(names, code):
        name = found[2] if found[2].endswith(("Options", "Communications")) else found[2].lower()
        use = Use(name.rstrip("_"), found.start(2), is_qualified=bool(found[1]))
        if not is_called(code, found.end()):
            if re.fullmatch(r"e04udm|e04wdp", name) or (found[1] and name.islower()):
                reading.uses.append(use)
        elif not found[1] and is_declared(code, found):
            reading.definitions.update([use.name] if has_body(code, found) else [])
        else:
            reading.uses.append(use)
    return reading


def is_declared(code: str, found: re.Match[str]) -> bool:
    """Whether a type comes before the name. A star may be a pointer's or a product's."""
    ahead = before(code, found.start())
    if ahead.endswith("*"):
        return bool(re.search(r"\b(?:void|char|int|long|float|double|Integer)\s*\*+$", ahead))
    word = re.search(r"\b[A-Za-z_]\w*(?:\[,*\])?$", ahead[-80:])
    return word is not None and word[0] not in KEYWORDS


def has_body(code: str, found: re.Match[str]) -> bool:
    return bool(re.compile(rf"\s*{PARENTHESES}\s*(?:\{{|=>)").match(code, found.end()))
