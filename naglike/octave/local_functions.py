"""Finds the functions in a .m file. It is read as bytes, so its encoding does not matter."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

OPENERS = frozenset(b"do for function if parfor spmd switch try unwind_protect while".split())
CLOSERS = {b"end", b"until", b"end_try_catch", b"end_unwind_protect", b"endarguments"} | {
    b"end" + opener for opener in OPENERS
}
KEYWORDS = (
    OPENERS | CLOSERS | set(b"break case catch continue else elseif otherwise return".split())
)

STRING = rb"""'(?:[^'\r\n]|'')*'|"(?:[^"\\\r\n]|\\.|"")*"|"[^"\r\n]*" """
TOKEN = re.compile(
    rb"""(?P<blank> [ \t]+ | [%#][^\r\n]* | \.\.\.[^\r\n]*\r?\n? )
    | (?P<word> [A-Za-z_]\w* ) | (?P<stop> [,;\r\n] ) | (?P<open> [(\[{] ) | (?P<close> [)\]}] )
    | (?<=[\w)\]}.'"])' | """
    + STRING
    + rb"| \.[A-Za-z_]\w* | \d\w* | .",
    re.VERBOSE,
)
COMMAND_WORDS = re.compile(rb"[ \t]+(?=[\w'])(?:" + STRING + rb"|[^,;%#\r\n])*", re.VERBOSE)
ARGUMENTS_BLOCK = re.compile(rb"arguments[ \t]*(\([\w, ]*\)[ \t]*)?[%\r\n]")
ANY_FUNCTION = re.compile(rb"[\r\n,;][ \t]*function\b")
BLOCK_COMMENT_MARK = re.compile(rb"(?<![^\r\n])[ \t]*[%#]([{}])[ \t]*(?![^\r\n])")


def read(file: Path) -> bytes:
    return file.read_bytes().removeprefix(codecs.BOM_UTF8)


def is_function_file(file: Path) -> bool:
    """Octave's own rule: the first word outside comments is `function`."""
    return next((t[0] for t in tokens(read(file)) if not t["stop"]), b"") == b"function"


def tokens(source: bytes) -> Iterator[re.Match[bytes]]:
    """All but comments, blanks, and the words given to a command such as `format long`."""
    position, brackets, begins_statement = 0, 0, True
    while token := TOKEN.match(source, after_block_comment(source, position)):
        position = token.end()
        if token["blank"]:
            continue
        yield token
        may_be_command = begins_statement and token["word"] and token[0] not in KEYWORDS
        if may_be_command and (words := COMMAND_WORDS.match(source, position)):
            position = words.end()
        brackets += bool(token["open"]) - bool(token["close"])
        begins_statement = bool(token["stop"]) and not brackets


def after_block_comment(source: bytes, position: int) -> int:
    if (first := BLOCK_COMMENT_MARK.match(source, position)) and first[1] == b"{":
        depth = 0
        for mark in BLOCK_COMMENT_MARK.finditer(source, position):
            depth += 1 if mark[1] == b"{" else -1
            if not depth:
                return mark.end()
        return len(source)
    return position


def local_functions(script: Path) -> dict[str, bytes]:
    """If a script ends with a function, each of its functions alone, on the lines that it had."""
    source = read(script)
    if not ANY_FUNCTION.search(source) or is_function_file(script):
        return {}
    functions: dict[str, bytes] = {}
    statement = []
    blocks, brackets, ends_with_function = 0, 0, False
    for token in tokens(source):
        if token["stop"] and not (blocks or brackets):
            continue
        statement.append(token)
        brackets += bool(token["open"]) - bool(token["close"])
        if token["word"] and not brackets:
            blocks += token[0] in OPENERS or bool(ARGUMENTS_BLOCK.match(source, token.start()))
            blocks -= token[0] in CLOSERS
        if not (blocks or brackets):
            name = statement[0][0] == b"function" and name_of(statement)
            if name:
                functions.setdefault(name, definition(source, statement))
            statement, ends_with_function = [], bool(name)
    return functions if ends_with_function and not statement else {}


def name_of(function: list[re.Match[bytes]]) -> str:
    """It follows the outputs, if there are any."""
    words = [token[0] for token in function]
    has_outputs = words[1] == b"[" or words[2:3] == [b"="]
    name = words[words.index(b"=") + 1] if has_outputs and b"=" in words else words[1]
    return name.decode() if name.isascii() and name.decode().isidentifier() else ""


def definition(source: bytes, function: list[re.Match[bytes]]) -> bytes:
    """mfilename would name this copy, so staged/nag_mfile.m, of the same length, stands in."""
    start, text = function[0].start(), bytearray(source[: function[-1].end()])
    text[:start] = re.sub(rb"[^\r\n]", b" ", source[:start])
    for token in function:
        if token[0] == b"mfilename":
            text[slice(*token.span())] = b"nag_mfile"
    return bytes(text) + b"\n"
