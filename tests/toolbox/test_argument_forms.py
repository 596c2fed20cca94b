"""The forms that arguments take in real scripts, and MATLAB's value semantics."""

import copy

import numpy as np
import pytest
from support.drivers import SOLVERS, WITH_CALLBACKS, Functions, arguments, e04uf_steps, run, solve
from support.problems import BALL, HS71, INF, ROSENBROCK, SIMPLEX, nearest_point

import naglike

OUTPUTS = {
    "e04uf": "irevcm iter istate c cjac clamda objf objgrd r x needc iwork work cwsav lwsav iwsav"
    " rwsav ifail",
    "e04uc": "iter istate c cjac clamda objf objgrd r x user lwsav iwsav rwsav ifail",
    "e04us": "iter istate c cjac f fjac clamda objf r x user lwsav iwsav rwsav ifail",
    "e04wd": "majits istate ccon cjac clamda objf grad h x iw rw user ifail",
}
every_solver = pytest.mark.parametrize("solver", SOLVERS)


def assert_same_solve(solver, problem, **changes):
    result, plain = solve(solver, problem, **changes), solve(solver, problem)
    assert result.ifail == 0, result.message
    assert result.x.ravel()[: problem.n].tolist() == plain.x.tolist()
    return result


@every_solver
def test_outputs_are_named_in_the_toolboxs_order(solver):
    assert solve(solver, BALL).outputs._fields == tuple(OUTPUTS[solver].split())


@pytest.mark.parametrize(
    "form",
    [list, tuple, lambda v: v[None, :], lambda v: v[:, None], lambda v: np.repeat(v, 2)[::2]],
    ids=["list", "tuple", "row", "column", "strided"],
)
@pytest.mark.parametrize("solver", WITH_CALLBACKS)
def test_a_vector_comes_back_in_the_shape_it_came_in(solver, form):
    inputs = arguments(solver, BALL)
    changes = {name: form(inputs[name]) for name in ("bl", "bu", "x", "istate", "clamda")}
    result = assert_same_solve(solver, BALL, **changes)
    for name in ("x", "istate", "clamda"):
        assert getattr(result, name).shape == np.shape(changes[name])


@pytest.mark.parametrize("shape", [(1, -1), (-1, 1)], ids=["rows", "columns"])
def test_e04uf_keeps_rows_and_columns_through_a_solve(shape):
    vectors = "bl bu istate c clamda objgrd x iwork work lwsav iwsav rwsav".split()  # noqa: SIM905
    inputs, functions = arguments("e04uf", HS71), Functions(HS71)
    while True:
        inputs |= {name: np.reshape(inputs[name], shape) for name in vectors}
        outputs = naglike.e04uf(**inputs)
        assert all(getattr(outputs, name).shape == inputs[name].shape for name in vectors[2:])
        if not outputs.irevcm:
            break
        flat = outputs._replace(x=outputs.x.ravel(), objgrd=outputs.objgrd.ravel())
        inputs = functions.answer(inputs, flat)
    assert outputs.x.ravel().tolist() == solve("e04uf", HS71).x.tolist()


@pytest.mark.parametrize("dtype", [np.int8, np.int32, np.int64, np.float32, ">f8"])
@every_solver
def test_any_real_or_integer_type_will_do(solver, dtype):
    problem = BALL.but(x0=(1, 0, 1), bl=(-2, -2, -2, -9, -9))
    inputs = arguments(solver, problem)
    names = "a", "bl", "bu", "x", "istate", "clamda", "cjac"
    changes = {name: inputs[name].astype(dtype) for name in names}
    assert_same_solve(
        solver, problem, **changes, n=np.int32(3), nclin=naglike.nag_int(1), ncnln=1.0
    )


def test_e04ufs_integer_arrays_may_be_held_as_int32():
    inputs, functions = arguments("e04uf", HS71), Functions(HS71)
    while (outputs := naglike.e04uf(**inputs)).irevcm:
        inputs = functions.answer(inputs, outputs)
        inputs |= {k: np.int32(inputs[k]) for k in ("irevcm", "iter", "istate", "iwork", "iwsav")}
    assert outputs.x.tolist() == solve("e04uf", HS71).x.tolist()


