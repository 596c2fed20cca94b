"""The README's code runs, its commands are the ones that CI runs, and the docs' links resolve."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
ACCURACY = 3.6e-6  # sqrt(Optimality Tolerance) (1 + |x|), which is what the stopping test promises
PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])


def test_the_code_finds_the_nearest_point_of_the_disc():
    toolbox, modern = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    for code in (toolbox, modern):
        names = {}
        exec(code, names)
        assert names["result"].x == pytest.approx([0.6, 0.8], abs=ACCURACY)


def test_the_commands_name_an_example_and_match_ci():
    example, tests = re.findall(r"^python3 -m venv .*", README, re.MULTILINE)
    assert (ROOT / example.split()[-1]).is_file()
    assert tests in (ROOT / ".ci" / "run").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
