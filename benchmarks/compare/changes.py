"""How one set's outcomes differ between an earlier naglike and this one."""

from collections.abc import Callable, Iterator, Sequence
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.outcome import Outcome
from benchmarks.report import markdown_table
from benchmarks.tally import grouped

HEADER = (
    *("set", "problems", "solver", "runs", "solved", "lost", "gained"),
    *("false successes", "wrong denials", "points"),
)


class Pair(NamedTuple):
    before: Outcome
    now: Outcome

    @property
    def is_lost(self) -> bool:
        return self.before.solved and not self.now.solved

    @property
    def is_gained(self) -> bool:
        return self.now.solved and not self.before.solved

    @property
    def newly_misleads(self) -> bool:
        before, now = self
        return now.false_success > before.false_success or now.wrong_denial > before.wrong_denial

    @property
    def is_worse(self) -> bool:
        return self.is_lost or self.newly_misleads


KINDS: dict[str, Callable[[Pair], bool]] = {
    "Gained": lambda pair: pair.is_gained,
    "Lost": lambda pair: pair.is_lost,
    "New false successes and wrong denials": lambda pair: pair.newly_misleads,
}


def paired(before: Sequence[Outcome], now: Sequence[Outcome]) -> list[Pair]:
    """A run that is missing on one side, as after a crash, is unsolved there."""
    sides = [{(o.problem, o.solver): o for o in side} for side in (before, now)]
    absent = {
        key: Outcome(o.problem, o.solver, o.group, "no result")
        for key, o in (sides[0] | sides[1]).items()
    }
    return [Pair(*(side.get(key, blank) for side in sides)) for key, blank in absent.items()]


def report(pairs_by_set: dict[str, list[Pair]]) -> str:
    parts = []
    for title, applies in KINDS.items():
        lines = [
            f"- {name}: {pair.now}. Before: {pair.before.verdict}"
            for name, pairs in pairs_by_set.items()
            for pair in filter(applies, pairs)
        ]
        parts.append("\n".join([f"{title}: {len(lines) or 'none'}", *lines]))
    rows = [[name, *row] for name, pairs in pairs_by_set.items() for row in _rows(pairs)]
    return "\n\n".join([*parts, markdown_table(HEADER, rows)])


def _rows(pairs: list[Pair]) -> Iterator[list[object]]:
    by_run = {pair.now: pair for pair in pairs}
    for (group, solver), runs in grouped(by_run).items():
        part = [by_run[run] for run in runs]
        both = [pair for pair in part if pair.before.solved and pair.now.solved]
        ratios = [max(1, now.points) / max(1, before.points) for before, now in both]
        yield [
            *(group, solver, len(part), _counts(part, "solved")),
            sum(pair.is_lost for pair in part),
            sum(pair.is_gained for pair in part),
            *(_counts(part, "false_success"), _counts(part, "wrong_denial")),
            f"{geometric_mean(ratios):.3f}" if ratios else None,
        ]


def _counts(pairs: list[Pair], field: str) -> str:
    sides = zip(*pairs, strict=True)
    return " -> ".join(str(sum(getattr(run, field) for run in side)) for side in sides)
