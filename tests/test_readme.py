"""The README's code runs, its commands are the ones that CI runs, and the docs' links resolve."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
ACCURACY = 3.6e-6  # sqrt(Optimality Tolerance) (1 + |x|), which is what the stopping test promises
PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])


def test_the_code_finds_the_nearest_point_of_the_disc():
    (code,), names = re.findall(r"```python\n(.*?)```", README, re.DOTALL), {}
    exec(code, names)
    assert names["result"].x == pytest.approx([0.6, 0.8], abs=ACCURACY)


def test_the_commands_name_an_example_and_match_ci():
    example, tests = re.findall(r"^python3 -m venv .*", README, re.MULTILINE)
    assert (ROOT / example.split()[-1]).is_file()
    assert tests in (ROOT / ".ci" / "run").read_text()


def without_code(page, code=r"```.*?```|`.*?`"):
    return re.sub(code, "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """GitHub's names for the headings, which it numbers if they repeat."""
    names = []
    for title in re.findall(r"^#+ (.+)", without_code(page, r"```.*?```"), re.MULTILINE):
        name = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
        names.append(name if name not in names else f"{name}-{names.count(name)}")
    return names


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", without_code(page)):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_shows_what_its_example_prints(capsys):
    runpy.run_path(str(ROOT / "examples" / "e04uf_hs71.py"))
    assert f"```text\n{capsys.readouterr().out}```" in README
