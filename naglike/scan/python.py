"""Reads Python of any version, and so not with the ast module."""

import re
from collections.abc import Iterator
from pathlib import Path

from .names import (
    BUILT_IN,
    HEADER,
    LONG_CHAPTER,
    STANFORD,
    STEM,
    Reading,
    Use,
    blank,
    interpolations,
    is_called,
    only,
    rewritten,
    without,
)

NAGS_PACKAGES = ("naginterfaces.", "nag4py.")
PACKAGES = r"naginterfaces|nag4py|snopt|optimize\.snopt\d*"
CYTHON_SUFFIXES = (".pyx", ".pxd", ".pxi")
NAME = "|".join(
    (rf"{STEM}(?:[acf]_?|Options)?", *BUILT_IN, rf"{STANFORD}_?|nagf?_{LONG_CHAPTER}_\w+")
)
NAME += r"|nag_int(?:_name)?|nag_issue_warnings"
STRING = "|".join(
    rf"{q}{{3}}(?:\\(?s:.)|[^\\])*?(?:{q}{{3}}|\Z)|{q}(?:[^{q}\\\n]|\\(?s:.))*+{q}?" for q in "'\""
)
NOT_CODE = (
    rf"""#.*|\\\n|\bgetattr\(\s*[\w.]+\s*,\s*(?P<attribute>["'](?:{NAME})["']\))"""
    rf"|(?P<code>\b(?i:r?fr?))?(?:{STRING})"
)
IMPORT = r"\b(?:from[ \t]+([\w.]+)[ \t]+)?import\b[ \t]*(\([^()]*\)|[^;\n]*)"


def read(text: str, path: Path) -> Reading:
    code = rewritten(NOT_CODE, text, replace)
    imported = dict(imports(code))
    everything = [origin for origin, names in re.findall(IMPORT, code) if names.strip() == "*"]
    definitions = set(re.findall(r"\b(?:def|class)\s+(\w+)", code))
    packages = [
        Use(found[1], found.start())
        for found in re.finditer(rf"(?m)^[ \t]*(?:import|from)[ \t]+({PACKAGES})\b", code)
    ]
    code = without(rf"{IMPORT}|\b(?:def|class)\s+\w+", code)
    uses: list[Use] = []
    reading = Reading(uses, {*definitions, *re.findall(PACKAGES, path.stem)})
    for found in re.finditer(r"(?<!\w)[^\W\d][\w.]*", code):
        first, dot, rest = found[0].partition(".")
        full = imported.get(first, first) + dot + rest
        last, called = full.rpartition(".")[2], is_called(code, found.end())
        if full == last and last not in definitions:
            full = next((f"{o}.{last}" for o in everything if is_from(o, last)), full)
        if full.startswith(NAGS_PACKAGES):
            if called and last.islower() and not re.search(r"\.utils?\.", full):
                uses.append(Use(full, found.start(), is_qualified=True))
        elif re.fullmatch(NAME, last):
            if full.startswith("naglike."):
                uses.append(Use(full.removeprefix("naglike."), found.start(), is_qualified=True))
            elif called or last in BUILT_IN:
                uses.append(Use(last.rstrip("_"), found.start()))
    if not any(use.name.startswith(NAGS_PACKAGES) for use in uses):
        reading.needs.extend(packages)
    if path.suffix.lower() in CYTHON_SUFFIXES:
        reading.needs.extend(externals(text))
    return reading


def externals(text: str) -> Iterator[Use]:
    """The headers of Cython's extern blocks, and the C names that they give in quotes."""
    quoted = rf"""(?m)^[^#\n]*?\w[ \t]+["']<?(?:({HEADER})>?["']|((?i:{NAME}))["'][ \t]*\()"""
    for found in re.finditer(quoted, text):
        yield Use(found[1] or found[2].lower().rstrip("_"), found.start())


def replace(found: re.Match[str]) -> str:
    if found["attribute"]:
        return re.sub(r"""["'](\w+)["']\)""", r" \1()", only(found, "attribute"))
    return interpolations(found[0]) if found["code"] else blank(found[0]).replace("\n", " ")


def imports(code: str) -> Iterator[tuple[str, str]]:
    """Each name that is bound, and what it stands for."""
    for origin, names in re.findall(IMPORT, code):
        for name, alias in re.findall(r"([\w.]+)(?:\s+as\s+(\w+))?", names):
            yield alias or name, f"{origin}.{name}" if origin else name


def is_from(module: str, name: str) -> bool:
    """Whether `import *` can be taken to have brought the name."""
    if module.startswith("naginterfaces."):
        return bool(re.match(r"nlp[12]_|handle_|lsq_|lp_|qp_|bounds_|uncon_|sys_func_", name))
    return module.startswith(("naglike", "nag4py")) and bool(re.fullmatch(NAME, name))
