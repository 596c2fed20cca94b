"""What an option is, the keywords that set it, and how stored values become those in force."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple, TypeAlias

EPS: Final = 2.0**-53
UNSET: Final = -11111.0
SLOTS: Final = 100
LARGEST_INTEGER: Final = 2**31 - 1

Values: TypeAlias = Mapping[str, Any]
"""Option values by name, beside n, nclin, ncnln, verbose (true for the Fortran F routines),
is_adaptive (the routine's default rules) and defaulted (the options that took their defaults)."""


def anything(value: float, values: Values) -> bool:
    return True


def positive(value: float, values: Values) -> bool:
    return value > 0


def non_negative(value: float, values: Values) -> bool:
    return value >= 0


def tolerance(value: float, values: Values) -> bool:
    return EPS <= value < 1


def between(low: float, high: float) -> Callable[[float, Values], bool]:
    return lambda value, values: low <= value <= high


@dataclass(frozen=True, eq=False)
class Option:
    """`slot` is a place in the caller's saved array, and is never given another meaning.

    The default and the range may depend on options earlier in the table. An option with
    `choices` takes no number: naming the k-th choice stores k.
    """

    slot: int
    name: str
    kind: type[int] | type[float]
    default: float | Callable[[Values], float]
    valid: Callable[[float, Values], bool] = anything
    aliases: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    has_effect: bool = True


def choice(slot: int, name: str, *choices: str, has_effect: bool = True) -> Option:
    """An option whose first choice is its default."""
    valid = between(0, len(choices) - 1)
    return Option(slot, name, int, 0, valid, choices=choices, has_effect=has_effect)


class Keyword(NamedTuple):
    """Sets `options` to `value`, or to the number that follows it if `value` is None."""

    phrase: str
    options: tuple[Option, ...]
    value: float | None = None


@dataclass(eq=False)
class Table:
    options: Sequence[Option]
    shortcuts: Iterable[Keyword] = ()
    keywords: list[Keyword] = field(init=False)

    def __post_init__(self) -> None:
        self.keywords = [Keyword("Defaults", tuple(self.options), UNSET), *self.shortcuts]
        for option in self.options:
            if option.choices:
                self.keywords += [Keyword(c, (option,), k) for k, c in enumerate(option.choices)]
            else:
                self.keywords += [Keyword(p, (option,)) for p in (option.name, *option.aliases)]

    def resolve(self, stored: Sequence[float], context: Values) -> dict[str, Any]:
        """The values in force. One that is unset or out of range gives way to its default."""
        defaulted: set[str] = set()
        values = {**context, "defaulted": defaulted}
        for option in self.options:
            value = stored[option.slot]
            if value == UNSET or not (abs(value) < float("inf") and option.valid(value, values)):
                value = option.default(values) if callable(option.default) else option.default
                defaulted.add(option.name)
            if option.kind is int:
                value = max(-LARGEST_INTEGER, min(value, LARGEST_INTEGER))
            values[option.name] = (
                option.choices[int(value)] if option.choices else option.kind(value)
            )
        return values
