"""What in one solve is to be compared with what in the other. Either may have gaps."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from .logs import MAJOR, name_of
from .reader import IFAIL, MAJORS, MINORS
from .records import Record, Solve

Item = TypeVar("Item")
Pair = tuple[Record | None, Record | None]


def pairs(old: Solve, new: Solve, solutions_only: bool) -> Iterator[Pair]:
    """In the order of printing."""
    remarks = in_both(old.remarks, new.remarks)
    ifail = remarks.pop(IFAIL, None)
    if not solutions_only:
        yield from remarks.values()
        yield from along_paths(old.path, new.path)
    ending = {t: (old.ending.get(t), new.ending.get(t)) for t in old.ending | new.ending}
    for title, pair in (*ending.items(), *in_both(old.repeats, new.repeats).items()):
        if not (solutions_only and title in (MAJORS, MINORS)):
            yield pair
    if ifail:
        yield ifail


def in_both(old: dict[str, Record], new: dict[str, Record]) -> dict[str, Pair]:
    return {title: (old[title], new[title]) for title in old if title in new}


def along_paths(old: list[Record], new: list[Record]) -> Iterator[Pair]:
    """Only the major iterations have numbers that last, so the rest is placed by them."""
    old_stages, old_rest = stages_of(old)
    new_stages, new_rest = stages_of(new)
    passed: list[Record] = []
    for first, second in in_order(old_stages, new_stages, lambda stage: name_of(stage[-1])):
        if not first:
            passed += second or ()
            continue
        yield from ((None, record) for record in passed)
        passed = []
        # From the end, since an excerpt may begin within a stage.
        yield from reversed([*in_order(first[::-1], (second or [])[::-1], name_of)])
    yield from in_order(old_rest, passed + new_rest, name_of)


def stages_of(path: list[Record]) -> tuple[list[list[Record]], list[Record]]:
    """Each major iteration's line with all that leads up to it, and what follows the last."""
    stages: list[list[Record]] = [[]]
    for record in path:
        stages[-1].append(record)
        if record.title == MAJOR:
            stages.append([])
    return stages[:-1], stages[-1]


def in_order(
    old: Sequence[Item], new: Sequence[Item], name: Callable[[Item], str]
) -> Iterator[tuple[Item | None, Item | None]]:
    """Gives each old item the next new one of its name. Every item of either appears once."""
    places: defaultdict[str, deque[int]] = defaultdict(deque)
    for place, item in enumerate(new):
        places[name(item)].append(place)
    done = 0
    for item in old:
        ahead = places[name(item)]
        while ahead and ahead[0] < done:
            ahead.popleft()
        if ahead:
            yield from ((None, skipped) for skipped in new[done : ahead[0]])
            done = ahead[0] + 1
        yield item, new[ahead[0]] if ahead else None
    yield from ((None, left) for left in new[done:])
