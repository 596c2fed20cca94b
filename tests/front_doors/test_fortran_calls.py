"""Callbacks, ifail on entry, and what can be pickled."""

import pickle

import numpy as np
import pytest
from door_problems import HS57, HS71, PROJECTION, ROSENBROCK
from door_programs import ARGUMENTS, FORTRAN, Program, toolbox
from numpy.testing import assert_allclose, assert_array_equal

from naglike import NagError, NagWarning, fortran

WITH_CALLBACKS = [name for name in FORTRAN if "uf" not in name]
LIMITED = "Nolist", "Print Level = 0", "Major Iterations Limit = 1"


@pytest.mark.parametrize("name", WITH_CALLBACKS)
def test_callbacks_get_the_callers_own_iuser_and_ruser(name):
    run, seen = Program(name, PROJECTION), []

    def watched(label, function):
        def callback(*arguments):
            *_, nstate, iuser, ruser = arguments
            assert iuser is run.iuser and ruser is run.ruser
            iuser[0] += 1
            seen.append((label, nstate))
            return function(*arguments)

        return callback

    run.confun, run.objfun = watched("confun", run.confun), watched("objfun", run.objfun)
    assert run.solve().iuser[0] == len(seen)
    assert seen[:2] == [("confun", 1), ("objfun", 1)]
    assert not any(nstate for _, nstate in seen[2:])


def test_callbacks_get_the_declared_leading_dimensions():
    run, seen = Program("e04usa", HS57, spare=3), set()

    def confun(mode, ncnln, n, ldcj, needc, x, c, cjac, nstate, iuser, ruser):
        seen.add((ncnln, n, ldcj, cjac.shape, c.shape, needc.shape))
        run.set_constraints(mode, x, c, cjac)
        return mode

    def objfun(mode, m, n, ldfj, needfi, x, f, fjac, nstate, iuser, ruser):
        seen.add((m, n, ldfj, fjac.shape, f.shape))
        f[:], fjac[:m] = HS57.model(x), HS57.model_jacobian(x)
        return mode

    run.confun, run.objfun = confun, objfun
    assert run.solve().ifail == 0
    assert seen == {(1, 2, 4, (4, 2), (1,), (1,)), (44, 2, 47, (47, 2), (44,))}


def test_callbacks_need_set_only_what_needc_and_needfi_ask_for():
    run = Program("e04usa", PROJECTION, "Derivative Level = 0")
    singles = []

    def objfun(mode, m, n, ldfj, needfi, x, f, fjac, *_):
        rows = slice(needfi - 1, needfi) if needfi > 0 else slice(None)
        singles.append(needfi > 0)
        f[rows], fjac[1:] = x[rows], np.eye(4)[1:]

    def confun(mode, ncnln, n, ldcj, needc, x, c, *_):
        c[needc > 0] = PROJECTION.constraints(x)[needc > 0]
        return (mode,)

    run.confun, run.objfun = confun, objfun
    assert_allclose(run.solve().x, PROJECTION.solution, atol=1e-4)
    assert any(singles)


def test_constant_elements_may_be_loaded_before_the_call():
    run = Program("e04usa", PROJECTION, order="F", spare=1)
    run.fjac[:4, :4], modes = np.eye(4), []

    def objfun(mode, m, n, ldfj, needfi, x, f, *_):
        f[:] = x
        modes.append(mode)
        return mode

    run.objfun = objfun
    assert run.solve().ifail == 0
    assert_array_equal(run.fjac[:4, :4], np.eye(4))
    assert modes.count(0) == 1  # the derivative check, and no differences


@pytest.mark.parametrize("name", WITH_CALLBACKS)
def test_a_negative_mode_stops(name):
    run = Program(name, PROJECTION)
    run.confun = lambda *arguments: -5
    assert run.solve().ifail == (10 if name == "e04wdf" else -5)


@pytest.mark.parametrize(
    ("callback", "reply", "complaint"),
    [
        ("objfun", 1.5, "objfun must return mode, objf"),
        ("objfun", (2, None), "the objf from objfun must be one number"),
        ("objfun", (1.5, 2), "the mode from objfun = 1.5"),
        ("confun", (2, [0, 0]), "confun must return mode alone"),
    ],
)
def test_a_bad_reply_is_explained(callback, reply, complaint):
    run = Program("e04uca", HS71, ifail=0)
    setattr(run, callback, lambda *arguments: reply)
    with pytest.raises(NagError, match=complaint):
        run.call()


def test_a_value_left_unset_does_not_pass_for_zero():
    run = Program("e04uca", PROJECTION)
    run.confun = fortran.e04udm
    assert run.solve().ifail == 6


@pytest.mark.parametrize("name", FORTRAN)
def test_ifail_on_entry(name, capsys):
    limit = 6 if name == "e04wdf" else 4
    assert Program(name, HS57, *LIMITED, ifail=1).solve().ifail == limit
    assert capsys.readouterr() == ("", "")

    assert Program(name, HS57, *LIMITED, ifail=-1).solve().ifail == limit
    printed = capsys.readouterr().out
    assert name.upper() in printed and f"ifail = {limit}" in printed

    run = Program(name, HS57, *LIMITED, order="F", integer=np.int32, ifail=0)
    with pytest.raises(NagError) as caught:
        run.solve()
    assert caught.value.ifail == caught.value.outputs.ifail == limit
    assert caught.value.outputs.objf == pytest.approx(HS57.objective(run.x))
    assert run.istate.min() >= -2 and np.isfinite(run.r).all()
    assert capsys.readouterr().out == printed


@pytest.mark.parametrize("ifail", [0, -1])
def test_success_prints_no_message(ifail, capsys):
    assert Program("e04uca", HS71, ifail=ifail).solve().ifail == 0
    assert capsys.readouterr() == ("", "")


def test_an_ifail_left_over_from_a_failure_is_refused():
    with pytest.raises(NagError, match="ifail = 4 on entry"):
        Program("e04uca", HS71, ifail=4).call()


@pytest.mark.parametrize("name", ARGUMENTS)
def test_outputs_pickle(name):
    outputs = Program(name, HS57).call()
    copy = pickle.loads(pickle.dumps(outputs))
    assert type(copy) is type(outputs) and copy == outputs


def test_errors_and_warnings_pickle():
    with pytest.raises(NagError) as error:
        Program("e04uca", HS71, *LIMITED, ifail=0).call()
    with pytest.warns(NagWarning) as warned:
        toolbox("e04uc", ROSENBROCK, LIMITED)
    for original in (error.value, warned[0].message):
        copy = pickle.loads(pickle.dumps(original))
        assert (type(copy), str(copy), vars(copy)) == (
            type(original),
            str(original),
            vars(original),
        )
        assert copy.ifail == 4


@pytest.mark.parametrize("name", ["e04uc", "e04uf", "e04us", "e04wd"])
def test_toolbox_outputs_pickle(name):
    outputs = toolbox(name, HS57, [])
    assert_array_equal(pickle.loads(pickle.dumps(outputs)).x, outputs.x)
