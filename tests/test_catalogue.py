"""Each row against the Python that is written by hand, and against the files made from it."""

import inspect
import typing

import pytest

import naglike
from naglike import fortran
from naglike.catalogue import CONSTANTS, FORTRAN, ROWS, TOOLBOX, Row
from naglike.octave import functions

AIDS = ["workers", "journal", "progress"]
WRITTEN_BY_HAND = {"naglike_doctor.m", "naglike_stop.m"}


def names(arguments):
    return [argument.name for argument in arguments]


def parameters(function, kind):
    return [p.name for p in inspect.signature(function).parameters.values() if p.kind.name == kind]


def assert_returns(function, outputs):
    returned = inspect.signature(function).return_annotation
    if hasattr(returned, "_fields"):
        assert list(returned._fields) == names(outputs)
    elif typing.get_origin(returned) is tuple:
        assert len(typing.get_args(returned)) == len(outputs)
    else:
        assert len(outputs) == (returned is not None)


def test_the_package_exports_just_the_routines_that_have_rows():
    assert {name for name in naglike.__all__ if name[1].isdigit() or name[:4] == "nag_"} == {
        *TOOLBOX
    }
    assert set(fortran.__all__) == {*FORTRAN, *CONSTANTS}


def test_no_name_is_declared_twice():
    assert len(TOOLBOX) == sum(len(row.toolbox_names) for row in ROWS)
    assert len(FORTRAN) == sum(len(row.fortran) for row in ROWS)


@pytest.mark.parametrize("name", TOOLBOX)
def test_a_toolbox_def_has_its_rows_arguments(name):
    function, row = getattr(naglike, name), TOOLBOX[name]
    assert function is getattr(naglike, row.name)
    assert parameters(function, "POSITIONAL_OR_KEYWORD") == names(row.toolbox.inputs)
    optional = names(row.toolbox.optional)
    assert parameters(function, "KEYWORD_ONLY") in (optional, optional + AIDS)
    assert bool(parameters(function, "VAR_POSITIONAL")) == bool(optional)
    assert_returns(function, row.toolbox.usual_outputs)


@pytest.mark.parametrize("name", FORTRAN)
def test_a_fortran_def_has_its_rows_arguments(name):
    function, signature = getattr(fortran, name), FORTRAN[name]
    assert list(inspect.signature(function).parameters) == signature.names
    assert [*signature.passed, *signature.fixed] == list(signature.arguments)
    assert_returns(function, signature.outputs)


def test_forms_that_share_a_type_in_c_have_the_same_kinds_of_argument():
    kinds = {}
    for form in (form for row in ROWS for form in row.callbacks.values()):
        its = [(a.kind, a.intent, len(a.dimensions)) for a in form.fortran.arguments]
        assert kinds.setdefault(form.name, its) == its, form.name


def test_the_m_files_are_those_that_the_catalogue_gives():
    """If not, run `python -m naglike.octave.functions`."""
    present = [path for path in functions.FOLDER.glob("*.m") if path.name not in WRITTEN_BY_HAND]
    assert {path: path.read_text() for path in present} == functions.files()


@pytest.mark.parametrize(
    ("declarations", "lists", "complaint"),
    [
        ("integer in: n", {"fortran": {"f": "n x"}}, "no type or intent for x"),
        ("integer in: n", {"toolbox": "n -> x"}, "no type or intent for x"),
        ("real: x", {}, "no type and intent in 'real: x'"),
        ("complex in: x", {}, "no type and intent"),
        ("real in: x y", {}, "malformed"),
        ("real in: x\nreal out: x", {}, "declares x twice"),
        ("real in: x(n)", {"fortran": {"f": "x"}}, "no integer argument for the size n"),
    ],
)
def test_nothing_is_guessed(declarations, lists, complaint):
    with pytest.raises(ValueError, match=complaint):
        Row("f", declarations, **lists)


def test_a_dimension_is_an_expression():
    row = Row("f", "integer in: n, k", "real in: a(max(1, k), n * (n + 1) // 2)", toolbox="a ->")
    assert row.toolbox.inputs[0].shape({"n": 3, "k": 0}) == [1, 6]
