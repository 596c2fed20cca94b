"""The `naglike` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from . import __version__, commands


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="naglike", description="Dense SQP solvers with the NAG Toolbox's calling conventions."
    )
    parser.add_argument("--version", action="version", version=f"naglike {__version__}")
    subparsers = parser.add_subparsers(title="commands", dest="command", required=True)
    for module in iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}").add_command(subparsers)
    return parser


def use_utf_8() -> None:
    """On Windows a pipe or a file would get the code page, which lacks most letters."""
    if os.name == "nt" and not os.environ.get("PYTHONIOENCODING"):
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def main(argv: Sequence[str] | None = None) -> None:
    use_utf_8()
    args = build_parser().parse_args(argv)
    args.run(args)
