"""Arguments, outputs and callbacks, as Toolbox scripts use them."""

import inspect
import re

import pytest

import naglike

NAMES = [name for name in naglike.__all__ if name.startswith(("c05", "e04", "x0", "nag_"))]


def test_every_name_has_help_that_shows_its_arguments(octave):
    listed = ", ".join(f"'{name}'" for name in NAMES)
    output = octave.run(f"for name = {{{listed}}}, printf('%s\\f', get_help_text(name{{1}})); end")
    for name, text in zip(NAMES, output.split("\f")[:-1], strict=True):
        signature = inspect.signature(getattr(naglike, name))
        inputs = [
            p.name for p in signature.parameters.values() if p.kind == p.POSITIONAL_OR_KEYWORD
        ]
        outputs = getattr(signature.return_annotation, "_fields", None)
        left = f"[{','.join(outputs)}]" if outputs else ""
        assert text.split()[0] == name.upper()
        assert f"{left}={name}({','.join(inputs)})" in re.sub(r"\s|\.\.\.", "", text)


def test_long_names_solve(octave):
    octave.run("""
        p = hs71('e04uc');
        [iw, rw] = nag_opt_nlp2_init();
        [iw, rw] = nag_opt_nlp2_option_integer_set('Major Iterations Limit', int32(77), iw, rw);
        [iw, rw] = nag_opt_nlp2_option_double_set('Major Optimality Tolerance', 1e-9, iw, rw);
        assert(nag_opt_nlp2_option_integer_get('Major Iterations Limit', iw, rw), int64(77));
        assert(nag_opt_nlp2_option_double_get('Major Optimality Tolerance', iw, rw), 1e-9);
        [~, ~, ~, ~, ~, p.objf, ~, ~, p.x, ~, ~, user, p.ifail] = nag_opt_nlp2_solve(p.a, p.bl, ...
          p.bu, p.confun, p.objfun, p.istate, p.c, p.cjac, p.clamda, p.r, p.x, iw, rw, 'user', {1});
        assert_solved(p);
        assert(user, {1});
    """)


def test_utilities(octave):
    octave.run("""
        assert(x02aj(), 2^-53);
        assert(nag_int([2.5, -2.5]), int64([3, -3]));
        assert(nag_int_name(), 'int64');
        assert(nag_issue_warnings(), false);
        assert([x04aa(0, 0), x04ab(int32(0), int32(0))], int64([6, 6]));
        for dummy = {@e04udm, @e04wdp, @nag_opt_nlp1_dummy_confun, @nag_opt_nlp2_dummy_confun}
          [mode, c, cjac, user] = dummy{1}(2, 0, 4, 1, [], ones(4, 1), 7, 1, {'kept'});
          assert({mode, c, cjac, user}, {2, zeros(0, 1), 7, {'kept'}});
        end
    """)


def test_outputs_have_the_toolbox_types(octave):
    octave.run("""
        p = with_e04uf(hs71('e04uf'), Inf);
        assert_solved(p);
        assert(iscellstr(p.cwsav) && isequal(size(p.cwsav), [5, 1]));
        assert(islogical(p.lwsav) && isequal(size(p.lwsav), [120, 1]));
        assert(p.istate, int64([1; 0; 0; 0; 0; 2; 1]));
        for value = {p.irevcm, p.iter, p.needc, p.iwork, p.iwsav}
          assert(class(value{1}), 'int64');
        end
        assert(p.cjac, [2 * p.x'; 25 ./ p.x'], 1e-7);
    """)


@pytest.mark.parametrize("kind", ["int32", "int64", "double"])
def test_integers_of_any_type(octave, kind):
    octave.run(f"""
        p = hs71('e04uf');
        for k = 1:100
          for name = {{'irevcm', 'iter', 'istate', 'iwork', 'iwsav'}}
            p.(name{{1}}) = {kind}(p.(name{{1}}));
          end
          p = with_e04uf(p, 1, 'n', {kind}(4));
          if p.irevcm == 0, break, end
        end
        assert_solved(p);
    """)


