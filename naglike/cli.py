"""The `naglike` command."""

import argparse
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


def main(argv: Sequence[str] | None = None) -> None:
    args = build_parser().parse_args(argv)
    args.run(args)
