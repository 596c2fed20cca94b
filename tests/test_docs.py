"""Every Python block in docs/ runs as a reader would run it: a page at a time, from the top."""

import subprocess
import sys

from support.pages import each_program, program


@each_program("python", "py")
def test_the_python_runs_without_a_warning(code, tmp_path):
    (tmp_path / "page.py").write_text(code, encoding="utf-8")
    command = [sys.executable, "-W", "error", "page.py"]
    done = subprocess.run(
        command, cwd=tmp_path, input="", capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr


def test_a_page_gives_all_its_blocks_in_one_language_on_their_own_lines():
    page = "```python\na\n```\n```\nb\n```\n- item\n  ```python\n  c\n  ```\n```sh\nd\n```\n"
    assert program(page, "python") == "\na" + "\n" * 7 + "c\n"
