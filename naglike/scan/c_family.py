"""Reads C and C++."""

import re
from collections.abc import Iterator
from pathlib import Path

from .names import (
    BUILT_IN,
    PARENTHESES,
    STANFORD,
    STEM,
    Reading,
    Use,
    before,
    headers_in,
    is_called,
    only,
    rewritten,
    without,
)

SYMBOL = rf"(?i:{STEM}[a-z]|{STANFORD})"
C_NAME = rf"(?:{SYMBOL}_{{0,2}}|nagf?_\w+)"
BLOCK_COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"
LITERAL = r""""(?:[^"\\\n]|\\(?s:.))*+"?|'(?:[^'\\\n]|\\.){1,8}'"""
NOT_C = rf"""//(?:\\\n|.)*|{BLOCK_COMMENT}|R"(\w*)\((?s:.*?)(?:\)\1"|\Z)|{LITERAL}"""
NEVER_COMPILED = r"^[ \t]*#[ \t]*if[ \t]+0\b.*(?:\n(?![ \t]*#[ \t]*(?:if|el|endif)).*)*+"
# F77_FUNC(npsol, NPSOL) and the like, which give a Fortran routine its underscore.
MANGLING = rf"\b[A-Z][A-Z0-9_]*\s*\(\s*({SYMBOL})\s*(?:,\s*\w+\s*)?\)(?=\s*\()"
# A routine that is not called, but stands in a macro or is passed on.
ADDRESS = "|".join((rf"(?:{STEM}[a-z]|{STANFORD})_", *BUILT_IN))
MACRO = r"(?m)^[ \t]*#[ \t]*define[ \t]+\w+((?:\\\n|.)*)"
KEYWORDS = ("return", "else", "do", "new", "await", "case", "throw", "in", "CALL", "call")


def read(text: str, path: Path) -> Reading:
    code = without(NEVER_COMPILED, without(NOT_C, text))
    reading = Reading([], set(), [*headers_in(text, code)])
    code = without(r"^[ \t]*#[ \t]*(?:include|if|undef|pragma).*", code)
    code = without(rf"^[ \t]*#[ \t]*define[ \t]+{C_NAME}\b[ \t]+{C_NAME}\b", code)
    reading.needs.extend(names_in_macros(code))
    code = without(r"^[ \t]*#[ \t]*(?:define[ \t]+\w+|\w+)", code)
    code = rewritten(MANGLING, code, lambda found: only(found, 1))
    for found in re.finditer(rf"(?<![\w.])(?<!->){C_NAME}\b", code):
        name = found[0].lower().rstrip("_")
        if is_called(code, found.end()):
            if is_declared(code, found):
                reading.definitions.update([name] if has_body(code, found) else [])
            elif not re.fullmatch(rf"{STEM}[^acf]", name) or found[0].endswith("_"):
                reading.uses.append(Use(name, found.start()))
        elif re.fullmatch(ADDRESS, found[0].lower()):
            reading.uses.append(Use(name, found.start()))
    reading.needs.extend(
        Use(found[0], found.start()) for found in re.finditer(r"\b(?:snopt|sqopt)Problem\w*", code)
    )
    reading.definitions.update(re.findall(r"\b(?:class|struct)\s+(\w++)[^;{}()]{0,300}+\{", code))
    return reading


def names_in_macros(code: str) -> Iterator[Use]:
    """As in `#define SOLVE F77_FUNC(lssol, LSSOL)`, after which no call shows the name."""
    for macro in re.finditer(MACRO, code):
        for found in re.finditer(
            rf"(?i)\b({STEM}[cf]|e04[a-z]{{2}}a|{STANFORD})_{{0,2}}\b", macro[1]
        ):
            yield Use(found[1].lower(), macro.start(1) + found.start())


def is_declared(code: str, found: re.Match[str]) -> bool:
    """Whether a type comes before the name. A star may be a pointer's or a product's."""
    ahead = before(code, found.start())
    if ahead.endswith("*"):
        return bool(re.search(r"\b(?:void|char|int|long|float|double|Integer)\s*\*+$", ahead))
    word = re.search(r"\b[A-Za-z_]\w*(?:\[,*\])?$", ahead[-80:])
    return word is not None and word[0] not in KEYWORDS


def has_body(code: str, found: re.Match[str]) -> bool:
    return bool(re.compile(rf"\s*{PARENTHESES}\s*(?:\{{|=>)").match(code, found.end()))
