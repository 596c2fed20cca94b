function e04uc_hexagon()
% The largest hexagon of diameter 1, with e04uc. Every derivative is left to differences.
%
% The objective is minus twice the area. Each constraint keeps two corners within 1 of each other.

  n = 9; nclin = 4; ncnln = 14;
  a = zeros(nclin, n);
  a(:, 1:5) = [-1, 1, 0, 0, 0; 0, -1, 1, 0, 0; 0, 0, 1, -1, 0; 0, 0, 0, 1, -1];
  bl = [0, -Inf, -1, -Inf, 0, 0, 0, -Inf, -Inf, zeros(1, nclin), -Inf(1, ncnln)];
  bu = [Inf, Inf, 1, Inf, Inf, Inf, Inf, 0, 0, Inf(1, nclin), ones(1, ncnln)];
  x = [0.1, 0.125, 0.666666, 0.142857, 0.111111, 0.2, 0.25, -0.2, -0.25];
  istate = zeros(size(bl), 'int64'); clamda = zeros(size(bl));
  cjac = zeros(ncnln, n); r = zeros(n, n);

  [cwsav, lwsav, iwsav, rwsav, ifail] = e04wb('e04uc');
  [lwsav, iwsav, rwsav, inform] = e04ue('Derivative Level = 0', lwsav, iwsav, rwsav);
  [iter, istate, c, cjac, clamda, objf, objgrd, r, x, user, lwsav, iwsav, rwsav, ifail] = ...
    e04uc(a, bl, bu, @confun, @objfun, istate, cjac, clamda, r, x, lwsav, iwsav, rwsav);

  fprintf('ifail %d\n', ifail);
  fprintf('objective %.5f\n', objf);
  fprintf('area %.4f\n', -objf / 2);
  fprintf('diameter %.4f\n', sqrt(max(c)));
end

function [mode, objf, objgrd, user] = objfun(mode, n, x, objgrd, nstate, user)
  objf = -x(2) * x(6) + x(1) * x(7) - x(3) * x(7) - x(5) * x(8) + x(4) * x(9) + x(3) * x(8);
end

function [mode, c, cjac, user] = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
  first = [1, 2, 3, 1, 1, 2, 3, 4, 2, 4, 5, 4, 4, 5];
  second = [6, 1, 1, 4, 5, 6, 2, 2, 5, 3, 3, 6, 5, 6];
  across = [x(1), x(2), x(3), x(4), x(5), 0];
  up = [x(6), x(7), 0, x(8), x(9), 0];
  c = (across(first) - across(second)).^2 + (up(first) - up(second)).^2;
end
