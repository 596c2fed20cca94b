"""Reads Fortran, in fixed or free form."""

import re
from pathlib import Path

from .names import NPSOL, PARENTHESES, STEM, Reading, Use, before, blank, is_called, rewritten

FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp", ".inc")
NAME = rf"(?:{STEM}[a-z](?:_\w+)?|nagf?_\w+|{NPSOL})"
FUNCTION = rf"{STEM}[af]|nagf?_\w+"
TYPE = r"(?:real|integer|logical|complex|character|double *precision|double *complex|type *\()"
DECLARATION = rf"(?:{TYPE}|dimension|common|allocatable|save|public|private|procedure|import)"
PROCEDURE = r"(?!end)(?:[\w*(),= ]*[ )])?(?:subroutine|function|entry) +(\w+)"


def read(text: str, path: Path) -> Reading:
    text = re.sub(r"[A-Z]+", lambda found: found[0].lower(), text)
    is_fixed = path.suffix.lower() in FIXED_SUFFIXES and not re.search(
        r"(?m)^(?![c*!])[^!\n]{6,71}& *$|^(?:program|module|subroutine) ", text
    )
    code = joined_fixed(text) if is_fixed else joined_free(text)
    uses: list[Use] = []
    definitions: set[str] = set()
    external, arrays, in_interface = {"e04udm", "e04wdp"}, set(), False
    for found in re.finditer(r"[a-z][^\n;]*", code):
        statement, names = found[0], re.findall(rf"\b{NAME}\b", found[0])
        if block := re.match(r"(end *|abstract +)?interface\b(?! *=)", statement):
            in_interface = not block[0].startswith("end")
        elif not names and not re.search(f"call{NAME}", statement):
            continue
        elif procedure := re.match(PROCEDURE, statement):
            (external if in_interface else definitions).add(procedure[1])
        elif re.match(r"use\b(?! *=)|external\b|[^=]*, *external\b", statement):
            external.update(names)
            renamed = re.finditer(rf"=> *({STEM}[a-z]|nagf_\w+)\b", statement)
            uses += (Use(name[1], found.start() + name.start(1)) for name in renamed)
        elif is_declaration(statement):
            arrays.update(re.findall(rf"\b({NAME}) *\(", statement))
            arrays.update(names if "dimension" in statement else ())
        elif not re.match(r"end\b", statement):
            uses += uses_in(statement, found.start(), external, arrays)
    return Reading(uses, definitions)


def is_declaration(statement: str) -> bool:
    is_assignment = "::" not in statement and re.match(rf"\w++ *+(?:{PARENTHESES})? *+=", statement)
    return bool(re.match(DECLARATION, statement)) and not is_assignment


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
