"""The compatibility matrix and the reference pages keep in step with the code's tables."""

import inspect
import re
from pathlib import Path

import pytest

import naglike
from naglike.routines.catalogue import E04UF, E04US, E04WD
from naglike.routines.qp.family import QP_ROUTINES

ROOT = Path(__file__).parents[1]
STATUSES = {"as published", "as documented", "unverified", "differs", "extension", "no effect"}
ROUTINES = {
    name
    for name in naglike.__all__
    if re.fullmatch(r"[cex]0\w+|e54nfu|nag_int\w*|nag_issue_warnings", name)
}
OPTION_SECTIONS = pytest.mark.parametrize(
    ("title", "routine"),
    [("Options of e04uf, e04uc and e04us", E04US), ("Options of e04wd", E04WD)],
)


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def rows(title):
    """The subject, status and note of each row in a section of the matrix."""
    section = read("compat_matrix.md").split(f"\n## {title}\n")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("| ")][1:]
    return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


def statuses(title):
    pairs = [(name, row[1]) for row in rows(title) for name in re.findall("`(.+?)`", row[0])]
    assert len(pairs) == len(dict(pairs)), "a name has two rows"
    return dict(pairs)


def keywords(routine):
    """Whether each option has an effect."""
    options = routine.table.options
    effects = {name: o.has_effect for o in options for name in o.choices or [o.name]}
    return effects | {"Defaults": True}


def test_every_routine_has_a_row():
    assert statuses("Routines").keys() == ROUTINES


@OPTION_SECTIONS
def test_every_option_has_a_row_that_says_whether_it_acts(title, routine):
    listed = {name: status != "no effect" for name, status in statuses(title).items()}
    assert listed == keywords(routine) | (
        {"Feasibility Tolerance": True} if routine is E04US else {}
    )


@pytest.mark.parametrize(
    ("title", "routine"), [("Exits of e04uf, e04uc and e04us", E04UF), ("Exits of e04wd", E04WD)]
)
def test_every_ifail_has_a_row(title, routine):
    codes = {e.ifail for e in routine.exits.values()} | {routine.bad_input, routine.not_initialised}
    given = " ".join(row[0] for row in rows(title) if not row[2].startswith("Never given"))
    expected = [str(code) if code >= 0 else "negative" for code in codes]
    assert sorted(re.findall("`(.+?)`", given)) == sorted(expected)


def test_every_status_is_known_and_every_difference_explained():
    for title in re.findall(r"^## (.+)", read("compat_matrix.md"), re.MULTILINE):
        for subject, status, note in rows(title):
            assert status in STATUSES, subject
            assert note or status != "differs", subject


@pytest.mark.parametrize("routine", [E04US, E04WD], ids=["e04u", "e04wd"])
def test_the_options_page_names_every_option_that_acts(routine):
    page = read("docs/options.md").replace(" = ", " ")
    assert [n for n, acts in keywords(routine).items() if acts and f"`{n}`" not in page] == []


@pytest.mark.parametrize("routine", QP_ROUTINES.values(), ids=lambda routine: routine.name)
def test_the_qp_page_names_every_option_and_the_matrix_those_with_no_effect(routine):
    page, listed = read("docs/qp.md"), rows("The LP and QP routines")
    idle = {subject for subject, status, _ in listed if status == "no effect"}
    for option in routine.table.options:
        assert f"{option.name}`" in page
        assert (f"`{option.name}`" in idle) != option.has_effect


@pytest.mark.parametrize("name", sorted(ROUTINES))
def test_a_reference_page_gives_each_routines_arguments(name):
    pages = " ".join(read(page) for page in (ROOT / "docs" / "routines").glob("*.md"))
    parameters = inspect.signature(getattr(naglike, name)).parameters.values()
    compulsory = [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert f"{name}({', '.join(compulsory)})" in " ".join(pages.split()).replace("( ", "(")


def test_the_porting_guides_python_runs():
    namespace = {}
    for block in re.findall(r"```python\n(.*?)```", read("docs/porting.md"), re.DOTALL):
        exec(block, namespace)
    assert namespace["x"] == pytest.approx([1.5, 0.5])
