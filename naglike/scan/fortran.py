"""Reads Fortran, in fixed or free form."""

import re
from collections.abc import Iterator
from pathlib import Path

from .lapack import libraries
from .names import (
    BUILT_IN,
    MODULE,
    PARENTHESES,
    ROUTINE,
    STANFORD,
    STEM,
    Reading,
    Use,
    before,
    blank,
    headers_in,
    is_called,
    rewritten,
)

INCLUDE_SUFFIXES = (".inc", ".fi", ".fh")
FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp", *INCLUDE_SUFFIXES)
FREE_SUFFIXES = (".f90", ".f95", ".f03", ".f08", ".f18", ".cuf")
NAME = rf"(?:{ROUTINE}|nag_\w+)"
FUNCTION = rf"{STEM}[af]|nagf?_\w+"
TYPE = r"(?:real|integer|logical|complex|character|double *precision|double *complex|type *\()"
DECLARATION = rf"(?:{TYPE}|dimension|common|allocatable|save|public|private|procedure|import)"
PROCEDURE = r"(?!end)(?:[\w*(),= ]*[ )])?(?:subroutine|function|entry) +(\w+)"
STATEMENT = r"(?:[a-z]\w*+ *:(?!:) *)?([a-z][^\n;]*)"  # after its construct's name, if it has one
USE = r"use\b(?: *, *\w+)?[ :]*+(\w+) *(?:, *(only *:)?(.*))?"
KIND = "nag_wp"  # all that our module has but routines
MODULES = r"nag_\w+|nag(?:f|fl)90\w*|s[nq]opt\w*"
FREE_FORM = (
    r"(?m)^(?![c*!])[^!\n]{6,71}& *$|^(?:program|module|subroutine) "
    r"|^ {1,4}(?:call|use|if|end)\b"
)
# An included fragment may have nothing else to show its form.
FREE_FRAGMENT = r"(?m)^call +\w+ *(?:\(.*[)&])? *$|^[a-z][\w%]*(?:\(.*\))? *=|^(?:use|if|end)\b"


def read(text: str, path: Path) -> Reading:
    text = re.sub(r"[A-Z]+", lambda found: found[0].lower(), text)
    code = joined_fixed(text) if is_fixed(text, path.suffix.lower()) else joined_free(text)
    reading = Reading([], set(), [*headers_in(text, text), *names_in_macros(text)])
    external, in_interface, has_whole_module = set(BUILT_IN), False, False
    arrays: set[str] = set()
    imported: set[str] = set()
    for found in re.finditer(STATEMENT, code):
        statement, start = found[1], found.start(1)
        names = re.findall(rf"\b{NAME}\b", statement)
        if is_assignment(statement):
            reading.uses += uses_in(statement, start, external, arrays)
        elif block := re.match(r"(end *|abstract +)?interface\b", statement):
            in_interface = not block[0].startswith("end")
        elif use := re.match(USE, statement):
            external.update(names)
            needs = list(needs_of(use, start))
            reading.needs += needs
            imported.update(need.name for need in needs if need.is_imported)
            has_whole_module |= use[1] == MODULE and not use[2]
        elif procedure := re.match(PROCEDURE, statement):
            (external if in_interface else reading.definitions).add(procedure[1])
        elif module := re.match(r"module +(\w+) *$", statement):
            reading.definitions.add(module[1])
        elif not names and not re.search(f"call{NAME}", statement):
            continue
        elif re.match(r"external\b|(?=.*::)[^=]*, *external\b", statement):
            external.update(names)
        elif re.match(DECLARATION, statement):
            entities, _, values = statement.partition("::")[2].partition("=")
            declared = statement[: len(statement) - len(values)] if entities else statement
            arrays.update(re.findall(rf"\b({NAME}) *\(", declared))
            arrays.update(names if "dimension" in statement else ())
            reading.uses += uses_in(values, start + len(declared), external, arrays)
        elif not re.match(r"end\b", statement):
            reading.uses += uses_in(statement, start, external, arrays)
    if has_whole_module:
        reading.needs += implied_imports(code, arrays | reading.definitions)
    reading.uses = [use._replace(is_imported=use.name in imported) for use in reading.uses]
    return reading


