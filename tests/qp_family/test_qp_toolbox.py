"""e04mf, e04nf, e04nc, e04naf and e04mbf in their Toolbox forms."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.qp_examples import (
    H7,
    LP7,
    LP7_VALUE,
    LS9,
    LS9_VALUE,
    QP7,
    QP7_VALUE,
    e04mf,
    e04nc,
    e04nf,
    example,
    saved,
)  # fmt: skip

import naglike
from naglike import NagError, NagWarning

RNG = np.random.default_rng(4)
M, B, C = np.triu(RNG.normal(size=(4, 4))) + 3 * np.eye(4), RNG.normal(size=4), RNG.normal(size=4)
RUBBISH = np.tril(np.full((4, 4), np.nan), -1)
PLANE = example([np.ones(4)], [-9] * 4 + [1], [9] * 4 + [1], C, np.zeros(4), M + RUBBISH, B)
UNBOUNDED = example([[1, -1]], [0, 0, 0], [1e20, 1e20, 1e20], [-1, 0], [0, 0], np.diag([0, 1]))
INFEASIBLE = example([[1], [1], [1]], [-9, 2, 2, -9], [9, 9, 9, 0], [1], [0], [[1]], [0])


def on_plane(h, g):
    """The minimiser of g'x + x'hx / 2 on PLANE."""
    return np.linalg.solve(np.block([[h, PLANE.a.T], [PLANE.a, 0]]), np.r_[-g, 1])[:4]


def times_h(n, jthcol, h, ldh, x, user, iwsav):
    return h @ x, user, iwsav


@pytest.mark.parametrize("kind", ["QP1", "QP2", "QP3", "QP4", "LS1", "LS2", "LS3", "LS4"])
def test_each_problem_type_reads_only_its_own_data(kind):
    is_fit, has_cost = kind[0] == "L", kind[2] in "24"
    matrix = {"QP1": np.triu(M.T @ M) + RUBBISH, "LS1": M}.get(kind.replace("2", "1"), M + RUBBISH)
    p = PLANE._replace(matrix=matrix, cvec=C if has_cost else [np.nan], b=B if is_fit else [np.nan])
    g = has_cost * C - is_fit * M.T @ B
    x = on_plane(M.T @ M, g)
    results = [e04nc(p, f"Problem Type = {kind}", kx=[1, 2, 3, 4])]
    results += [] if is_fit else [e04nf(p, f"Problem Type = {kind}")]
    for result in results:
        assert_allclose(result.x, x)
        assert result.obj == pytest.approx(g @ x + np.sum((M @ x) ** 2 + is_fit * B**2) / 2)


@pytest.mark.parametrize("solve", [e04mf, e04nf, e04nc])
def test_every_routine_solves_lps_and_finds_feasible_points(solve):
    p = LP7._replace(matrix=[], b=[])
    assert solve(p, "Problem Type = Linear").obj == pytest.approx(LP7_VALUE)
    result = solve(p._replace(cvec=[]), "Problem Type = FP")
    values = np.r_[result.x, p.a @ result.x]
    assert (result.ifail, result.obj, result.clamda.any()) == (0, 0, False)
    assert (np.maximum(p.bl - values, values - p.bu) < 1e-9).all()


def test_kx_names_the_columns_of_a_trapezoid():
    result, permuted = e04nc(PLANE, "Problem Type = LS3", kx=[3, 1, 4, 2]), M[:, [1, 3, 0, 2]]
    assert_allclose(result.x, on_plane(permuted.T @ permuted, -permuted.T @ B))


@pytest.mark.parametrize("rows", [4, 10])
@pytest.mark.filterwarnings("ignore::naglike.NagWarning")
def test_e04nc_leaves_a_factor_and_the_rotated_residual(rows):
    result = e04nc(LS9, "Hessian = Yes", m=rows)
    matrix, factor = LS9.matrix[:rows, result.kx - 1], result.a[:rows]
    residual = LS9.b[:rows] - LS9.matrix[:rows] @ result.x
    assert_allclose(factor, np.triu(factor))
    assert_allclose(factor.T @ factor, matrix.T @ matrix, atol=1e-12)
    assert_allclose(factor.T @ result.b[:rows], matrix.T @ residual, atol=1e-12)
    assert np.sum(result.b[:rows] ** 2) / 2 == pytest.approx(result.obj)
    assert_allclose(result.a[rows:], LS9.matrix[rows:])


def test_e04nc_factorizes_a_symmetric_matrix():
    h = M[:2].T @ M[:2]
    with pytest.warns(NagWarning, match="Weak"):
        result = e04nc(PLANE._replace(matrix=h), "Problem Type = QP1")
    assert_allclose(result.a.T @ result.a, h[np.ix_(result.kx - 1, result.kx - 1)], atol=1e-12)


def test_hessian_rows_leaves_the_rest_linear():
    h = np.full((4, 4), np.nan)
    h[:3, :3] = np.eye(3)
    x = on_plane(np.diag([1.0, 1, 1, 0]), C)
    assert_allclose(e04nf(PLANE._replace(matrix=h), "Hessian Rows = 3").x, x)
    assert_allclose(e04nc(PLANE._replace(matrix=h), "Problem Type = QP", m=3).x, x)


@pytest.mark.parametrize(("solve", "p"), [(e04mf, LP7), (e04nf, QP7), (e04nc, LS9)])
def test_a_warm_start_from_the_answer_takes_no_iteration(solve, p):
    before = copy.deepcopy(p)
    cold = solve(p)
    warm = solve(p._replace(x=cold.x), "Warm Start", istate=cold.istate.astype(np.int32))
    assert (warm.iter, warm.ifail, warm.istate.tolist()) == (0, 0, cold.istate.tolist())
    assert all(map(np.array_equal, p, before))
    assert pickle.loads(pickle.dumps(warm)).obj == pytest.approx(cold.obj)


def test_qphess_may_keep_anything_in_h():
    def qphess(n, jthcol, h, ldh, x, user, iwsav):
        assert (h.shape, ldh, x[jthcol - 1]) == ((1, 1), 1, 1)
        return H7[:, jthcol - 1], user + 1, iwsav

    result = e04nf(QP7._replace(matrix=[[np.nan]]), qphess=qphess, user=0)
    assert (result.obj, result.user) == (pytest.approx(QP7_VALUE), 7)


@pytest.mark.parametrize("options", [["Hessian Rows 3"], ["Problem Type QP4", "Hessian Rows 3"]])
def test_the_built_in_qphess_can_be_called_from_another(options):
    result = e04nf(PLANE, *options, qphess=lambda *given: naglike.e54nfu(*given))
    assert_allclose(result.x, e04nf(PLANE, *options).x)


def test_qphess_can_stop_the_call():
    def qphess(n, jthcol, h, ldh, x, user, iwsav):
        iwsav[364] = -3
        return x, user, iwsav

    with pytest.warns(NagWarning, match="termination"):
        assert e04nf(QP7, qphess=qphess).ifail == -3


@pytest.mark.parametrize(
    ("solve", "p", "options", "ifail"),
    [
        (e04mf, LP7._replace(cvec=np.zeros(7)), [], 1),
        (e04mf, UNBOUNDED, [], 2),
        (e04nf, UNBOUNDED, [], 2),
        (e04nc, UNBOUNDED, ["Problem Type = QP2"], 2),
        (e04mf, UNBOUNDED._replace(bu=[1e9] * 3), ["Infinite Step Size = 1e8"], 2),
        (e04mf, UNBOUNDED._replace(bu=[1e9] * 3), ["Infinite Bound Size = 1e9"], 2),
        (e04nf, INFEASIBLE, [], 3),
        (e04mf, LP7, ["Iters 6"], 4),
        (e04nf, QP7, ["Feasibility Phase Iteration Limit = 1"], 4),
        (e04nf, QP7, ["Iteration Limit = 4"], 4),
        (e04nf, QP7, ["Maximum Degrees of Freedom = 1"], 5),
    ],
)
def test_exits_warn_and_return(solve, p, options, ifail):
    with pytest.warns(NagWarning):
        assert solve(p, *options).ifail == ifail


def test_limits_that_just_suffice():
    assert e04mf(LP7, "Iters 7").ifail == 0
    assert e04nf(QP7, "Feasibility Phase 2", "Optimality Phase 5").ifail == 0


def test_an_infinity_of_1e9_is_a_bound():
    assert e04nf(UNBOUNDED._replace(bl=[0, 0, -1e9], bu=[1e9, 1e9, 2e9])).obj == -1e9


@pytest.mark.filterwarnings("ignore::naglike.NagWarning")
def test_the_least_sum_of_infeasibilities(capsys):
    assert e04mf(INFEASIBLE).obj == 4
    for result in e04mf(INFEASIBLE, "Min Sum = Yes"), e04nc(INFEASIBLE, "Print Level 1"):
        assert (result.obj, result.x[0], result.istate[3]) == (2, 2, -1)
    assert "Final sum of infeasibilities =    2.000000" in capsys.readouterr().out


def test_placeholders_and_shapes():
    for a in ([], [[0.0]], np.zeros((1, 2))):
        result = e04mf(example(a, [0, 0], [1, 1], [1, -1], [[0, 0]]), istate=np.zeros((2, 1)))
        assert (result.x.tolist(), result.istate.tolist()) == ([[0, 1]], [[1], [2]])
    arrays = saved("e04nf")
    assert naglike.e04nf(1, [-9, 2], [9, 3], 0, 1, times_h_1, [0, 0], 0, *arrays).x == [2]
    assert naglike.e04nf(0, -9, 9, 1, 1, None, 0, 0, *arrays, "nclin", 0).x == [-1]


def times_h_1(n, jthcol, h, ldh, x, user, iwsav):
    return h * x, user, iwsav


def spoilt(array, index, value):
    array = np.array(array, float)
    array[index] = value
    return array


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: e04mf(LP7._replace(x=[])), "n = 0, but"),
        (lambda: e04mf(LP7, nclin=-1), "nclin = -1"),
        (lambda: e04mf(LP7, n=10**9), "too large"),
        (lambda: e04mf(LP7._replace(bl=LP7.bl[:9])), "bl has 9 elements"),
        (lambda: e04mf(LP7._replace(a=LP7.a[:, :6])), "a has shape"),
        (lambda: e04mf(LP7._replace(bl=spoilt(LP7.bl, 8, 1))), "linear constraint 2"),
        (lambda: e04mf(LP7._replace(cvec=spoilt(LP7.cvec, 2, np.nan))), r"cvec\(3\) = nan"),
        (lambda: e04mf(LP7._replace(x=spoilt(LP7.x, 0, np.inf))), r"x\(1\) = inf"),
        (lambda: e04mf(LP7, "Warm Start", istate=[5] * 14), r"istate\(1\) = 5"),
        (lambda: e04nf(QP7._replace(matrix=spoilt(H7, (1, 2), np.nan))), r"h\(2,3\) = nan"),
        (lambda: e04nf(QP7._replace(matrix=[[0]])), "h has shape"),
        (lambda: e04nf(QP7, qphess="mine"), "qphess must be a function"),
        (lambda: e04nf(QP7, qphess=lambda *given: given[4]), "must return hx, user, iwsav"),
        (lambda: e04nf(QP7, qphess=lambda *given: ([1], 0, 0)), "hx from qphess has 1"),
        (lambda: e04nf(QP7._replace(matrix=H7 * np.nan), qphess=times_h), r"hx\(1\) = nan"),
        (lambda: e04nc(LS9, m=0), "m = 0"),
        (lambda: e04nc(LS9._replace(b=[1])), "b has 1 elements"),
        (lambda: e04nc(LS9._replace(a=spoilt(LS9.a, (0, 0), np.nan))), r"c\(1,1\) = nan"),
        (lambda: e04nc(PLANE, "Problem Type QP4", kx=[1, 2, 2, 4]), r"kx\(3\) = 2"),
        (lambda: naglike.e04mf(*LP7[:4], [], LP7.x, *saved("e04nf")), "for e04nf, not e04mf"),
    ],
)
def test_bad_input_is_named(call, complaint):
    with pytest.raises(NagError, match=complaint) as caught:
        call()
    assert caught.value.ifail == caught.value.outputs.ifail == 6


@pytest.mark.parametrize("name", ["E04NFA", "nag_opt_qp_dense_solve", "e04nff"])
def test_e04wb_knows_the_names(name):
    assert naglike.e04wb(name).cwsav[1] == "e04nf"


def test_an_options_file(tmp_path, capsys):
    path = tmp_path / "options"
    path.write_text("Begin\n No List\n Problem Type = LP * note\n Print level 1\nEnd\n")
    *arrays, inform = naglike.e04nd(path, *saved("e04nc"))
    result = naglike.e04nc(*LP7[:4], [], [], LP7.x, [], [], *arrays)
    assert (inform, result.obj) == (0, pytest.approx(LP7_VALUE))
    assert "Optimal LP solution" in capsys.readouterr().out
    with pytest.warns(NagWarning, match="invalid option"):
        assert naglike.e04mh("Problem Type = QP2", *saved("e04mf")).inform == 5
    assert e04nc(LS9, "Problem Type = LP", "Defaults").obj == pytest.approx(LS9_VALUE)


def e04naf(p, qphess=lambda n, nrowh, ncolh, jthcol, hess, x: hess @ x, **given):
    given = {"hess": p.matrix, "bigbnd": 1e10, "ifail": 1} | given
    return naglike.e04naf(p.bl, p.bu, qphess, p.x, p.cvec, p.a, **given)


def test_e04naf(capsys):
    cold = e04naf(QP7, lambda *given: H7 @ given[-1], hess=0, featol=[1e-8] * 14, itmax=20.0)
    assert (cold.ifail, cold.iter, cold.obj) == (0, 5, pytest.approx(QP7_VALUE))
    assert capsys.readouterr().out == ""
    warm = e04naf(QP7._replace(x=cold.x), cold=0.0, istate=cold.istate, msglvl=1)
    assert (warm.ifail, warm.iter) == (0, 0)
    text = capsys.readouterr().out
    assert "Varbl" in text and "Itn" not in text and "Parameters" not in text
    assert e04naf(LP7, "e04nan", lp=1).obj == pytest.approx(LP7_VALUE)


def test_e04nafs_exits():
    flat = example([], [-1, -1], [1, 1], [0, 0], [0, 0], np.ones((2, 2)))
    edge = flat._replace(x=[1, -1])
    assert [e04naf(p).ifail for p in (flat, UNBOUNDED, edge, INFEASIBLE)] == [1, 2, 3, 6]
    assert [e04naf(QP7, itmax=limit).ifail for limit in (1, 2)] == [8, 5]
    assert e04naf(INFEASIBLE, featol=[1e-8, 3, 3, 1e-8]).ifail == 0
    assert e04naf(QP7, bigbnd=0).ifail == 9
    with pytest.warns(NagWarning, match="ifail = 6"):
        e04naf(INFEASIBLE, ifail=0)
    with pytest.raises(NagError, match=r"featol\(1\) = -1"):
        e04naf(QP7, featol=-1, ifail=0)


def test_e04mbf():
    def e04mbf(p, itmax=20):
        return naglike.e04mbf(p.bl, p.bu, p.x, p.cvec, p.a, -1, itmax, 1)

    assert e04mbf(LP7).objlp == pytest.approx(LP7_VALUE)
    assert (e04mbf(LP7._replace(cvec=[])).objlp, e04mbf(INFEASIBLE).objlp) == (0, 2)
    assert [e04mbf(p).ifail for p in (INFEASIBLE, UNBOUNDED, LP7._replace(bu=[1]))] == [1, 2, 5]
    assert e04mbf(LP7, 6).ifail == 4
    assert e04mbf(example([[0, 0]], [0, 0], [1, 1], [0, -1], [0, 0]))[2::2] == (-1, 0)