@pytest.mark.parametrize("turn", ["(:)", "(:)'"], ids=["columns", "rows"])
def test_vectors_keep_their_shape(octave, turn):
    octave.run(f"""
        p = hs71('e04uf');
        names = {{'bl', 'bu', 'istate', 'c', 'clamda', 'objgrd', 'x', 'iwork', 'work', ...
                 'lwsav', 'iwsav', 'rwsav'}};
        for name = names, p.(name{{1}}) = p.(name{{1}}){turn}; end
        q = with_e04uf(p, Inf);
        assert_solved(q);
        for name = names, assert(size(q.(name{{1}})), size(p.(name{{1}}))); end
    """)


def test_ranges_and_diagonal_sparse_and_single_arrays(octave):
    octave.run("""
        p = hs71('e04uc');
        [p.a, p.r, p.clamda, p.bu] = deal(sparse(p.a), eye(4), 1:7, single(p.bu));
        assert_solved(with_e04uc(p));
    """)


@pytest.mark.parametrize("n", [1, 150], ids=["one variable", "more than a pipe holds"])
def test_empty_matrices_and_a_misspelt_dummy(octave, n):
    octave.run(f"""
        n = {n}; target = linspace(-2, 2, n)';
        p = hs71('e04uc');
        [p.a, p.cjac, p.confun, p.r] = deal([], [], 'e04udn', zeros(n));
        [p.bl, p.bu, p.x, p.istate, p.clamda] = deal(-ones(n, 1), ones(n, 1), zeros(n, 1), ...
                                                     zeros(n, 1), zeros(n, 1));
        p.objfun = @(mode, ~, x, ~, ~, user) deal(mode, sumsq(x - target) / 2, x - target, user);
        p = with_e04uc(p);
        assert(p.x, max(-1, min(1, target)), 1e-9);
        assert({{p.cjac, p.user, size(p.r)}}, {{[], [], [n, n]}});
    """)


def test_name_value_pairs(octave):
    octave.run("""
        p = hs71('e04uc');
        p.a = [p.a; 9, 9, 9, 9];
        q = with_e04uc(p, 'NCLIN', int32(1), 'User', 'n', 'ncnln', int64(2));
        assert_solved(q);
        assert(q.user, 'n');
        assert(with_e04uc(p, 'user', 'user', 'nclin', 1).user, 'user');
        assert(raised(@() with_e04uc(p, 'nclim', 1)).identifier, 'NAG:error_p9');
    """)


def test_the_workspace_probe_in_the_form_with_nclin_second(octave):
    output = octave.run("""
        p = hs71('e04uf');
        warning('off', 'NAG:warning');
        outputs = cell(1, 18);
        [outputs{:}] = e04uf(p.irevcm, int32(1), p.a, p.bl, p.bu, p.iter, p.istate, p.c, p.cjac, ...
          p.clamda, p.objf, p.objgrd, p.r, p.x, int32(0), 0, p.cwsav, p.lwsav, p.iwsav, p.rwsav);
        cellfun(@assert, outputs([12, 13, 18]), {int64(17), 192, int64(9)});
    """)
    assert "IWORK(      17),  WORK(     192)" in output


def test_a_callback_stops_the_solve_and_user_still_comes_back(octave):
    octave.run("""
        p = hs71('e04uc');
        p.objfun = @(mode, n, x, g, nstate, user) deal(int32(-3), 0, g, 'stopped');
        warning('off', 'NAG:warning');
        p = with_e04uc(p);
        assert({p.ifail, p.user}, {int64(-3), 'stopped'});
    """)


def test_a_complex_value_counts_as_undefined(octave):
    octave.run("""
        [f, g] = deal(@(x) 9 * x - log(x), @(x) 9 - 1 / x);
        p = hs71('e04uc');
        [p.a, p.cjac, p.bl, p.bu, p.x] = deal([], [], -9, 9, 1);
        p.objfun = @(mode, n, x, ~, ~, seen) deal(mode, f(x), g(x), [seen, x]);
        p = with_e04uc(p);
        assert([p.x, min(p.user) < 0], [1 / 9, true], 1e-6);
        s = cell(1, 18);
        [s{1:13}] = deal(0, 0, 0, 0, [], 0, 0, 0, 0, 1, 0, zeros(3, 1), zeros(23, 1));
        [s{14:17}] = e04wb('e04uf');
        do
          [s{:}] = e04uf(s{1}, [], -9, 9, s{[2:10, 12:17]});
          [s{7:8}] = deal(f(s{10}), g(s{10}));
        until s{1} == 0
        assert(s{10}, 1 / 9, 1e-6);
    """)


