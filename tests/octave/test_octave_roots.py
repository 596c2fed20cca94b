"""The root finders as .m functions."""

import pytest

PUBLISHED = """
    f = @(x) (3 - 2 * x(:)) .* x(:) + 1 - [0; x(1:8)(:)] - 2 * [x(2:9)(:); 0];
    root = [-0.5707, -0.6816, -0.7017, -0.7042, -0.7014, -0.6919, -0.6658, -0.5960, -0.4164];
"""


@pytest.mark.parametrize(
    "names",
    [
        "@c05qb, @c05nb, @c05qc",
        "@nag_roots_sys_func_easy, @nag_roots_withdraw_sys_func_easy, @nag_roots_sys_func_expert",
    ],
    ids=["short", "long"],
)
def test_the_published_example(octave, names):
    code = f"""
        [easy, old, expert] = deal({names});
        [x, fvec, user, ifail] = easy(@(n, x, user, iflag) deal(f(x), user, iflag), -ones(9, 1));
        assert({{user, ifail}}, {{[], int64(0)}});
        assert([x', norm(fvec) * 1e8], [root, 1.1926], 5e-5);
        [x, fvec, ifail] = old(@(n, x, iflag) deal(f(x)', iflag), -ones(1, 9), 'xtol', 1e-9);
        assert([x, double(ifail)], [root, 0], 5e-5);
        fcn = @(n, x, fvec, user, iflag) deal(f(x), user + [~iflag, iflag > 0], iflag);
        [x, ~, scales, nfev, fjac, r, qtf, calls] = ...
          expert(fcn, -ones(1, 9), int32(1), int32(1), int32(2), ones(1, 9), 99, 'user', [0, 0]);
        assert(x, root, 5e-5);
        assert({{nfev, calls, scales}}, {{int64(14), [2, 14], ones(1, 9)}});
        assert([size(fjac), size(r), size(qtf)], [9, 9, 45, 1, 9, 1]);
    """
    octave.run(PUBLISHED + code)


@pytest.mark.parametrize("target", ["[1, 8, 27]", "[1; 8; 27]"])
def test_a_row_serves_a_function_for_rows_or_for_columns(octave, target):
    octave.run(f"""
        function [fvec, iflag] = cubes(n, x, iflag)
          assert(n, int64(3));
          fvec = x.^3 - {target};
        end
        assert(c05nb('cubes', [2, 2, 2]), [1, 2, 3], 1e-7);
        clear cubes
    """)


def test_failures(octave):
    octave.run("""
        warning('off', 'NAG:warning');
        [~, ~, ifail] = c05nb(@(n, x, iflag) deal(x^2 + 1, iflag), 3);
        assert(ifail, int64(4));
        [x, ~, user, ifail] = c05qb(@(n, x, user, iflag) deal([], 'stopped', -1), [3, 4]);
        assert({x, user, ifail}, {[3, 4], 'stopped', int64(5)});
        assert(raised(@() c05qb(@sin, 1, 'xtol', -1)).identifier, 'NAG:error_p12');
        assert(raised(@() c05qb(7, 1)).identifier, 'NAG:error_p11');
        assert(raised(@() c05nb(@(n, x, iflag) deal({}, iflag), 1)).identifier, 'NAG:error_p1');
        for x = {1, [1, 2]}
          assert(raised(@() c05nb(@(varargin) error('my:own', 'no'), x{1})).identifier, 'my:own');
        end
    """)


@pytest.mark.parametrize("kind", ["single", "sparse"])
def test_residuals_of_other_types(octave, kind):
    octave.run(f"""
        fcn = @(n, x, fvec, user, iflag) deal({kind}(2 * x - [2; 4]), user, iflag);
        assert(c05qc(fcn, [3; 3], 1, 1, 1, [], 0, 'epsfcn', 1e-7, 'xtol', 1e-4), [1; 2], 1e-5);
    """)


def test_a_complex_residual_counts_as_undefined(octave):
    octave.run("assert(c05nb(@(n, x, iflag) deal(log(x), iflag), 5), 1, 1e-7);")


def test_nesting_both_ways(octave):
    octave.run("""
        root = @(a) c05nb(@(n, x, iflag) deal(x^2 - a, iflag), 2);
        assert_solved(with_hook(@(nstate) assert(~nstate || abs(root(9) - 3) < 1e-7)));
        scaled = @(n, x, iflag) deal(x * with_e04uc(hs71('e04uc')).objf - 17.0140173, iflag);
        assert(c05nb(scaled, 2, 'xtol', 1e-3), 1, 1e-6);
    """)
