"""The inertia-controlling solver on random problems, against HiGHS, DAQP and enumeration."""

import daqp
import numpy as np
import pytest
from support import qp_cases as cases
from support.qp_cases import assert_first_order

from naglike.qp.problem import Status

SOLVED = Status.OPTIMAL, Status.WEAK
seeds = pytest.mark.parametrize("seed", range(4))


def generators(seed, count=40):
    return (np.random.default_rng([seed, k]) for k in range(count))


def assert_solved(problem, result):
    assert result.status in SOLVED
    assert_first_order(problem, result)
    again = problem.solve(result)
    assert again.status in SOLVED
    assert again.iterations == 0 or np.linalg.eigvalsh(problem.h)[0] < -1e-9


@seeds
def test_lps_agree_with_highs(seed):
    for rng in generators(seed):
        lp = cases.polytope(rng, rng.choice([4, 12, 40]), is_feasible=rng.random() < 0.7)
        result = lp.solve()
        if cases.least_infeasibility(lp) > 1e-6:
            assert result.status == Status.INFEASIBLE
        elif cases.falls_for_ever(lp):
            assert result.status == Status.UNBOUNDED
        else:
            assert_solved(lp, result)
            best = cases.highs(lp.c, lp.normals, lp.lower, lp.upper).fun
            assert result.value == pytest.approx(best, rel=1e-6, abs=1e-6)


@seeds
def test_an_infeasible_problem_can_end_at_the_least_sum(seed):
    for rng in generators(seed, 20):
        lp = cases.polytope(rng, rng.choice([4, 15]), is_feasible=False)
        result = lp.solve(minimises_infeasibility=True, only_feasible=True)
        assert result.value == pytest.approx(cases.least_infeasibility(lp), abs=1e-6)
        assert result.value == pytest.approx(lp.violations(result.x).sum(), abs=1e-7)
        assert result.status == (Status.INFEASIBLE if result.value else Status.OPTIMAL)
        assert ((result.sides < 0) == (lp.violations(result.x) > 1e-8)).all()


@seeds
def test_definite_qps_agree_with_daqp(seed):
    for rng in generators(seed):
        qp = cases.convex(rng, rng.choice([4, 12, 40]), is_definite=True)
        result = qp.solve()
        assert result.status == Status.OPTIMAL
        assert_solved(qp, result)
        bounds = np.minimum(qp.upper, 1e30), np.maximum(qp.lower, -1e30)
        x, _, flag, _ = daqp.solve(qp.h, qp.c, qp.a, *bounds, primal_tol=1e-9)
        assert flag != 1 or result.x == pytest.approx(x, abs=1e-5)


@seeds
@pytest.mark.parametrize("make", [cases.convex, cases.least_squares])
def test_semidefinite_problems_are_solved_or_unbounded(make, seed):
    for rng in generators(seed):
        qp = make(rng, rng.choice([4, 12, 40]))
        result = qp.solve()
        if cases.falls_for_ever(qp):
            assert result.status == Status.UNBOUNDED
        else:
            assert_solved(qp, result)


@seeds
def test_a_convex_minimum_is_called_weak_only_if_there_is_another(seed):
    for rng in generators(seed, 20):
        qp = (cases.polytope if rng.random() < 0.5 else cases.convex)(rng, 5)
        result = qp.solve()
        if result.status == Status.WEAK:
            same = np.vstack([qp.h, qp.c])
            normals, kept = np.vstack([qp.normals, same]), same @ result.x
            bounds = np.append(qp.lower, kept), np.append(qp.upper, kept)
            way = rng.normal(size=len(qp.c))
            ends = [cases.highs(sign * way, normals, *bounds) for sign in (1, -1)]
            assert any(end.status == 3 or abs(end.x - result.x).max() > 1e-6 for end in ends)


@seeds
def test_indefinite_qps_end_where_no_face_leads_down(seed):
    for rng in generators(seed):
        qp = cases.indefinite(rng, 4)
        result = qp.solve()
        assert_solved(qp, result)
        assert cases.least_curvature_on_active_set(qp, result.x) > -1e-8
        assert result.status == Status.WEAK or cases.least_curvature_on_faces(qp, result.x) > -1e-8


@seeds
def test_large_indefinite_qps_meet_the_second_order_conditions(seed):
    for rng in generators(seed, 20):
        qp = cases.indefinite(rng, 40)
        result = qp.solve()
        assert_solved(qp, result)
        assert cases.least_curvature_on_active_set(qp, result.x) > -1e-8


@seeds
@pytest.mark.parametrize("make", [cases.polytope, cases.convex, cases.least_squares])
@pytest.mark.parametrize("spread", [8, 16])
def test_units_change_neither_the_verdict_nor_the_value(spread, make, seed):
    solved = 0
    for rng in generators(seed, 20):
        problem = make(rng, 15)
        # No variable is made so small that the tolerance on its bounds would matter.
        columns = 10 ** rng.uniform(4 - spread, 4, len(problem.c))
        rows = 10 ** rng.uniform(-4, 4, len(problem.a))
        scale = 10 ** rng.uniform(-8, 8)
        plain, result = problem.solve(), problem.in_units(columns, rows, scale).solve()
        if plain.status in SOLVED:
            assert result.status in SOLVED
            assert result.value / scale == pytest.approx(plain.value, rel=1e-3, abs=1e-3)
            solved += 1
        else:
            assert result.status == plain.status == Status.UNBOUNDED
    assert solved >= 10


@seeds
def test_any_working_set_will_do_for_a_warm_start(seed):
    for rng in generators(seed):
        qp = cases.convex(rng, 12, is_definite=True)
        cold = qp.solve()
        warm = qp.solve(cold._replace(x=qp.x0, sides=rng.integers(-2, 5, len(qp.lower))))
        assert warm.status == Status.OPTIMAL
        assert warm.x == pytest.approx(cold.x, abs=1e-7)


@seeds
def test_iteration_limits_are_exact(seed):
    for rng in generators(seed, 10):
        qp = cases.convex(rng, 12)
        whole = qp.solve()
        assert qp.solve(total_limit=whole.iterations).status == whole.status
        first = whole.feasibility_iterations
        for name, limit, count in (
            ("total_limit", whole.iterations // 2, whole.iterations // 2),
            ("feasibility_limit", first - 1, first - 1),
            ("optimality_limit", whole.iterations - first - 1, whole.iterations - 1),
        ):
            if limit >= 0 and whole.iterations:
                cut = qp.solve(**{name: limit})
                assert (cut.status, cut.iterations) == (Status.ITERATION_LIMIT, count)
