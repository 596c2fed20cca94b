"""Helpers for reading printed output."""

import re

from .drivers import solve

NUMBER = r" *-?\d*\.\d+(?:E[+-]\d+)?"
LOG_LINE = re.compile(r" +\d+ +\d+ \d\.\dE[+-]\d\d .*")


def printed(capsys, solver, problem, *options, **changes):
    solve(solver, problem, *options, **changes)
    return capsys.readouterr().out


def log_lines(text):
    """The lines of an e04u routine's major iteration log."""
    return [line for line in text.splitlines() if LOG_LINE.fullmatch(line)]


def masked(text, pattern):
    """Each match gives way to a # of its own width, so that columns are still compared."""
    return re.sub(pattern, lambda match: "#".rjust(len(match[0])), text)


def without_rounding(text):
    """The lines, less the cheap check's figures and the final table's rounding-level ones."""
    text = masked(text, r"(?:(?<=error was)|(?<= objective)|(?<= approximation))" + NUMBER)
    return [
        masked(line, r" *-?\d\.\d+E-1\d") if line.startswith((" N ", " nlncon")) else line
        for line in text.splitlines()
    ]
