"""`naglike compare`"""

import argparse
import sys
from pathlib import Path

from ..report import units
from ..testing.agreement import agreement
from ..testing.comparison import compare
from ..testing.disagreement import disagreement
from ..testing.rounding import Tolerance
from ..testing.sources import load
from . import Commands


def add_command(commands: Commands) -> None:
    parser = commands.add_parser(
        "compare",
        help="compare two printouts in NAG's layout",
        description="Compare the logs, exits, final tables and objectives of two printouts."
        " OLD may be an excerpt, or only lines like 'x = 1.5 2.0' and 'F = 3.25'.",
        epilog="The exit status is 0 if they agree, 1 if they differ, and 2 if one cannot be read.",
    )
    parser.add_argument("old", type=Path, metavar="OLD", help="a file of earlier output")
    parser.add_argument("new", type=Path, metavar="NEW", help="the file to check against it")
    parser.add_argument(
        "-s",
        "--solutions-only",
        action="store_true",
        help="leave out the logs and the iteration counts",
    )
    parser.add_argument(
        "--rtol", type=float, default=0.0, help="also accept this relative difference"
    )
    parser.add_argument(
        "--atol", type=float, help="accept this absolute difference (default: rounding level)"
    )
    parser.add_argument(
        "--whole", action="store_true", help="what OLD lacks is a difference: it is no excerpt"
    )
    parser.add_argument(
        "--from-solve",
        type=int,
        metavar="N",
        help="OLD holds only some of the solves in NEW, from the N-th on",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    try:
        tolerance = Tolerance(args.solutions_only, args.rtol, args.atol)
        old, new = load(args.old, "OLD"), load(args.new, "NEW")
        comparison = compare(old, new, tolerance, not args.whole, args.from_solve)
    except (ValueError, OSError) as error:
        print(f"naglike: {error}", file=sys.stderr)
        sys.exit(2)
    difference = disagreement(comparison)
    # Unlike print, this survives a console that lacks a character.
    units.write(6, difference or agreement(comparison))
    if difference:
        sys.exit(1)
