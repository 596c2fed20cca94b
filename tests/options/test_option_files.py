"""Options files as people save them."""

import codecs
import io

import pytest
from support.drivers import saved_arrays
from support.options import in_force, values_in
from support.printout import printed
from support.problems import HS71

import naglike

CLEAN = """\
Begin  Réglages de l'été
   Major Iterations Limit = 15   * défaut: 50

   Step Limit = 2.5D-1
   Verify Level = -1
End
"""
OPTIONS = "Major Iterations Limit = 15", "Step Limit = 0.25", "Verify Level = -1"
READERS = {"e04uc": naglike.e04ud, "e04us": naglike.e04uq, "e04wd": naglike.e04we}
SAVED_AS = {
    "UTF-8": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "Mac Roman and CR": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "no-break spaces": CLEAN.replace(" ", "\xa0").encode(),
    "typeset minus": CLEAN.replace("-", "\u2212").encode(),
    "upper case": CLEAN.upper().encode(),
    "no last newline": CLEAN.rstrip().encode(),
    "DOS end mark": CLEAN.rstrip().encode() + b"\x1a",
    "text before": f"Run 12, Step Limit = 7\nEnd of notes\n\n{CLEAN}".encode(),
    "prose that begins": f"Begin with these.\nThey worked last year.\n{CLEAN}".encode(),
    "text after": f"{CLEAN}Step Limit = 7\n".encode(),
}
every_reader = pytest.mark.parametrize("solver", READERS)


def read(solver, source):
    *_, integers, reals, inform = READERS[solver](source, **saved_arrays(solver))
    return values_in(integers, reals), inform


@pytest.fixture
def path(tmp_path):
    return tmp_path / "options.txt"


@pytest.mark.parametrize("form", SAVED_AS)
@every_reader
def test_each_form_gives_the_clean_files_result(solver, form, path):
    path.write_bytes(SAVED_AS[form])
    assert read(solver, path) == (in_force(solver, *OPTIONS), 0)


@every_reader
def test_a_unit_is_read_one_block_at_a_time(solver, path):
    path.write_text(CLEAN + "Begin\nWarm Start\nEnd\n", encoding="utf-8")
    assert naglike.x04ac(7, str(path), 0) == 0
    assert read(solver, 7) == (in_force(solver, *OPTIONS), 0)
    assert read(solver, naglike.nag_int(7)) == (in_force(solver, "Warm Start"), 0)
    with pytest.warns(naglike.NagWarning, match="Begin"):
        assert read(solver, 7)[1] == 3


def test_unit_5_is_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert read("e04uc", 5) == (in_force("e04uc", *OPTIONS), 0)


@pytest.mark.parametrize(
    ("text", "inform", "message"),
    [
        ("Begin\n\nStep Limit = 0,5\nEnd", 5, "line 3, 'Step Limit = 0,5'.*decimal point"),
        ("Notes\r\nBegin\r\nStop Limit = 1\r\nEnd", 5, "line 3.*the nearest is .*Step Limit"),
        ("Begin\nVerify Level\nCold Start 2\nEnd", 5, "line 2.*needs a number.*line 3.*takes no"),
        ("Begin\n" + "?\n" * 99 + "End", 5, "line 11.*the rest was not read"),
        ("Begin\nVerify No\nBegin\nEnd", 5, "line 3.*no End"),
        ("\nBegin\nVerify Level = 0", 2, "no End follows the Begin on line 2"),
        ("Verify Level = 0\nEnd", 3, "no line that starts with Begin"),
        ("", 3, "no line that starts with Begin"),
        ("Begin\nEnd" + " " * 2**20, 1, "larger than the limit.*1 MiB"),
    ],
    ids=range(9),
)
@every_reader
def test_a_faulty_file_gets_its_line_and_cause(solver, text, inform, message, path):
    path.write_bytes(text.encode())
    with pytest.warns(naglike.NagWarning, match=message):
        assert read(solver, path)[1] == inform


def test_the_valid_lines_of_a_faulty_file_take_effect(path):
    path.write_text("Begin\nNonsense\nWarm Start\nEnd")
    with pytest.warns(naglike.NagWarning, match="line 2"):
        assert read("e04uc", path) == (in_force("e04uc", "Warm Start"), 5)


@pytest.mark.parametrize("line", ["Solution Yes", "Solution No"])
def test_an_options_file_written_for_snopt(line, path):
    options = "Major iterations 250", "Major print level 000001", "Solution file 0", line
    path.write_text("\n".join(("Begin Toy", "* (JFLXBT)", *options, "End Toy")))
    values, inform = read("e04wd", path)
    assert (values, inform) == (in_force("e04wd", *options), 0)
    assert values["Solution"] == line


def test_solution_no_leaves_out_the_final_table_and_nothing_else(capsys):
    default, yes, no = (
        printed(capsys, "e04wd", HS71, "Print File = 6", option)
        for option in ("Nolist", "Solution Yes", "Solution No")
    )
    assert default == yes
    assert no.rstrip() == yes[: yes.index(" Variable        State")].rstrip()
    assert "Section 2" in printed(capsys, "e04wd", HS71, "Solution No", "Solution File = 6")


@every_reader
def test_what_cannot_be_read_is_inform_1(solver, path):
    for source in (path, path.parent, 7, -1):
        with pytest.warns(naglike.NagWarning, match="cannot read"):
            assert read(solver, source) == (in_force(solver), 1)
