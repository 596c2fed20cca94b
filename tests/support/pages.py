"""The code in the pages under docs/."""

import re
import textwrap
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
BLOCK = re.compile(r"^ *```(\w*)[^\n]*\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def program(text, *languages):
    """A page's blocks as one program, whose line numbers are the page's."""
    code = ""
    for block in BLOCK.finditer(text):
        if block[1].lower() in languages:
            code += "\n" * (text.count("\n", 0, block.start(2)) - code.count("\n"))
            code += textwrap.dedent(block[2])
    return code


def each_program(*languages):
    """Runs a test on the `code` of each page that has any."""
    programs = {
        page.relative_to(DOCS).as_posix(): code
        for page in sorted(DOCS.rglob("*.md"))
        if (code := program(page.read_text(encoding="utf-8"), *languages))
    }
    assert programs, f"no page in {DOCS} has {languages[0]} code"
    return pytest.mark.parametrize("code", programs.values(), ids=programs.keys())
