"""The `naglike` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from . import __version__
from .octave.launch import FUNCTIONS, LaunchError, become_octave


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="naglike", description="Dense SQP solvers with the NAG Toolbox's calling conventions."
    )
    parser.add_argument("--version", action="version", version=f"naglike {__version__}")
    octave = parser.add_subparsers(title="commands", dest="command", required=True).add_parser(
        "octave",
        help="run a .m file, or open a prompt, under GNU Octave",
        usage="%(prog)s [-h] [--path] [script.m [argument ...]]",
        description="Run GNU Octave with naglike's routines on its path.",
    )
    octave.add_argument("--path", action="store_true", help="print the folder for addpath and exit")
    # One list, so that whatever follows the file's name reaches it untouched, options included.
    octave.add_argument(
        "script",
        nargs=argparse.REMAINDER,
        metavar="script.m",
        help="a script file or a function file, and its arguments; without one, open a prompt",
    )
    return parser


def main(argv: Sequence[str] | None = None) -> None:
    args = build_parser().parse_args(argv)
    if args.path:
        print(FUNCTIONS)
        return
    words = args.script[1:] if args.script[:1] == ["--"] else args.script
    try:
        become_octave(Path(words[0]) if words else None, words[1:])
    except (LaunchError, OSError) as error:
        sys.exit(f"naglike: {error}")
