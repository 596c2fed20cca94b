"""A row x reaches callbacks as a row, unless they turn out to be written for columns."""

import pytest

NEAREST = """
    function p = nearest(objfun, varargin)
      p = hs71('e04uc', varargin{:});
      [p.a, p.cjac, p.x, p.r, p.objfun] = deal([], [], [0, 0, 0], zeros(3), objfun);
      [p.bl, p.bu, p.istate, p.clamda] = deal(-9 * ones(1, 3), 9 * ones(1, 3), p.x, p.x);
      p = with_e04uc(p, 'user', {});
    end
    function objfun = made_of(f, g)
      objfun = @(mode, n, x, unset, nstate, seen) deal(mode, f(x), g(x, unset), [seen, {size(x)}]);
    end
"""


@pytest.mark.parametrize(
    ("objective", "gradient", "shape"),
    [
        ("sum((x - [1, 2, 3]).^2)", "2 * (x - [1, 2, 3])", "[1, 3]"),
        ("sum(sum((x - [1, 2, 3]).^2))", "unset", "[1, 3]"),
        ("sum((x - [1, 2, 3]).^2)", "[2 * (x - [1, 2, 3]), 0, 0]", "[1, 3]"),
        ("sum((x - [1; 2; 3]).^2)", "unset", "[3, 1]"),
        ("norm(x - [1; 2; 3])^2", "2 * (x - [1; 2; 3])", "[3, 1]"),
        ("x' * eye(3) * x - [2, 4, 6] * x", "[2 * x - [2; 4; 6]; 0]", "[3, 1]"),
    ],
)
def test_the_shape_that_the_objective_is_written_for(octave, objective, gradient, shape):
    code = f"""
        p = nearest(made_of(@(x) {objective}, @(x, unset) {gradient}));
        assert({{p.ifail, unique(vertcat(p.user{{:}}), 'rows')}}, {{int64(0), {shape}}});
        assert(p.x, [1, 2, 3], 1e-5);
    """
    octave.run(NEAREST + code)


def test_a_script_for_columns_goes_exactly_as_with_a_column(octave):
    """confun makes nonsense of a row without any sign, so objfun's failure must undo that too."""
    output = octave.run("""
        function [mode, c, cjac, calls] = quiet_c(mode, ncnln, n, ldcj, needc, x, cjac, ns, calls)
          [~, c, cjac] = hs71_confun(mode, ncnln, n, ldcj, needc, x, cjac, ns, []);
          [c, calls] = deal(c * columns(x), calls + 1);
        end
        function [mode, f, g, calls] = fussy_f(mode, n, x, g, nstate, calls)
          [~, f, g] = hs71_objfun(mode, n, eye(4) * x, g, nstate, []);
          calls = calls + 100 * (1 + nstate);
        end
        p = hs71('e04uc', 'Print Level = 10');
        [p.confun, p.objfun] = deal(@quiet_c, 'fussy_f');
        column = with_e04uc(p, 'user', 0);
        printf('\\f');
        p.x = p.x';
        row = with_e04uc(p, 'user', 0);
        assert_solved(row);
        assert({row.x, row.user}, {column.x', column.user});
    """)
    with_a_column, with_a_row = output.split("\f")
    assert with_a_row == with_a_column


def test_a_model_for_columns(octave):
    octave.run("""
        [~, lwsav, iwsav, rwsav] = e04wb('e04us');
        design = [1, 0; 1, 1; 1, 2];
        model = @(mode, m, n, ldfj, needfi, x, fjac, ns, user) deal(mode, design * x, design, user);
        outputs = cell(1, 10);
        [outputs{:}] = e04us([], [-9, -9], [9, 9], [1, 3, 5], 'e04udm', model, [0, 0], [], ...
                             zeros(3, 2), [0, 0], zeros(2), [0, 0], lwsav, iwsav, rwsav);
        assert(outputs{10}, [1, 2], 1e-6);
    """)


def test_a_callbacks_own_error_is_the_one_reported(octave):
    code = """
        function f = for_columns(x), eye(3) * x; error('my:own', 'columns'); end
        function f = for_rows(x), x * eye(3); error('my:own', 'rows'); end
        for name = {'columns', 'rows'}
          failure = raised(@() nearest(made_of(str2func(['for_' name{1}]), @(x, g) g)));
          assert({failure.message, failure.stack(1).name}, {name{1}, ['for_' name{1}]});
        end
        assert_solved();
    """
    octave.run(NEAREST + code)
