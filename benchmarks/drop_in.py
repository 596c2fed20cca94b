"""Run SciPy's and OpenMDAO's own tests with naglike.minimize in the place of SLSQP.

The tests are read from the installed packages. Every call of scipy.optimize.minimize that would use
SLSQP gets method=naglike.minimize instead. OpenMDAO's tests of other optimizers are left out.
The exit status is 1 if one fails that docs/contributing/reliability.md does not excuse by name.
"""

import inspect
import os
import re
import sys
import tempfile
from collections.abc import Generator
from contextlib import chdir, redirect_stdout
from functools import wraps
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import pytest
import scipy.optimize

import naglike
from benchmarks.report import command_parser, markdown_table


class Suite(NamedTuple):
    files: list[str]
    left_out: list[str]
    """Words in the names of tests that are not run."""


SUITES = {
    "scipy": Suite(
        [f"optimize/tests/test_{s}.py" for s in ("slsqp", "constraint_conversion", "optimize")], []
    ),
    "openmdao": Suite(
        ["drivers/tests/test_scipy_optimizer.py"],
        [
            "annealing", "basinhopping", "cobyla", "cobyqa", "evolution", "nelder_mead", "shgo",
            "trust_constr", "unsupported_equality",
        ],
    ),
}  # fmt: skip
PAGE = Path(__file__).resolve().parents[1] / "docs" / "contributing" / "reliability.md"


class Outcome(NamedTuple):
    test: str
    reached_naglike: bool
    complaint: str | None


class Swap:
    """A pytest plugin that makes the swap, and records how each test ended."""

    def __init__(self) -> None:
        self.is_reached = False
        self.outcomes: dict[str, Outcome] = {}

    def solve(self, *args: Any, **keywords: Any) -> Any:
        self.is_reached = True
        return naglike.minimize(*args, **keywords)

    def solve_for_fmin(self, *args: Any, callback: Any, **keywords: Any) -> Any:
        """fmin_slsqp bypasses minimize, and has wrapped its callback to take a result."""

        def show(intermediate_result: Any) -> None:
            callback(intermediate_result)

        return self.solve(*args, callback=show if callback else None, **keywords)

    @pytest.fixture(autouse=True)
    def swapped(self, monkeypatch: pytest.MonkeyPatch) -> None:
        original: Any = scipy.optimize.minimize

        @wraps(original)
        def minimize(*args: Any, **keywords: Any) -> Any:
            given = inspect.signature(original).bind(*args, **keywords).arguments
            method = given.get("method") or (given.get("constraints") and "slsqp")
            if isinstance(method, str) and method.lower() == "slsqp":
                given["method"] = self.solve
            return original(**given)

        self.is_reached = False
        for module in list(sys.modules.values()):  # Many have imported it by name.
            if getattr(module, "__dict__", {}).get("minimize") is original:
                monkeypatch.setattr(module, "minimize", minimize)
        monkeypatch.setattr("scipy.optimize._slsqp_py._minimize_slsqp", self.solve_for_fmin)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        # A test is reported once for each of its subtests, and passes only if they all do.
        is_new = item.nodeid not in self.outcomes
        if report.failed or (report.passed and call.when == "call" and is_new):
            complaint = " ".join(call.excinfo.exconly().split()) if call.excinfo else None
            test = item.nodeid.partition("::")[2]
            self.outcomes[item.nodeid] = Outcome(test, self.is_reached, complaint)
        return report


def run(suite: Suite, package: Path, is_verbose: bool) -> list[Outcome]:
    swap, files = Swap(), [str(package / file) for file in suite.files]
    selection = " and ".join(f"not {word}" for word in suite.left_out)
    options = ["-c", os.devnull, "-p", "no:cacheprovider", "-m", "not slow and not xslow"]
    with (
        tempfile.TemporaryDirectory() as folder,
        chdir(folder),
        open(os.devnull, "w") as nowhere,
        redirect_stdout(sys.stdout if is_verbose else nowhere),
    ):
        status = pytest.main([*options, "-k", selection, "--tb=short", *files], [swap])
    is_swapped = any(outcome.reached_naglike for outcome in swap.outcomes.values())
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED) or not is_swapped:
        sys.exit(f"pytest could not run the tests (status {int(status)}): try --verbose")
    return list(swap.outcomes.values())


def score(outcomes: list[Outcome]) -> str:
    return f"{sum(not outcome.complaint for outcome in outcomes)} of {len(outcomes)}"


def main() -> None:
    parser = command_parser("drop_in", __doc__)
    parser.add_argument("--suites", nargs="+", choices=SUITES, default=SUITES, help="default: both")
    parser.add_argument("--verbose", action="store_true", help="show pytest's own report")
    args = parser.parse_args()
    deliberate = set(re.findall(r"`(test_\w+)`", PAGE.read_text(encoding="utf-8")))
    totals, failed = [], []
    for package in args.suites:
        if not (spec := find_spec(package)) or not spec.origin:
            parser.error(f"{package} is not installed")
        outcomes = run(SUITES[package], Path(spec.origin).parent, args.verbose)
        reached = [outcome for outcome in outcomes if outcome.reached_naglike]
        totals.append([package, score(outcomes), score(reached)])
        for test, _, complaint in outcomes:
            if complaint:
                is_listed = test.partition("[")[0].rpartition("::")[2] in deliberate
                failed.append([test, "yes" if is_listed else "NO", complaint[:100]])
    print(markdown_table(["suite", "passed", "among those that call the solver"], totals))
    if failed:
        print("\n" + markdown_table(["failed", "deliberate", "complaint"], failed))
    sys.exit(any(mark == "NO" for _, mark, _ in failed))


if __name__ == "__main__":
    main()
