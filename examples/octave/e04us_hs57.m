function e04us_hs57()
% Hock-Schittkowski problem 57 with e04us: fit a decay curve to 44 readings, under constraints.
%
% model       x1 + (0.49 - x1) exp(-x2 (t - 8))
% subject to  x1 >= 0.4,  x2 >= -4,  x1 + x2 >= 1,  0.49 x2 - x1 x2 - 0.09 >= 0

  t = [8, 8, 10, 10, 10, 10, 12, 12, 12, 12, 14, 14, 14, 16, 16, 16, 18, 18, 20, 20, 20, 22, ...
       22, 22, 24, 24, 24, 26, 26, 26, 28, 28, 30, 30, 30, 32, 32, 34, 36, 36, 38, 38, 40, ...
       42]';
  y = [49, 49, 48, 47, 48, 47, 46, 46, 45, 43, 45, 43, 43, 44, 43, 43, 46, 45, 42, 42, 43, ...
       41, 41, 40, 42, 40, 40, 41, 40, 41, 41, 40, 40, 40, 38, 41, 40, 40, 41, 38, 40, 40, ...
       39, 39]' / 100;

  a = [1, 1]; bl = [0.4, -4, 1, 0]; bu = Inf(1, 4); x = [0.4, 0.0];
  istate = zeros(4, 1, 'int64'); clamda = zeros(4, 1);
  cjac = zeros(1, 2); fjac = zeros(44, 2); r = zeros(2, 2);

  [cwsav, lwsav, iwsav, rwsav, ifail] = e04wb('e04us');
  [iter, istate, c, cjac, f, fjac, clamda, objf, r, x, user, lwsav, iwsav, rwsav, ifail] = ...
    e04us(a, bl, bu, y, @confun, @objfun, istate, cjac, fjac, clamda, r, x, ...
          lwsav, iwsav, rwsav, 'user', t);

  fprintf('ifail %d after %d major iterations\n', ifail, iter);
  fprintf('objective %.8f\n', objf);
  fprintf('x%s\n', sprintf('%9.5f', x));
  fprintf('largest residual %.4f\n', max(abs(y - f)));
end

function [mode, f, fjac, t] = objfun(mode, m, n, ldfj, needfi, x, fjac, nstate, t)
  decay = exp(-x(2) * (t - 8));
  fjac(:, 1) = 1 - decay;
  fjac(:, 2) = (x(1) - 0.49) * (t - 8) .* decay;
  f = x(1) + (0.49 - x(1)) * decay;
end

function [mode, c, cjac, t] = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, t)
  cjac(1, :) = [-x(2), 0.49 - x(1)];
  c = (0.49 - x(1)) * x(2) - 0.09;
end
