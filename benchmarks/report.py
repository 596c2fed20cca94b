"""What the commands share: their help text, their progress bar and their Markdown tables."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")


def command_parser(name: str, description: str | None) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        prog=f"python -m benchmarks.{name}".removesuffix("."),
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def positive(text: str) -> int:
    """An argparse type."""
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def progress(items: Iterable[T], total: int, title: str | None = None) -> Iterator[T]:
    """The items, with a progress bar if standard error is a terminal."""
    yield from tqdm(items, title, total, leave=False, unit="run", disable=None)


def markdown_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """A table padded so that it also reads well in a terminal. None is shown as a dash."""
    cells = [["-" if cell is None else str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells)
