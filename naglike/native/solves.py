"""The solves that are waiting for a callback to return, which it may never do."""

from collections.abc import Iterator
from itertools import count
from threading import get_ident


class Solves(dict[int, Iterator[int]]):
    """Each one's steps, by its ticket. runtime.c looks them up each time, and keeps nothing."""

    def __init__(self, first_ticket: int) -> None:
        self.tickets = count(first_ticket)
        self.places: dict[int, tuple[int, int]] = {}
        """Each one's thread, and the address of its call on that thread's stack."""

    def __missing__(self, ticket: int) -> Iterator[int]:
        raise RuntimeError("two solves in one thread took turns, but one must be inside the other")

    def admit(self, place: int) -> int:
        """Returns a ticket, and dismisses the solves that a jump has left.

        The stack grows downwards, so those that are really around this one have higher places.
        """
        thread = get_ident()
        for ticket, (its_thread, its_place) in self.places.copy().items():
            if its_thread == thread and its_place <= place:
                self.dismiss(ticket)
        ticket = next(self.tickets)
        self.places[ticket] = thread, place
        return ticket

    def dismiss(self, ticket: int) -> None:
        del self.places[ticket]
        self.pop(ticket, None)
