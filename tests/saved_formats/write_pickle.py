"""Writes FILE, a pickle of what the naglike on the path returns and raises. Run it once a release.

python tests/saved_formats/write_pickle.py FILE

It must run on NumPy 1, whose pickles NumPy 2 opens. NumPy 1.26.0 does not open those of NumPy 2.
"""

import pickle
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint

import naglike

TESTS = Path(__file__).resolve().parents[1]
sys.path += [str(TESTS), str(TESTS / "front_doors")]

import door_problems  # noqa: E402
from door_programs import Program  # noqa: E402
from support.drivers import Functions, arguments, e04uf_steps, solve  # noqa: E402
from support.problems import HS57, HS71  # noqa: E402


def minimize(**options: Any) -> Any:
    p = HS71
    rows = [
        LinearConstraint(p.a, ub=p.bu[4]),
        NonlinearConstraint(p.constraints, p.bl[5:], p.bu[5:], jac=p.jacobian),
    ]
    return naglike.minimize(
        p.objective, p.x0, jac=p.gradient, bounds=[(1, 5)] * 4, constraints=rows, **options
    )


def in_every_release() -> dict[str, Any]:
    kept = {name: solve(name, HS71).outputs for name in ("e04uc", "e04uf", "e04wd")}
    for name in ("e04uca", "e04wdf"):
        kept[name] = Program(name, door_problems.HS71).call()
    options = naglike.dotnet.e04ufOptions()
    options.Set("Major Iteration Limit = 2")
    inputs, outputs = list(e04uf_steps(arguments("e04uf", HS71), Functions(HS71)))[7]
    wrong = HS71.but(gradient=lambda x: -HS71.gradient(x))
    return kept | {
        "e04us": solve("e04us", HS57).outputs,
        "e04wb": naglike.e04wb("e04uc"),
        "e04wc": naglike.e04wc(),
        "minimize": minimize(),
        "options": options,
        "paused": (inputs, outputs),
        "warning": solve("e04uc", HS71, "Major Iteration Limit = 2").complaint,
        "error": solve("e04uc", wrong, "Verify 3").complaint,
    }


def in_later_releases() -> dict[str, Any]:
    kept = {}
    if hasattr(naglike, "c05qb"):
        kept["c05qb"] = naglike.c05qb(lambda n, x, user, flag: (x * x - 2, user, flag), [1.0])
    if hasattr(naglike, "read_journal"):
        with TemporaryDirectory() as folder:
            minimize(journal=Path(folder, "journal"))
            kept["journal"] = naglike.read_journal(Path(folder, "journal"))
    return kept


if __name__ == "__main__":
    if not np.__version__.startswith("1."):
        sys.exit(__doc__)
    warnings.simplefilter("error")
    with open(sys.argv[1], "xb") as file:
        pickle.dump(in_every_release() | in_later_releases(), file, protocol=4)
