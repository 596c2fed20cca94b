% Hock-Schittkowski problem 71 by reverse communication: e04uf asks, and this loop answers.
%
% minimise    x1 x4 (x1 + x2 + x3) + x3
% subject to  1 <= x <= 5,  sum(x) <= 20,  sum(x^2) <= 40,  prod(x) >= 25

n = 4; nclin = 1; ncnln = 2;
a = ones(nclin, n);
bl = [1, 1, 1, 1, -Inf, -Inf, 25];
bu = [5, 5, 5, 5, 20, 40, Inf];
x = [1; 5; 5; 1];

istate = zeros(n + nclin + ncnln, 1, 'int64'); clamda = zeros(n + nclin + ncnln, 1);
c = zeros(ncnln, 1); cjac = zeros(ncnln, n);
objf = 0; objgrd = zeros(n, 1); r = zeros(n, n);
iwork = zeros(17, 1, 'int64'); work = zeros(192, 1);
[cwsav, lwsav, iwsav, rwsav, ifail] = e04wb('e04uf');

irevcm = int64(0); iters = int64(0);
while true
  [irevcm, iters, istate, c, cjac, clamda, objf, objgrd, r, x, needc, ...
   iwork, work, cwsav, lwsav, iwsav, rwsav, ifail] = e04uf( ...
    irevcm, a, bl, bu, iters, istate, c, cjac, clamda, objf, objgrd, r, x, ...
    iwork, work, cwsav, lwsav, iwsav, rwsav);
  if irevcm == 0
    break
  end
  x1 = x(1); x2 = x(2); x3 = x(3); x4 = x(4);
  if any(irevcm == [1, 3])
    objf = x1 * x4 * (x1 + x2 + x3) + x3;
  end
  if any(irevcm == [2, 3])
    objgrd(:) = [x4 * (2 * x1 + x2 + x3), x1 * x4, x1 * x4 + 1, x1 * (x1 + x2 + x3)];
  end
  if any(irevcm == [4, 6])
    c(:) = [x' * x, prod(x)];
  end
  if any(irevcm == [5, 6])
    cjac(:) = [2 * x'; prod(x) ./ x'];
  end
end

fprintf('ifail %d after %d major iterations\n', ifail, iters);
fprintf('objective %.5f\n', objf);
fprintf('x     %s\n', sprintf('%9.4f', x));
fprintf('istate%s\n', sprintf('%9d', istate));
fprintf('clamda%s\n', sprintf('%9.4f', clamda));
