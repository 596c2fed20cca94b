"""Finds the options in a file: the lines from `Begin` to `End`."""

from collections.abc import Iterator
from typing import NamedTuple

from .grammar import matches, words_of
from .table import Table

LONGEST_NOTE = 20  # lines


class Block(NamedTuple):
    lines: list[tuple[int, str]]
    """Numbered lines from Begin to End. Empty if there is no Begin."""
    is_closed: bool

    @property
    def options(self) -> list[tuple[int, str]]:
        return self.lines[1:-1] if self.is_closed else self.lines[1:]


def read_block(table: Table, lines: Iterator[tuple[int, str]]) -> Block:
    """Consume lines up to the next End, so that one file may hold several blocks."""
    block: list[tuple[int, str]] = []
    for number, line in lines:
        first = words_of(line)[:1]
        if first == ["begin"] and is_prose(table, block):
            block = [(number, line)]
        elif block:
            block.append((number, line))
            if first == ["end"]:
                return Block(block, is_closed=True)
    return Block(block, is_closed=False)


def is_prose(table: Table, block: list[tuple[int, str]]) -> bool:
    """Whether what seemed to begin a block was only a note that starts with that word."""
    if len(block) > LONGEST_NOTE:
        return False
    openings = (words_of(text)[:1] for _, text in block[1:])
    return not any(matches(table.keywords, opening) for opening in openings if opening)
