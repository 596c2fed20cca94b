"""Finds the options in a file: the lines from `Begin` to `End`."""

from collections.abc import Iterator
from typing import NamedTuple

from .grammar import words_of


class Block(NamedTuple):
    lines: list[tuple[int, str]]
    """Numbered lines from Begin to End. Empty if there is no Begin."""
    is_closed: bool

    @property
    def options(self) -> list[tuple[int, str]]:
        return self.lines[1:-1] if self.is_closed else self.lines[1:]


def read_block(lines: Iterator[tuple[int, str]]) -> Block:
    """Consume lines up to the next End, so that one file may hold several blocks."""
    block: list[tuple[int, str]] = []
    for number, line in lines:
        first = words_of(line)[:1]
        if first == ["begin"] and not any(words_of(text) for _, text in block[1:]):
            block = [(number, line)]  # An earlier "Begin ..." with nothing after it was prose.
        elif block:
            block.append((number, line))
            if first == ["end"]:
                return Block(block, is_closed=True)
    return Block(block, is_closed=False)
