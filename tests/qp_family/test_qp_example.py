import re
import runpy
from pathlib import Path


def test_the_controller_parks_the_cart_and_warm_starts_save_iterations(capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / "predictive_control.py"))
    report = r"within 0\.00, with a top speed of 1\.20, after (\d+) iterations"
    cold, warm = map(int, re.findall(report, capsys.readouterr().out))
    assert 3 * warm < cold