def is_fixed(text: str, suffix: str) -> bool:
    if suffix in FREE_SUFFIXES or re.search(FREE_FORM, text):
        return False
    is_included = suffix in INCLUDE_SUFFIXES or suffix not in FIXED_SUFFIXES
    return not (is_included and re.search(FREE_FRAGMENT, text))


def is_assignment(statement: str) -> bool:
    """Fortran reserves no word, so a variable may begin like a keyword, or be one."""
    depth = 0
    for mark in re.findall(r"[][()=,]|::", statement):
        depth += (mark in "([") - (mark in ")]")
        if not depth and mark not in ")]":
            return bool(mark == "=")
    return False


def needs_of(use: re.Match[str], offset: int) -> Iterator[Use]:
    """A USE statement needs its module, and each name that it lists even if none is called."""
    module = use[1]
    if module != MODULE and re.fullmatch(MODULES, module):
        yield Use(module, offset)
    for found in re.finditer(r"(=> *)?\b(\w++)(?! *[=(])", use[3] or ""):
        is_renamed = found[1] and re.fullmatch(ROUTINE, found[2])
        if (module == MODULE and found[2] != KIND) or is_renamed:
            yield Use(found[2], offset + use.start(3) + found.start(2), False, module == MODULE)


def implied_imports(code: str, own: set[str]) -> Iterator[Use]:
    """What a file that uses the whole module expects of it, beyond the calls of NAG's names."""
    own = own | set(re.findall(r"\w+", " ".join(re.findall(r"::.*|\bexternal\b.*", code))))
    for found in re.finditer(r"(?<![\w%])[a-z]\w+", code):
        name, ahead = found[0], before(code, found.start())
        is_linear_algebra = name in libraries() and is_called(code, found.end())
        is_passed = re.fullmatch(rf"{STEM}[a-z]", name) and ahead.endswith(("(", ","))
        is_kind = re.fullmatch(r"nag_[a-z]p", name) and name != KIND
        if name not in own and (is_linear_algebra or is_passed or is_kind):
            yield Use(name, found.start())


def names_in_macros(text: str) -> Iterator[Use]:
    for found in re.finditer(rf"(?m)^# *define +\w++.*?\b({STEM}[af]|{STANFORD})\b", text):
        yield Use(found[1], found.start(1))


def uses_in(statement: str, offset: int, external: set[str], arrays: set[str]) -> list[Use]:
    uses = []
    for found in re.finditer(rf"(?<![\w%])(call *)?({NAME})\b", statement):
        name = found[2]
        if is_called(statement, found.end()):
            is_assigned = re.compile(rf" *{PARENTHESES} *=(?!=)").match(statement, found.end())
            is_use = re.fullmatch(FUNCTION, name) and name not in arrays and not is_assigned
        else:
            is_argument = before(statement, found.start()).endswith(("(", ",", "=", "=>"))
            is_use = is_argument and name in external and not name.startswith("nag_")
        if found[1] or is_use:
            uses.append(Use(name, offset + found.start(2)))
    return uses


def joined_fixed(text: str) -> str:
    """Without comments and strings, and with each statement on one line."""
    text = rewritten(r"^[cd*!#].*|^ {0,4}!.*|^ {6,}!.*", text, lambda found: blank(found[0]))
    # A card's number, which no statement that runs past column 72 would look like.
    text = rewritten(r"(?<=^.{72})\w{0,7} *\d+ *$", text, lambda found: blank(found[0]))
    continuation = r"\n(?: *+\n){0,99}+(?: {5}[^\s0]|\t[1-9])"
    string = "|".join(rf"{q}(?:[^{q}\n]|{continuation})*+{q}" for q in "'\"")
    return rewritten(rf"{continuation}|!.*|{string}|\t", text, spaces)


def joined_free(text: str) -> str:
    string = "|".join(rf"{q}(?:&[ \t]*+\n|[^{q}\n])*+{q}" for q in "'\"")
    text = rewritten(rf"^#.*|!.*|{string}|\t", text, spaces)
    return rewritten(r"& *+\n\s*+&?", text, spaces)


def spaces(found: re.Match[str]) -> str:
    return " " * len(found[0])
