"""Reads C#."""

import re
from collections.abc import Iterator
from pathlib import Path

from .c_family import BLOCK_COMMENT, LITERAL, SYMBOL, has_body, is_declared
from .names import (
    BUILT_IN,
    CHAPTER,
    STEM,
    Reading,
    Use,
    blank,
    interpolations,
    is_called,
    only,
    rewritten,
)

NOT_CSHARP = (
    rf"""//.*|{BLOCK_COMMENT}|^[ \t]*#.*|EntryPoint\s*=\s*"(?P<entry>\w+)"|(?P<code>@?\$)?"""
    rf"""(?:"{{3}}(?s:.*?)(?:"{{3}}|\Z)|(?:@|(?<=@\$))"(?:[^"]|"")*+"|{LITERAL})"""
)
CLASS = rf"(?i:{CHAPTER})"
NAME = rf"{STEM}(?:Options|Communications)?|{SYMBOL}_?|nag_\w+"
DELEGATES = r"E04(?:UC|US|WD)_(?:OBJ|CON)FUN|E04NF_QPHESS"  # ours, which are not worth a row
# What `using NagLibrary` brings besides the chapters' classes.
HELPERS = r"PrintManager|DataReader|Complex"
MEMBERS_OF_ANY_OBJECT = ("Equals", "GetHashCode", "GetType", "ToString")


def read(text: str, path: Path) -> Reading:
    def replace(found: re.Match[str]) -> str:
        if found["entry"]:
            return only(found, "entry")[:-1] + "("
        return interpolations(found[0]) if found["code"] else blank(found[0])

    code = rewritten(NOT_CSHARP, text, replace)
    if "namespace NagLibrary.Naglike" in code:  # Our own file, which the project has taken in.
        return Reading([], set())
    reading = Reading([], set(re.findall(r"\b(?:class|struct|record|enum)\s+(\w+)", code)))
    for found in re.finditer(rf"\b({CLASS}\s*\.\s*)?({NAME})\b", code):
        is_class = found[2].endswith(("Options", "Communications"))
        name = found[2] if is_class else found[2].lower()
        use = Use(name.rstrip("_"), found.start(2), is_qualified=bool(found[1]))
        if not is_called(code, found.end()):
            if name in BUILT_IN or (found[1] and name.islower()):
                reading.uses.append(use)
            elif is_class:
                reading.needs.append(use)
        elif not found[1] and is_declared(code, found):
            reading.definitions.update([use.name] if has_body(code, found) else [])
        else:
            reading.uses.append(use)
    reading.needs.extend(classes_and_members(code))
    return reading


def classes_and_members(code: str) -> Iterator[Use]:
    for found in re.finditer(r"\bNagLibrary\s*\.\s*(?!E04\b|Naglike\b)(\w+)", code):
        yield Use(found[1], found.start(1), is_qualified=True)
    if re.search(r"\bNagLibrary\b", code):
        for found in re.finditer(rf"(?<![\w.])({HELPERS})\b", code):
            if found[1] != "Complex" or "System.Numerics" not in code:
                yield Use(found[1], found.start())
    for found in re.finditer(
        rf"\b(?=[A-Z]\d\d\b){CLASS}\s*\.\s*(?!(?:{NAME}|{DELEGATES})\b)(\w+)", code
    ):
        if "NagLibrary" in code or re.match(rf"(?i:{STEM})", found[1]):
            yield Use(found[1], found.start(1), is_qualified=True)
    declared = rf"\b({STEM}Options)\??\s+(\w+)|\b(\w+)\s*=\s*new\s+[\w.]*?({STEM}Options)\b"
    objects = {a or b: first or last for first, a, b, last in re.findall(declared, code)}
    for found in re.finditer(r"\b(\w+)\s*\.\s*(?=(\w+))", code):
        if found[1] in objects and found[2] not in ("Set", *MEMBERS_OF_ANY_OBJECT):
            yield Use(f"{objects[found[1]]}.{found[2]}", found.start(), is_qualified=True)
