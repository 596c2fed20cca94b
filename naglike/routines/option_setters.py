"""Setting, reading and echoing the options in a Saved."""

import os

from ..options.common import LIST
from ..options.e04wd import BASIS_FILES
from ..options.files import read_block
from ..options.grammar import OptionError, find, parse, words_of
from ..options.table import Option
from ..report import units
from ..report.formats import underlined
from .coercion import integer_scalar
from .errors import SUCCESS, Exit, InputError
from .saved import ECHO_BEGUN, VERBOSE, Saved

BAD_UNIT, NO_END, NO_BEGIN, INVALID_OPTION = 1, 2, 3, 5
MOST_COMPLAINTS = 10
RULE = " " + "-" * len("Calls to E04UEF")  # The Toolbox keeps this length for its shorter names.


def set_string(saved: Saved, text: object, caller: str) -> Exit:
    """Apply one option. An invalid one changes nothing."""
    if not isinstance(text, str):
        raise InputError(f"the option must be a string, not {type(text).__name__}")
    was_listing = is_listing(saved)
    try:
        ending = apply(saved, text)
    except OptionError as error:
        ending = invalid(saved, f"invalid option {text.strip()!r:.100}: {error}")
    if was_listing and is_listing(saved):
        heading = [] if saved.integers[ECHO_BEGUN] else ["", "", f" Calls to {caller}", RULE, ""]
        saved.integers[ECHO_BEGUN] = True
        echo(saved, *heading, f"       {text.strip()}")
    saved.seal()
    return ending


def set_number(saved: Saved, text: object, number: float, kind: type, caller: str) -> Exit:
    try:
        option = numeric_option(saved, text, kind)
    except OptionError as error:
        return invalid(saved, f"invalid option {text!r:.100}: {error}")
    return set_string(saved, f"{option.name} = {number!r}", caller)


def get_number(saved: Saved, text: object, kind: type) -> tuple[float, Exit]:
    """A default that depends on the problem is that of the last solve."""
    try:
        option = numeric_option(saved, text, kind)
    except OptionError as error:
        return kind(0), invalid(saved, f"invalid option {text!r:.100}: {error}")
    return saved.last_values()[option.name], SUCCESS


def set_file(saved: Saved, unit: object) -> Exit:
    """Apply the next block of a unit, or the first of a path. Its valid lines all take effect."""
    source = unit if isinstance(unit, str | os.PathLike) else integer_scalar("unit", unit)
    place = f"unit {source}" if isinstance(source, int) else f"file {os.fspath(source)!r}"
    try:
        lines = units.read_unit(source) if isinstance(source, int) else units.read_path(source)
    except (OSError, ValueError) as error:
        return Exit(
            BAD_UNIT, f"cannot read {place}: {getattr(error, 'strerror', '') or error}", True
        )
    block = read_block(saved.routine.table, lines)
    if not block.lines:
        return Exit(NO_BEGIN, f"{place} has no line that starts with Begin", True)

    listed = [block.lines[0][1]] if is_listing(saved) else []
    complaints, notes = [], []
    for number, line in block.options:
        was_listing = is_listing(saved)
        try:
            notes.append(apply(saved, line).message)
        except OptionError as error:
            complaints.append(f"line {number}, {line.strip()!r:.100}: {error}")
            if len(complaints) == MOST_COMPLAINTS:
                complaints.append("the rest was not read")
                break
        if was_listing and is_listing(saved) and line.strip():
            listed.append(line)
    if is_listing(saved) and block.is_closed:
        listed.append(block.lines[-1][1])
    if listed:
        echo(saved, "", "", *underlined("OPTIONS file"), "", *(f"      {line}" for line in listed))
    saved.seal()
    if not block.is_closed and len(complaints) <= MOST_COMPLAINTS:
        missing = f"no End follows the Begin on line {block.lines[0][0]}"
        return Exit(NO_END, f"{place}: " + "; ".join([missing, *complaints]), True)
    if complaints:
        return Exit(INVALID_OPTION, f"invalid option in {place}: " + "; ".join(complaints), True)
    note = "; ".join(dict.fromkeys(filter(None, notes)))
    return Exit(0, note, True) if note else SUCCESS


def apply(saved: Saved, text: str) -> Exit:
    if (parsed := parse(saved.routine.table, text)) is None:
        return SUCCESS
    keyword, value = parsed
    for option in keyword.options:
        saved.reals[option.slot] = value
    if keyword.options[0] in BASIS_FILES and value > 0:
        return Exit(0, f"{keyword.phrase} has no effect: no such file is read or written", True)
    return SUCCESS


def numeric_option(saved: Saved, text: object, kind: type) -> Option:
    if not isinstance(text, str):
        raise InputError(f"the option must be a string, not {type(text).__name__}")
    keyword = find(saved.routine.table, words_of(text[:1000]) or ["?"], takes_number=True)
    if keyword.options[0].kind is not kind:
        raise OptionError(f"{keyword.phrase} is {'a real' if kind is int else 'an integer'} option")
    return keyword.options[0]


def invalid(saved: Saved, message: str) -> Exit:
    return saved.routine.bad_option._replace(message=message)


def is_listing(saved: Saved) -> bool:
    stored = saved.reals.item(LIST.slot)
    return bool(stored if stored in (0, 1) else saved.integers[VERBOSE])


def echo(saved: Saved, *lines: str) -> None:
    """To the Print and Summary files, if there are any. Setting Print File to 0 asks for none."""
    values = saved.last_values()
    files = {values.get("Print File", 0), values.get("Summary File", 0)} - {0}
    if not files and ("Print File" not in values or "Print File" in values["defaulted"]):
        files = {units.defaults.advisory}
    for unit in files:
        units.write(unit, *lines)
