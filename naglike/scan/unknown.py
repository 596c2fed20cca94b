"""Searches the files that have no reader for signs that they need NAG's routines."""

import re
from pathlib import Path

from .languages import suffixes
from .names import OPENING, STANFORD, STEM

PROSE_AND_DATA = suffixes(
    "txt md markdown rst adoc org pod rd texi texinfo man tex bib html htm xml css svg ps eps rtf"
    " log out lis csv tsv json patch diff"
)
# Whatever follows the dot, as in README.npsol.
DOCUMENT = r"(?i)(?:read.?me|licen[cs]e|copy(?:ing|right)|notice|change(?:s|log)|news|todo)\b"
MAN_PAGE = r"(?m)^\.(?:TH|Dt) "

NAMED = rf"(?:{STEM}[acf]?|{STANFORD}|nagf?_\w+)_{{0,2}}"
BEGINS = rf"\b(?<!#)(?:{OPENING}|(?=com))"
NAME_IN_USE = rf"(?i){BEGINS}(?:(call)[ \t]+({NAMED})\b|({NAMED})(?=[ \t]*\())"
# Unless it is called, a name that is all hexadecimal digits is likelier to be a colour or a hash.
MENTION = (
    rf"{NAME_IN_USE}"
    rf"|{BEGINS}(?![\da-f]+\b)({NAMED}|{STEM}Options|NagLibrary|naginterfaces|com\.nag)\b"
)
# As in "NPSOL (Version 4.0)", "SNOPT(TM)" and "npsol(3)".
ASIDE = r"(?i)[ \t]*\((?:(?!(?:ref|out|int|double) )[a-z]+\.? [a-z\d]|(?:tm|\d|v?\d+\.[\d.]+)\))"
IN_AN_EXPRESSION = r"(?:[=(@$]|\w\.|<-|\breturn)[ \t]*$"
END_OF_STATEMENT = r"[ \t]*(?:[&;!]|$)"


def first_mention(text: str) -> re.Match[str] | None:
    """In code, where any use of a name may be a call."""
    return re.search(MENTION, text)


def first_call(path: Path, text: str) -> re.Match[str] | None:
    """In a text that may be anything."""
    if re.match(DOCUMENT, path.name) or re.search(MAN_PAGE, text):
        return None
    return next((found for found in re.finditer(NAME_IN_USE, text) if is_code(found)), None)


def is_code(found: re.Match[str]) -> bool:
    """Prose also puts a parenthesis after a name, and says "call NPSOL to solve it"."""
    text, start, end = found.string, found.start(), found.end()
    ahead = text[max(start - 20, 0) : start].rpartition("\n")[2]
    rest = text[end : end + 400].partition("\n")[0]
    if re.match(ASIDE, rest):
        return False
    if found[1]:
        return bool(re.match(rf"[ \t]*\(|{END_OF_STATEMENT}", rest))
    is_statement = found[0].endswith("_") or rest.rstrip().endswith(";")
    return rest.startswith("(") or is_statement or bool(re.search(IN_AN_EXPRESSION, ahead))
