"""The initialisers, the long names and the small functions."""

import numpy as np
import pytest
from support.drivers import solve
from support.problems import BALL

import naglike

LONG_NAMES = {
    "e04uc": "nag_opt_nlp1_solve",
    "e04ud": "nag_opt_nlp1_option_file",
    "e04udm": "nag_opt_nlp1_dummy_confun",
    "e04ue": "nag_opt_nlp1_option_string",
    "e04uf": "nag_opt_nlp1_rcomm",
    "e04uq": "nag_opt_lsq_gencon_deriv_option_file",
    "e04ur": "nag_opt_lsq_gencon_deriv_option_string",
    "e04us": "nag_opt_lsq_gencon_deriv",
    "e04wb": "nag_opt_init",
    "e04wc": "nag_opt_nlp2_init",
    "e04wd": "nag_opt_nlp2_solve",
    "e04wdp": "nag_opt_nlp2_dummy_confun",
    "e04we": "nag_opt_nlp2_option_file",
    "e04wf": "nag_opt_nlp2_option_string",
    "e04wg": "nag_opt_nlp2_option_integer_set",
    "e04wh": "nag_opt_nlp2_option_double_set",
    "e04wk": "nag_opt_nlp2_option_integer_get",
    "e04wl": "nag_opt_nlp2_option_double_get",
    "x02aj": "nag_machine_precision",
    "x04aa": "nag_file_set_unit_error",
    "x04ab": "nag_file_set_unit_advisory",
    "x04ac": "nag_file_open",
    "x04ad": "nag_file_close",
}


@pytest.mark.parametrize(("short", "long"), LONG_NAMES.items())
def test_a_routine_has_two_names_and_a_docstring(short, long):
    assert getattr(naglike, short) is getattr(naglike, long)
    assert {short, long} <= set(naglike.__all__)
    assert getattr(naglike, short).__doc__


@pytest.mark.parametrize("name", ["e04uf", "E04UFA", "nag_opt_nlp1_rcomm", "nlp1_rcomm", "e04uf "])
def test_e04wb_takes_any_name_of_a_routine(name):
    cwsav, lwsav, iwsav, rwsav, ifail = naglike.e04wb(name)
    assert [len(cwsav), len(lwsav), len(iwsav), len(rwsav), ifail] == [5, 120, 610, 475, 0]
    assert (lwsav.dtype, iwsav.dtype, rwsav.dtype) == (bool, np.int64, float)
    assert solve("e04uf", BALL, cwsav=cwsav, lwsav=lwsav, iwsav=iwsav, rwsav=rwsav).ifail == 0


@pytest.mark.parametrize("prefix", ["nag_opt_", "nagf_opt_", "NAGF_", "opt_", ""])
@pytest.mark.parametrize(
    ("solver", "stem"),
    [("e04uc", "nlp1_solve"), ("e04uf", "nlp1_rcomm"), ("e04us", "lsq_gencon_deriv")],
)
def test_a_long_name_may_have_any_prefix(solver, stem, prefix):
    np.testing.assert_equal(naglike.e04wb(prefix + stem), naglike.e04wb(solver))


@pytest.mark.parametrize("name", ["e04nk", "e04wd", "nagf_opt_nlp2_solve", "opt_", "", 4, None])
def test_e04wb_refuses_other_names(name):
    with pytest.raises(naglike.NagError, match=r"is not e04uc.*ifail = 1"):
        naglike.e04wb(name)


def test_e04wc_gives_new_arrays_each_time():
    iw, rw, ifail = naglike.e04wc()
    assert (iw.size, rw.size, ifail) == (600, 600, 0)
    iw[:] = 0
    assert naglike.e04wc().iw.any()


def test_machine_precision():
    assert naglike.x02aj() == np.finfo(float).eps / 2


@pytest.mark.parametrize(
    ("value", "integer"),
    [(3, 3), (2.5, 3), (-2.5, -3), (0.49999999999999994, 0), (True, 1), (np.nan, 0)],
)
def test_nag_int_rounds_as_matlab_does(value, integer):
    assert naglike.nag_int(value) == integer
    assert naglike.nag_int([[value]]).tolist() == [[integer]]
    assert type(naglike.nag_int(value)).__name__ == naglike.nag_int_name()


@pytest.mark.parametrize("value", [np.inf, 1e19, 2**63, 10**30])
def test_nag_int_saturates(value):
    assert (naglike.nag_int(-value), naglike.nag_int(value)) == (-(2**63), 2**63 - 1)


@pytest.mark.parametrize("value", ["3", None, 1j])
def test_nag_int_refuses_what_is_not_real(value):
    with pytest.raises(TypeError, match="val must be real"):
        naglike.nag_int(value)


def test_nag_issue_warnings_reads_and_sets():
    settings = [naglike.nag_issue_warnings(*given) for given in ([], [True], [], [False])]
    assert settings == [False, True, True, False]