def test_fewer_outputs(octave):
    octave.run("""
        p = hs71('e04uc');
        inputs = {p.a, p.bl, p.bu, p.confun, p.objfun, p.istate, p.cjac, p.clamda, p.r, p.x, ...
                  p.lwsav, p.iwsav, p.rwsav};
        e04uc(inputs{:});
        assert(ans, int64(5));
        [~, istate] = e04uc(inputs{:});
        assert(istate, int64([1; 0; 0; 0; 0; 2; 1]));
        [~, ~, iwsav] = e04wb('e04uc');
        assert(iwsav, p.iwsav);
    """)


@pytest.mark.parametrize("turn", ["", "'"], ids=["columns", "rows"])
def test_callbacks_get_the_shape_of_x_and_int64(octave, turn):
    octave.run(
        f"turned = @(v) v{turn};"
        + """
        function [mode, f, g, seen] = spy_f(mode, n, x, g, nstate, seen)
          if nstate, seen.objfun = {mode, n, x, size(g), nstate}; end
          [mode, f, g] = hs71_objfun(mode, n, x, g, nstate, []);
        end
        function [mode, c, cjac, seen] = spy_c(mode, ncnln, n, ldcj, needc, x, cjac, nstate, seen)
          if nstate, seen.confun = {mode, ncnln, n, ldcj, needc, x, size(cjac), nstate}; end
          [mode, c, cjac] = hs71_confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, []);
        end
        p = hs71('e04uc');
        [p.x, p.objfun, p.confun] = deal(turned(p.x), @spy_f, @spy_c);
        seen = with_e04uc(p).user;
        [one, two, four, x] = deal(int64(1), int64(2), int64(4), turned([1; 5; 5; 1]));
        cellfun(@assert, seen.objfun, {two, four, x, size(x), one});
        cellfun(@assert, seen.confun, {two, two, four, two, [one; one], x, [2, 4], one});
    """
    )


def test_callbacks_by_name(octave):
    octave.run("""
        function varargout = encode(varargin)  % as one of the bridge's private functions is named
          [varargout{1:4}] = hs71_objfun(varargin{:});
        end
        p = hs71('e04uc');
        [p.confun, p.objfun] = deal('hs71_confun', 'encode');
        assert_solved(with_e04uc(p));
        clear encode
    """)


@pytest.mark.parametrize("solver", ["e04uc", "nag_opt_nlp1_solve"])
def test_subfunctions_by_name_and_by_handle(octave, tmp_path, solver):
    (tmp_path / f"uses_{solver}.m").write_text(f"""
        function p = uses_{solver}(p)
          [~, ~, ~, ~, ~, p.objf, ~, ~, p.x, ~, ~, ~, ~, p.ifail] = {solver}(p.a, p.bl, p.bu, ...
            @confun, 'objfun', p.istate, p.cjac, p.clamda, p.r, p.x, p.lwsav, p.iwsav, p.rwsav);
        end
        function varargout = objfun(varargin), [varargout{{1:4}}] = hs71_objfun(varargin{{:}}); end
        function varargout = confun(varargin), [varargout{{1:4}}] = hs71_confun(varargin{{:}}); end
    """)
    octave.run(f"assert_solved(uses_{solver}(hs71('e04uc')));")


def test_user_of_any_type_comes_back_as_it_was(octave):
    octave.run("""
        p = hs71('e04uc');
        users = {struct('a', {1, 2}), {1, 'b', {}}, @sin, single(1i), intmax('uint64'), '%d\\n', ...
                 ones(2, 2, 2), sparse(3, 3), true, containers.Map('k', 1), zeros(0, 3)};
        for user = users
          back = with_e04uc(p, 'user', user{1}).user;
          assert(class(back), class(user{1}));
          assert(isequal(back, user{1}) && issparse(back) == issparse(user{1}));
        end
    """)
