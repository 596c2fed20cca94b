"""The LP and QP routines as .m functions, called as the control toolboxes call them."""

PROBLEM = """
    A = [1 1]; bl = [0; 0; -1e9]; bu = [1e9; 1e9; 1.5]; c = [-2; -1]; H = eye(2); x0 = [0; 0];
    istate = zeros(3, 1, 'int32'); lp = [1.5; 0]; qp = [1.25; 0.25];
"""


def test_e04mf(octave):
    code = """
        [cwsav, lwsav, iwsav, rwsav] = nag_opt_init('nag_opt_lp_solve');
        [s, x, iter, obj, ax, clamda, ~, ~, ~, ifail] = ...
            nag_opt_lp_solve(A, bl, bu, c, istate, x0, lwsav, iwsav, rwsav);
        assert({s, ifail}, {int64([0; 1; 2]), int64(0)});
        assert([x; obj; ax; clamda], [lp; -3; 1.5; 0; 1; -2], 1e-12);
        [lwsav, iwsav, rwsav] = e04mh('Warm Start', lwsav, iwsav, rwsav);
        [~, ~, iter] = e04mf(A, bl, bu, c, s, x, lwsav, iwsav, rwsav);
        assert(iter, int64(0));
        warning('off', 'NAG:warning');
        [~, ~, ~, ~, ~, ~, ~, ~, ~, ifail] = e04mf(-A, [0; 0; 1], bu, c, s, x, lwsav, iwsav, rwsav);
        assert(ifail, int64(3));
    """
    octave.run(PROBLEM + code)


def test_e04nf_with_each_kind_of_qphess(octave):
    code = """
        [cwsav, lwsav, iwsav, rwsav] = e04wb('e04nf');
        own = @(n, jthcol, h, ldh, x, user, iwsav) deal(h * x, user, iwsav);
        for qphess = {'e54nfu', 'E54NFU', @e54nfu, own}
          [s, x, iter, obj, ax, clamda, user, ~, ~, ~, ifail] = ...
              e04nf(A, bl, bu, c, H, qphess{1}, istate, x0', lwsav, iwsav, rwsav, 'user', {1});
          assert({user, ifail}, {{1}, int64(0)});
          assert(x, qp', 1e-12);
        end
        [~, x] = e04nf(1, [-9; 2], [9; 3], 0, 1, own, int64([0; 0]), 0, lwsav, iwsav, rwsav);
        assert(x, 2);
        [~, x] = e04nf(A, bl, bu, c, 0 * H, 'e54nfu', istate, x0, lwsav, iwsav, rwsav);
        assert(x, lp, 1e-12);
    """
    octave.run(PROBLEM + code)


def test_e04nc(octave):
    code = """
        [cwsav, lwsav, iwsav, rwsav] = e04wb('e04nc');
        [s, kx, x, R] = e04nc(A, bl, bu, 0, istate, int64([0; 0]), x0, H, -c, lwsav, iwsav, rwsav);
        assert([x, R' * R], [qp, H], 1e-12);
    """
    octave.run(PROBLEM + code)


def test_the_foundation_toolbox(octave):
    code = """
        function hx = qphess(n, nrowh, ncolh, jthcol, hess, x)
          assert(class([n, nrowh, ncolh, jthcol]), 'double');
          hx = eye(n) * x;
        end
        featol = sqrt(eps) * ones(3, 1);
        [x, iter, obj, clamda, s, ifail] = ...
            e04naf(bl, bu, 'qphess', x0, c, A, 0, 0, 1, zeros(3, 1), featol, -1, 500, 1e10, 0, 1);
        assert([x; obj; ifail; s], [qp; -1.9375; 0; 0; 0; 2], 1e-12);
        x = e04naf(bl, bu, 'qphess', x0, c, A, 0, 1, 1, zeros(3, 1), featol, 0, 450, 1e10, 1);
        assert(x, lp, 1e-12);
        [x, s, obj, clamda, ifail] = e04mbf(bl, bu, x0, c, A, -1, 500, 1);
        assert([x; ifail; s], [lp; 0; 0; 1; 2], 1e-12);
        assert(e04mbf([0; 0], [1; 2], x0, c, [0 0], -1, 500, -1), [1; 2]);
    """
    octave.run(PROBLEM + code)
