"""The share of e04uc's solves that leave the classic rules, and why, as its printout says."""

import io
from collections import Counter, defaultdict
from contextlib import redirect_stdout

from benchmarks.convex.cases import draw
from benchmarks.convex.tasks import is_chosen
from benchmarks.registry import Selection

HAND_OVER = "Adaptive rules take over: "


def hand_overs(selection: Selection) -> str:
    tried, causes = Counter[str](), defaultdict[str, Counter[str]](Counter)
    for case in filter(is_chosen(selection), map(draw, selection.seeds)):
        with redirect_stdout(io.StringIO()) as printout:
            case.attempt("e04uc", ["Major Print Level = 1"])
        tried[case.group] += 1
        causes[case.group].update(printout.getvalue().partition(HAND_OVER)[2].splitlines()[:1])
    lines = []
    for group, count in sorted(tried.items()):
        total = causes[group].total()
        lines.append(f"- In {group}, e04uc hands over {total} of {count} ({total / count:.0%})")
        lines += [f"  - {times}: {cause}" for cause, times in causes[group].most_common()]
    return "\n".join(lines)
