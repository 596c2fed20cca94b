"""Puts an answer together from its values, its recipe and the notices that arose on the way.

A notice is two texts: a kind, which is an error's identifier or one of recipe, settings, stdout,
stderr and warning, and then the content. The count of texts and their lengths go before them.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import wire
from .channel import Channel

MOST_RECIPES = 1000
RETHROW, RETURN, CALL, TRY = -1, 0, 1, 5
FLAG, VALUES, DERIVATIVES, USER = 1, 2, 3, 4
"""The places in m/private/solve.m's reply."""
QUICK_CALLS: dict[tuple[int, ...], int] = {
    (VALUES, FLAG): 2,
    (VALUES, USER, FLAG): 3,
    (FLAG, VALUES, DERIVATIVES, USER): 4,
}
"""The actions that do what CALL does for one order of outputs, in fewer statements."""


class Task(NamedTuple):
    """What m/private/solve.m is to do with the values. Positions are among those that it holds."""

    action: int
    callback: int = 1
    is_name: bool = False
    user: int = 1
    """Where to keep the `user` that the callback returns, or the error that ends a trial."""
    order: tuple[int, ...] = ()
    """The place of each of the callback's outputs."""

    def __str__(self) -> str:
        order = list(self.order) if self.action in (CALL, TRY) else 0
        return f"{self.action},h{{{self.callback}}},{self.is_name:d},{self.user},{order}"


class Answers:
    def __init__(self, channel: Channel, alphabet: wire.Alphabet) -> None:
        self.channel, self.alphabet = channel, alphabet
        self.notices: list[tuple[str, str]] = []
        self.recipes: dict[tuple[Task | None, tuple[wire.Form, ...]], int] = {}

    def notice(self, kind: str, text: str) -> None:
        if kind in ("stdout", "stderr") and self.notices and self.notices[-1][0] == kind:
            text = self.notices.pop()[1] + text
        self.notices.append((kind, text))

    def fail(self, identifier: str, message: str) -> None:
        self.notice(identifier, message)
        self.send([])

    def send(self, values: Sequence[Any], task: Task | None = None, as_rows: bool = False) -> None:
        are_inputs = task is not None and task.action > RETURN
        forms, elements = wire.encode(values, self.alphabet, are_inputs, as_rows)
        number = self.recipes.get((task, forms)) or self.add_recipe(task, forms)
        if stray := self.channel.stray_output():
            self.notice("stderr", stray)
        if self.notices:
            start = wire.FIRST_ELEMENT + len(elements) // wire.WORD.size
            self.channel.send(wire.OPENING.pack(start, number) + elements + self.take_notices())
        else:
            self.channel.send(wire.OPENING.pack(0, number) + elements)

    def add_recipe(self, task: Task | None, forms: tuple[wire.Form, ...]) -> int:
        if len(self.recipes) == MOST_RECIPES:
            self.recipes.clear()
        self.notice("recipe", wire.recipe(forms, str(task or "")))
        return self.recipes.setdefault((task, forms), len(self.recipes) + 1)

    def take_notices(self) -> bytes:
        texts = [self.alphabet.encode(text) for notice in self.notices for text in notice]
        self.notices = []
        return np.concatenate([[len(texts), *map(len, texts)], *texts], dtype=float).tobytes()