@pytest.mark.parametrize("solver", ["e04uf", "e04uc", "e04wd"])
def test_a_matrix_may_be_in_either_order(solver):
    problem = HS71.but(a=((1, 1, 1, 1), (0, 1, 2, 3)), bl=(1,) * 4 + (0, 0, 0, 25))
    problem = problem.but(bu=(5,) * 4 + (20, 16.5, 40, INF))
    changes = {k: np.asfortranarray(v) for k, v in arguments(solver, problem).items() if k in "ahr"}
    result = assert_same_solve(solver, problem, **changes, cjac=np.zeros((2, 4), order="F"))
    assert result.cjac.tolist() == problem.jacobian(result.x).tolist()


@every_solver
def test_a_flat_a_is_one_row(solver):
    assert_same_solve(solver, SIMPLEX, a=[1, 1, 1])


@pytest.mark.parametrize("infinity", [1e20, 1e21, 1e25])
@every_solver
def test_a_large_bound_is_infinite(solver, infinity):
    assert_same_solve(solver, ROSENBROCK, bl=[-infinity] * 2, bu=[infinity] * 2)


@pytest.mark.parametrize(
    "none",
    [[], None, 0, [0], np.zeros((1, 1)), np.zeros((1, 2)), np.zeros((0, 0))],
    ids=["empty", "None", "zero", "one element", "1 by 1", "one row", "0 by 0"],
)
@every_solver
def test_placeholders_stand_for_no_constraints(solver, none):
    values = {"e04uf": {"c": none}, "e04wd": {"ccon": none}}.get(solver, {})
    assert_same_solve(solver, ROSENBROCK, a=none, cjac=none, **values)
    assert_same_solve(solver, SIMPLEX, cjac=none, **values)
    assert_same_solve(solver, SIMPLEX, cjac=none, ncnln=0, **values)


@every_solver
def test_the_length_of_bl_tells_which_row_is_the_placeholder(solver):
    only_nonlinear = BALL.but(a=(), bl=(-2, -2, -2, -INF), bu=(2, 2, 2, 1))
    assert_same_solve(solver, only_nonlinear, a=np.zeros((1, 3)))
    assert_same_solve(solver, SIMPLEX, cjac=np.zeros((1, 3)))


@every_solver
def test_one_variable_with_several_constraints(solver):
    problem = nearest_point((3,), (0,), a=((1,), (2,)), bl=(-INF,) * 3, bu=(INF, 2, 2))
    assert solve(solver, problem, a=[1, 2], cjac=[]).x == pytest.approx(1)


@every_solver
def test_oversized_arrays_keep_their_size_and_their_spare_elements(solver):
    factor = "h" if solver == "e04wd" else "r"
    changes = {"istate": np.full(9, 7), "clamda": np.full((5, 5), 7.0), factor: np.full((6, 4), 7)}
    result, plain = assert_same_solve(solver, BALL, **changes), solve(solver, BALL)
    assert result.istate.tolist() == [*plain.istate, 7, 7, 7, 7]
    assert result.clamda.T.tolist() == [plain.clamda.tolist()] + [[7] * 5] * 4
    assert getattr(result, factor)[:3, :3].tolist() == getattr(plain, factor).tolist()
    assert (getattr(result, factor)[3:] == 7).all()


@pytest.mark.parametrize("spare", [[0], [7, np.nan]])
@pytest.mark.parametrize("problem", [ROSENBROCK, SIMPLEX, BALL], ids=["bounds", "linear", "both"])
@every_solver
def test_oversized_bounds_give_their_leading_parts(solver, problem, spare):
    assert_same_solve(solver, problem, bl=[*problem.bl, *spare], bu=[*problem.bu, *spare])


