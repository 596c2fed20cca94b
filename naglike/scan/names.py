"""What NAG's names look like, and what each language's reader reports."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

CHAPTER = (
    r"(?:a0[02]|c0[2569]|d0[1-6]|e0[1245]|f0[1-8]|f1[0126]|g0[1-578]|g1[0-3]|g22|h0[235]|m01|p01"
    r"|s0[179]|s1\d|s2[0-2]|s30|x0[1-7]|x10)"
)
STEM = rf"(?:{CHAPTER}[a-z]{{2}}|e54nf(?=u))"
"""A Toolbox name. Fortran's add a letter, usually f or a, and the C Library's add c."""
BUILT_IN = ("e04udm", "e04wdp", "e04nfu", "e54nfu", "e04nan")
"""NAG's own callbacks, which a program names without calling them."""
SETTERS = r"(?:init|spec|[sg]et[cir]?)f?"
STANFORD = (
    rf"(?:(?:np|ls|nls|qp|lp)sol|(?:np|ls|nl)(?:opt[nir]|file)|(?:np|qp|lp|sq)opt|mchpar"
    rf"|[lq]pprm[sir]?|(?:f_)?(?:(?:sn|sq|np){SETTERS}|snopt[abcm]?|(?:sn|sq)mem[ab]?|snjac"
    r"|(?:sn|np)ker[abcn]?|s[nq]log2?|snstop|snend|snsolve|snopen(?:read|append)|snclose))"
)
"""NPSOL, and the solvers that come with it or succeed it: LSSOL, NLSSOL, QPOPT, SQOPT and SNOPT."""
ROUTINE = rf"(?:{STEM}[a-z](?:_\w+)?|nagf_\w+|{STANFORD})"
MODULE = "nag_library"
HEADER = r"(?:nag(?:_\w+|[a-z]\d\d|[hs]|mk\d+)?|snopt\w*|sqopt\w*|npsol\w*)\.(?:h|hh|hpp)"
INCLUDE = r"""(?im)^[ \t]*+#?[ \t]*+include[ \t]*+["'<](?:[^"'>\n]*[/\\])?(?P<name>[^"'>\n]+)"""
LONG_CHAPTER = (
    r"(?:anova|blast?|complex|contab|correg|det|eigen|file|fit|glopt|ieee|info|inteq|interp|lapack"
    r"|lapackeig|lapacklin|linsys|machine|math|matop|mesh|mip|mv|nonpar|numdiff|ode|omp|opt|orthog"
    r"|pde|quad|rand|roots|smooth|sort|sparse|specfun|stat|sum|surviv|time|tsa|univar|wav|zeros)"
)
OPENING = r"(?=[a-z]\d\d|n[alp]|l[ps]|qp|s[nq]|mc|f_|ca)"
"""How every name begins. Looking for this first makes a search several times quicker."""
ANY_HINT = re.compile(rf"\b{OPENING}(?:call)?(?:{STEM}|{STANFORD}|nag)")
"""A file without this, in lower case, is not worth reading closely."""

# Nested three deep, which is enough to see past an index or a list of parameters.
PARENTHESES = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"


class Use(NamedTuple):
    name: str
    offset: int
    is_qualified: bool = False
    """It names its library, so no function of the project's can stand in for it."""
    is_imported: bool = False
    """It is taken from Fortran's MODULE."""


@dataclass
class Reading:
    uses: list[Use]
    definitions: set[str]
    """The functions, modules and classes that the file gives to the rest of its project."""
    needs: list[Use] = field(default_factory=list)
    """What must exist for the file to compile, though it is not a call."""

    def all_uses(self) -> list[Use]:
        """A need counts once, and only if it is not also called."""
        called = {use.name for use in self.uses}
        needs = {use.name: use for use in reversed(self.needs) if use.name not in called}
        return [*self.uses, *needs.values()]


def headers_in(text: str, code: str) -> Iterator[Use]:
    """`code` is the text without its comments, and perhaps without its strings."""
    for found in re.finditer(INCLUDE, text):
        name = found["name"].lower()
        if re.fullmatch(HEADER, name) and "include" in code[found.start() : found.end()].lower():
            yield Use(name, found.start("name"))


def blank(text: str) -> str:
    """Blanks in place of text, so that what remains keeps its offset and its line."""
    return re.sub(r"[^\n]", " ", text)


def without(pattern: str, code: str, flags: int = 0) -> str:
    return rewritten(pattern, code, lambda found: blank(found[0]), flags)


def rewritten(
    pattern: str, code: str, replace: Callable[[re.Match[str]], str], flags: int = 0
) -> str:
    return re.sub(pattern, replace, code, flags=flags | re.MULTILINE)


def only(found: re.Match[str], group: int | str) -> str:
    """The match, blank but for one group."""
    start, end = (place - found.start() for place in found.span(group))
    return blank(found[0][:start]) + found[group] + blank(found[0][end:])


def interpolations(string: str) -> str:
    """An interpolated string, blank but for the code between its braces."""
    parts = re.split(r"\{\{|(\{[^{}]*\})", string)
    return "".join(
        blank(part) if place % 2 == 0 else part or "  " for place, part in enumerate(parts)
    )


def is_called(code: str, end: int) -> bool:
    return bool(re.compile(r"\s*\(").match(code, end))


def before(code: str, start: int) -> str:
    """The code just ahead of a name, with no trailing space."""
    return code[max(start - 400, 0) : start].rstrip()
