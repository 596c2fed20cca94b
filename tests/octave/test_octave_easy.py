"""The easy routines as .m functions."""

import pytest
from support import easy_problems as known

BARD = f"""
    u = (1:15)'; v = 16 - u; t = min(u, v); y = {known.Y.tolist()}';
    f = @(x) x(1) + u ./ (x(2) * v + x(3) * t) - y;
    J = @(x) [ones(15, 1), -[u .* v, u .* t] ./ (x(2) * v + x(3) * t) .^ 2];
    lsfun1 = @(m, n, xc, user) deal(f(xc), user);
    lsfun2 = @(m, n, xc, ldfjac, user) deal(f(xc), J(xc), user);
"""
POWELL = f"""
    f = @(x) (x(1) + 10*x(2))^2 + 5*(x(3) - x(4))^2 + (x(2) - 2*x(3))^4 + 10*(x(1) - x(4))^4;
    g = @(x) imag(arrayfun(@(j) f(x(:) + 1e-30i * (1:4 == j)'), (1:4)')) * 1e30;
    funct1 = @(n, xc, user) deal(f(xc), user);
    funct2 = @(n, xc, user) deal(f(xc), g(xc), user);
    problem = {{{known.POWELL_BL}', {known.POWELL_BU}', {known.POWELL_START}'}};
"""


@pytest.mark.parametrize(
    ("fitter", "covariance", "lsfun", "ns"),
    [
        ("e04fy", "e04yc", "lsfun1", 97),
        ("e04gy", "e04yc", "lsfun2", 106),
        ("e04gz", "e04yc", "lsfun2", 106),
        ("nag_opt_lsq_uncon_mod_func_easy", "nag_opt_lsq_uncon_covariance", "lsfun1", 97),
        ("nag_opt_lsq_uncon_quasi_deriv_easy", "e04yc", "lsfun2", 106),
        ("nag_opt_lsq_uncon_mod_deriv_easy", "e04yc", "lsfun2", 106),
    ],
)
def test_bards_fit(octave, fitter, covariance, lsfun, ns):
    code = f"""
        [x, fsumsq, user, ifail] = {fitter}(int32(15), {lsfun}, [0.5, 1, 1.5], 'user', {{'a', 1}});
        assert({{user, ifail}}, {{{{'a', 1}}, int64(0)}});
        assert([x, fsumsq], [{known.BARD_X}, {known.BARD_FSUMSQ}], 1e-6);
        [x, fsumsq, w, user, ifail] = {fitter}(int64(15), {lsfun}, [0.5; 1; 1.5]);
        [s, V] = deal(w({ns} + (0:2)), reshape(w({ns} + (3:11)), 3, 3));
        assert([x, s], [{known.BARD_X}; {known.BARD_S}]', 1e-5);
        [V, cj, ifail] = {covariance}(int64(0), int64(15), fsumsq, s, V);
        assert(cj, [0.0002; 0.0948; 0.0878], 5e-5);
        assert({covariance}(-1, 15, fsumsq, s, V)(2, 3), -0.09098312, 1e-5);
    """
    octave.run(BARD + code)


@pytest.mark.parametrize(
    "names",
    [
        "@e04jy, @e04ky, @e04kz",
        "@nag_opt_bounds_quasi_func_easy, @nag_opt_bounds_quasi_deriv_easy,"
        " @nag_opt_bounds_mod_deriv_easy",
    ],
    ids=["short", "long"],
)
def test_powells_quartic(octave, names):
    code = f"""
        [jy, ky, kz] = deal({names});
        expected = [{known.POWELL_X}, {known.POWELL_F}]';
        [bl, bu, x, F, iw, w, user, ifail] = jy(int64(0), funct1, problem{{:}});
        assert([x; F], expected, 1e-6);
        assert({{bl, bu, iw(1:5)', ifail}}, [problem(1:2), {{int64({known.POWELL_IW}), int64(0)}}]);
        [bl, bu, x, F, G, iw, w, user, ifail] = ky(0, funct2, problem{{:}}, 'lw', 99, 'user', @sin);
        assert([x; F; G], [expected; {known.POWELL_G}'], 1e-5);
        assert({{size(w), user(0), ifail}}, {{[99, 1], 0, int64(0)}});
        [bl, bu, x, F, G, user, ifail] = kz(0, funct2, problem{{:}});
        assert([x; F; G; double(ifail)], [expected; {known.POWELL_G}'; 0], 1e-5);
    """
    octave.run(POWELL + code)


@pytest.mark.parametrize("target", ["[1, 2, 3]", "[1; 2; 3]"])
def test_a_row_serves_a_named_function_for_rows_or_for_columns(octave, target):
    octave.run(f"""
        function [fvec, user] = misses(m, n, xc, user)
          assert({{m, n}}, {{int64(3), int64(3)}});
          fvec = xc - {target};
          user = xc;
        end
        [x, ~, last] = e04fy(3, 'misses', [0, 0, 0]);
        assert([x; last(:)'], [1, 2, 3; x], 1e-7);
        clear misses
    """)


def test_failures(octave):
    code = """
        assert(raised(@() e04fy(2, lsfun1, [1; 2; 3])).identifier, 'NAG:error_p1');
        wrong = @(m, n, xc, ldfjac, user) deal(f(xc), -J(xc), user);
        assert(raised(@() e04gz(15, wrong, [0.5; 1; 1.5])).identifier, 'NAG:error_p9');
        for x = {[1; 2], [1, 2]}
          own = raised(@() e04jy(1, @(varargin) error('my:own', 'no'), [], [], x{1}));
          assert(own.identifier, 'my:own');
        end
    """
    octave.run(BARD + code)