@every_solver
def test_a_mask_that_hides_nothing_is_no_obstacle(solver):
    inputs = arguments(solver, BALL)
    names = {"a", "bl", "bu", "x", "y", "istate"} & inputs.keys()
    assert_same_solve(solver, BALL, **{k: np.ma.array(inputs[k], mask=False) for k in names})


@pytest.mark.parametrize("solver", WITH_CALLBACKS)
def test_sizes_given_outright_pick_out_the_leading_parts(solver):
    padded = {name: np.pad(arguments(solver, BALL)[name], (0, 2)) for name in ("a", "cjac", "x")}
    assert_same_solve(solver, BALL, **padded, n=3, nclin=1, ncnln=1)


@pytest.mark.parametrize("solver", WITH_CALLBACKS)
def test_optional_inputs_may_be_name_value_pairs(solver):
    inputs = arguments(solver, SIMPLEX) | {"cjac": 0}
    outputs = getattr(naglike, solver)(*inputs.values(), "ncnln", 0, "N", 3, "user", "mine")
    assert (outputs.user, outputs.x) == ("mine", pytest.approx(SIMPLEX.best_x))


@pytest.mark.parametrize("pairs", [(), ("ncnln", 2)])
def test_e04uf_accepts_nclin_second_as_before_mark_24(pairs):
    inputs, functions = arguments("e04uf", HS71), Functions(HS71)
    while True:
        irevcm, *rest = inputs.values()
        if not (outputs := naglike.e04uf(irevcm, 1, *rest, *pairs)).irevcm:
            break
        inputs = functions.answer(inputs, outputs)
    assert outputs.objf == pytest.approx(HS71.best_f)


@every_solver
def test_arrays_that_need_not_be_set_may_hold_anything(solver):
    inputs = arguments(solver, BALL)
    unset = {"c", "ccon", "clamda", "objgrd", "r", "h", "work", "cjac", "fjac"} & inputs.keys()
    changes = {name: np.full_like(inputs[name], np.nan) for name in unset}
    assert_same_solve(solver, BALL, **changes, istate=[99] * 5)


def arrays_in(values):
    return [value for value in values if isinstance(value, np.ndarray)]


@pytest.mark.parametrize("problem", [BALL, BALL.but(bu=(-3,) * 5)], ids=["solved", "refused"])
@every_solver
def test_no_input_is_changed_or_handed_back(solver, problem):
    inputs = arguments(solver, problem)
    for array in arrays_in(inputs.values()):
        array.flags.writeable = False
    before = copy.deepcopy(arrays_in(inputs.values()))
    outputs = arrays_in(solve(solver, problem, **inputs).outputs)
    np.testing.assert_equal(arrays_in(inputs.values()), before)
    assert not any(np.shares_memory(a, b) for a in outputs for b in arrays_in(inputs.values()))
    assert all(array.flags.writeable for array in outputs)


def test_nothing_that_e04uf_handed_out_changes_afterwards():
    steps = e04uf_steps(arguments("e04uf", HS71), Functions(HS71))
    history = [(outputs, copy.deepcopy(outputs)) for _, outputs in steps]
    for outputs, as_it_was in history:
        np.testing.assert_equal(outputs, as_it_was)


@pytest.mark.parametrize("level", [0, 3])
@pytest.mark.parametrize("solver", WITH_CALLBACKS)
def test_a_callback_may_keep_or_overwrite_what_it_is_handed(solver, level):
    kept = []

    def scribbling(function):
        def callback(*given):
            reply = copy.deepcopy(function(*given))
            for array in arrays_in(given):
                array.fill(-7)
                kept.append(array)
            return reply

        return callback

    problem, option = BALL.at_derivative_level(level), f"Derivative Level = {level}"
    inputs = arguments(solver, problem, option)
    inputs |= {name: scribbling(inputs[name]) for name in ("objfun", "confun")}
    assert run(solver, inputs, None).x.tolist() == solve(solver, problem, option).x.tolist()
    assert all((array == -7).all() for array in kept)
