"""The Toolbox examples run, and print what is known of their problems."""

import math
import re
import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
EXPECTED = {
    "e04uf_hs71": "ifail 0 after 5 major iterations\nobjective 17.01402",
    "e04uc_hexagon": "ifail 0\nobjective -1.34996",
    "e04us_hs57": "ifail 0 after 6 major iterations\nobjective 0.01422983",
    "e04wd_hs71": "ifail 0\nobjective 17.01402",
    "workspace_probe": "iwork(43) and work(684)",
    "warm_start": "radius 1.00: x = 0.7864 0.6177",
    # Where exp(x1) = 2 exp(2 x2) on the line x1 + x2 = 1.
    "pause_to_disk": f"ifail 0: x = {(2 + math.log(2)) / 3:.4f} {(1 - math.log(2)) / 3:.4f}",
}


def output_of(name, capsys):
    runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
    return capsys.readouterr().out


@pytest.mark.parametrize("name", EXPECTED)
def test_example(name, capsys, file_regression):
    output = output_of(name, capsys)
    assert EXPECTED[name] in output
    file_regression.check(re.sub(r"after \d+", "after #", output), basename=name)


def test_the_warm_starts_save_iterations(capsys):
    cold, *warm = map(int, re.findall(r"after (\d+)", output_of("warm_start", capsys)))
    assert max(warm) < cold
