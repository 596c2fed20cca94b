"""Prints pip constraints that pin each run-time dependency to its declared minimum."""

import tomllib
from pathlib import Path

for requirement in tomllib.loads(Path("pyproject.toml").read_text())["project"]["dependencies"]:
    name, minimum = requirement.split(">=")
    print(f"{name}=={minimum}")
