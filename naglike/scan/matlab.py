"""Reads MATLAB and Octave."""

import re
from pathlib import Path

from .names import (
    BUILT_IN,
    LONG_CHAPTER,
    PARENTHESES,
    STANFORD,
    STEM,
    Reading,
    Use,
    before,
    blank,
    is_called,
    rewritten,
    without,
)

NAME = rf"(?:{STEM}[a-z]?|nag_{LONG_CHAPTER}_\w+|nag_int(?:_name)?|nag_issue_warnings|{STANFORD})"
# Those with no arguments need no parentheses. Any other bare name is likelier to be a variable.
MAY_BE_BARE = r"nag_\w+|(?:a00|e04|x02|x05)\w\w|x01a[ab]"
DUMMY = "|".join((*BUILT_IN, r"nag_opt_\w+_dummy_\w+"))

COMMANDS = "cd|clear|disp|doc|echo|edit|exist|help|load|lookfor|mex|open|save|type|warning|which"
NOT_CODE = "|".join(
    (
        r"[%#].*",
        r"\.\.\..*\n?",
        rf"^[ \t]*+(?:{COMMANDS})[ \t]+\w[^;,\n]*",
        # A backslash escapes a quote in Octave, and not in MATLAB. After a value, ' transposes it.
        r"""(?P<string>"(?:[^"\\\n]|\\.|""){0,999}+"(?![\w%])|"(?:[^"\n]|"")*+\""""
        r"""|(?<![\w)\]}.'"])'(?:[^'\n]|'')*+')""",
    )
)
TAKES_A_NAME = r"\b(?:feval|str2func|builtin|cellfun|arrayfun)\s*\($"
TAKES_CODE = r"\b(?:evalc?\s*\(|evalin\s*\([^,()]*,|str2func\s*\()\s*(?:\[|sprintf\s*\()?$"
INNER_STRING = r"''.*?''|'.*?'|\".*?\""
BINDINGS = (
    r"^[ \t]*+(?:function|global|persistent)\b.*",
    r"\[[^\[\]=\n]*+\][ \t]*=(?!=)",
    r"@[ \t]*\([^()]*+\)",
)


def read(text: str, path: Path) -> Reading:
    code = code_of(without_block_comments(text))
    own = own_names(code)
    uses = [
        Use(found[0], found.start())
        for found in re.finditer(rf"(?<![\w.]){NAME}(?!\w)", code)
        if found[0] not in own and is_use(code, found)
    ]
    return Reading(uses, {path.stem} if re.match(r"\s*function\b", code) else set())


def without_block_comments(text: str) -> str:
    lines, depth = [], 0
    for line in text.split("\n"):
        depth += line.strip() in ("%{", "#{")
        lines.append(blank(line) if depth else line)
        depth -= bool(depth) and line.strip() in ("%}", "#}")
    return "\n".join(lines)


def code_of(text: str) -> str:
    """One statement is on one line. A string that names a function becomes a handle to it."""

    def replace(found: re.Match[str]) -> str:
        if string := found["string"]:
            content, ahead = string[1:-1], before(text, found.start())
            ahead = ahead.removesuffix("...").rstrip()[-60:]
            if re.fullmatch(DUMMY, content) and ahead.endswith((",", "=")):
                return f"@{content} "
            if re.fullmatch(r"\w+", content) and re.search(TAKES_A_NAME, ahead):
                return f"@{content} "
            if re.search(TAKES_CODE, ahead):
                return f" {without(INNER_STRING, content)} "
        return " " * len(found[0])

    return rewritten(NOT_CODE, text, replace)


def own_names(code: str) -> set[str]:
    """The file's variables and local functions, of those that look like NAG's."""
    bindings = " ".join(re.findall("|".join(BINDINGS), code, re.MULTILINE))
    index = rf"[ \t]*(?:{PARENTHESES}|\{{[^{{}}]*+\}}|\.\w+)"
    # x02aj = x02aj() calls the routine before it hides it.
    assigned = rf"(?<![\w.])({NAME})(?:{index})*+[ \t]*=(?!=|[ \t]*\1\b)"
    return {*re.findall(rf"(?<![\w.]){NAME}(?!\w)", bindings), *re.findall(assigned, code)}


def is_use(code: str, found: re.Match[str]) -> bool:
    name = found[0]
    if re.fullmatch(rf"{STEM}[^af]", name) and not name.startswith(("e04", "e54")):
        return False
    if is_called(code, found.end()) or before(code, found.start()).endswith("@"):
        return True
    is_assigned = re.compile(r"[ \t]*=(?!=)").match(code, found.end())
    return bool(re.fullmatch(MAY_BE_BARE, name)) and not is_assigned
