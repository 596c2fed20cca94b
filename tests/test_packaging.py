"""What someone sees who has the source but has not built it."""

import shutil
import subprocess
import sys
from pathlib import Path

import naglike


def test_importing_an_unbuilt_checkout_says_what_to_do(tmp_path):
    compiled = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(naglike.__file__).parent, tmp_path / "naglike", ignore=compiled)
    # -S hides every installed package, as on a machine that has not even NumPy yet.
    command = [sys.executable, "-E", "-S", "-c", "import naglike"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    last_line = done.stderr.splitlines()[-1]
    assert last_line.startswith("ImportError: naglike's kernels are not compiled")
    assert "pip install -e ." in last_line
