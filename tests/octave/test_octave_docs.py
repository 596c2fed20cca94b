"""Every MATLAB block in docs/ runs under `naglike octave`, with each page as one script."""

from octave_driver import naglike
from support.pages import each_program


@each_program("matlab", "octave")
def test_the_matlab_runs(needs_octave, code, tmp_path):
    (tmp_path / "page.m").write_text(code, encoding="utf-8")
    done = naglike("octave", "page.m", folder=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
