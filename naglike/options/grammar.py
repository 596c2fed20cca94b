"""Reads one option: words, an optional `=`, an optional number, and a comment after `*`.

Any word may be cut to a prefix, and trailing words dropped, while the option stays unambiguous.
An abbreviation keeps its meaning when a later release adds an option that it also fits.
"""

import difflib
import math
import re
from functools import lru_cache

from .table import Keyword, Option, Table

LONGEST_OPTION = 200

# Fortran's I, F, E and D forms. The exponent's letter may be left out before a sign.
NUMBER = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[ed]([+-]?[0-9]+)|([+-][0-9]+))?")

# A word processor's minus sign and en dash are minus signs.
PUNCTUATION = str.maketrans("=\u2212\u2013", " --")


class OptionError(ValueError):
    """The text is not a valid option. The message gives the cause."""


class Newcomer(Option):
    """An option added since the first release. It takes no abbreviation from an older one."""


def words_of(text: str) -> list[str]:
    return text.partition("*")[0].translate(PUNCTUATION).lower().split()


@lru_cache(maxsize=256)
def parse(table: Table, text: str) -> tuple[Keyword, float] | None:
    """The keyword that `text` names and the value that it sets, or None if it is blank."""
    words = words_of(text)
    if not words:
        return None
    if words[0] == "begin":
        raise OptionError("Begin opens an options file, and no End has closed the one before")
    if sum(map(len, words)) > LONGEST_OPTION:
        raise OptionError(f"an option has at most {LONGEST_OPTION} characters")
    first_value = next((k for k, word in enumerate(words) if not word[0].isalpha()), len(words))
    number = read_number(words[first_value:]) if words[first_value:] and first_value else None
    keyword = find(table, words[: first_value or None], takes_number=number is not None)
    if keyword.value is not None:
        return keyword, keyword.value
    assert number is not None
    if keyword.options[0].kind is int and not number.is_integer():
        raise OptionError(f"{keyword.phrase} takes an integer, not {words[-1]}")
    return keyword, number


def read_number(words: list[str]) -> float:
    text = " ".join(words)
    match = NUMBER.fullmatch(text)
    if not match:
        if re.search(r"[0-9],[0-9]|^[+-]?,[0-9]", text):
            raise OptionError(f"{text!r} has a comma: write a decimal point, and no separators")
        raise OptionError(f"{text!r} is not a number")
    number = float(f"{match[1]}e{match[2] or match[3] or 0}")
    if not math.isfinite(number):
        raise OptionError(f"{text} is too large")
    return number


def find(table: Table, words: list[str], takes_number: bool) -> Keyword:
    named = matches(table.keywords, words)
    if all(map(is_new, named)):  # An older one may fit more loosely, with other spacing.
        named += matches([k for k in table.keywords if not is_new(k)], words)
    fitting = closest([k for k in named if (k.value is None) == takes_number], words)
    older = [k for k in fitting if not is_new(k)]
    if len(meant := distinct(older or fitting)) == 1:
        return meant[0]
    if meant:
        raise OptionError("it could be " + " or ".join(sorted(k.phrase for k in distinct(fitting))))
    if named:
        phrases = " or ".join(k.phrase for k in closest(named, words))
        raise OptionError(f"{phrases} {'takes no' if takes_number else 'needs a'} number")
    if len(words) > 1 and any(
        k.value is None and len(k.phrase.split()) < len(words)
        for k in matches(table.keywords, words[:-1])
    ):
        raise OptionError(f"{words[-1]!r} is not a number")
    phrases_by_text = {k.phrase.lower(): k.phrase for k in table.keywords}
    (nearest,) = difflib.get_close_matches(" ".join(words), phrases_by_text, n=1, cutoff=0)
    raise OptionError(f"there is no such keyword; the nearest is {phrases_by_text[nearest]}")


def is_new(keyword: Keyword) -> bool:
    return isinstance(keyword.options[0], Newcomer)


def distinct(keywords: list[Keyword]) -> list[Keyword]:
    """The first keyword for each meaning."""
    return list({(k.options, k.value): k for k in reversed(keywords)}.values())


def matches(keywords: list[Keyword], words: list[str]) -> list[Keyword]:
    def abbreviates(full: list[str]) -> bool:
        return len(words) <= len(full) and all(map(str.startswith, full, words))

    def differs_in_spacing(full: list[str]) -> bool:
        return any("".join(full[:k]) == "".join(words) for k in range(1, len(full) + 1))

    for test in (abbreviates, differs_in_spacing):
        if found := [k for k in keywords if test(k.phrase.lower().split())]:
            return found
    return []


def closest(keywords: list[Keyword], words: list[str]) -> list[Keyword]:
    """A whole phrase wins over whole words, and whole words over prefixes."""
    whole = [k for k in keywords if k.phrase.lower().split() == words]
    leading = [k for k in keywords if k.phrase.lower().split()[: len(words)] == words]
    return whole or leading or keywords
