function e04wd_hs71()
% Hock-Schittkowski problem 71 with e04wd, which calls the two functions below.
%
% minimise    x1 x4 (x1 + x2 + x3) + x3
% subject to  1 <= x <= 5,  sum(x) <= 20,  sum(x^2) <= 40,  prod(x) >= 25

  a = ones(1, 4);
  bl = [1, 1, 1, 1, -Inf, -Inf, 25];
  bu = [5, 5, 5, 5, 20, 40, Inf];
  x = [1, 5, 5, 1];
  istate = zeros(7, 1, 'int64'); clamda = zeros(7, 1);
  ccon = zeros(2, 1); cjac = zeros(2, 4); h = zeros(4, 4);

  [iw, rw, ifail] = e04wc();
  [iw, rw, ifail] = e04wf('Major Optimality Tolerance = 1e-8', iw, rw);
  [majits, istate, ccon, cjac, clamda, objf, grad, h, x, iw, rw, user, ifail] = ...
    e04wd(a, bl, bu, @confun, @objfun, istate, ccon, cjac, clamda, h, x, iw, rw);

  fprintf('ifail %d\n', ifail);
  fprintf('objective %.5f\n', objf);
  fprintf('x     %s\n', sprintf('%9.4f', x));
  fprintf('istate%s\n', sprintf('%9d', istate));
  fprintf('clamda%s\n', sprintf('%9.4f', clamda));
end

function [mode, objf, grad, user] = objfun(mode, n, x, grad, nstate, user)
  x1 = x(1); x2 = x(2); x3 = x(3); x4 = x(4);
  grad(:) = [x4 * (2 * x1 + x2 + x3), x1 * x4, x1 * x4 + 1, x1 * (x1 + x2 + x3)];
  objf = x1 * x4 * (x1 + x2 + x3) + x3;
end

function [mode, ccon, cjac, user] = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
  cjac(:) = [2 * x'; prod(x) ./ x'];
  ccon = [x' * x, prod(x)];
end
