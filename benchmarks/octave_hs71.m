function octave_hs71(routine, rounds)
% The Octave half of octave.py. Prints the seconds of the best solve, and its round trips.
  solves = struct('e04uf', @solve_with_e04uf, 'e04uc', @solve_with_e04uc);
  saved = cell(1, 4);
  [saved{:}] = e04wb(routine);
  problem = {ones(1, 4), [1, 1, 1, 1, -Inf, -Inf, 25], [5, 5, 5, 5, 20, 40, Inf], ...
             zeros(7, 1, 'int64'), zeros(2, 4), zeros(7, 1), zeros(4), [1; 5; 5; 1]};
  best = Inf;
  for k = 1:str2double(rounds)
    start = tic();
    [trips, ifail] = solves.(routine)(problem{:}, saved);
    best = min(best, toc(start));
    assert(ifail == 0);
  end
  fprintf('%.9f %d\n', best, trips);
end

function [trips, ifail] = solve_with_e04uf(a, bl, bu, istate, cjac, clamda, r, x, saved)
  c = zeros(2, 1); objf = 0; objgrd = zeros(4, 1);
  irevcm = int64(0); iter = int64(0); trips = 0;
  state = [{zeros(17, 1, 'int64'), zeros(192, 1)}, saved];
  while true
    [irevcm, iter, istate, c, cjac, clamda, objf, objgrd, r, x, ~, state{:}, ifail] = ...
      e04uf(irevcm, a, bl, bu, iter, istate, c, cjac, clamda, objf, objgrd, r, x, state{:});
    trips = trips + 1;
    if irevcm == 0
      return
    elseif irevcm <= 3
      [objf, objgrd] = objective(x);
    else
      [c, cjac] = constraints(x);
    end
  end
end

function [trips, ifail] = solve_with_e04uc(a, bl, bu, istate, cjac, clamda, r, x, saved)
  [~, ~, ~, ~, ~, ~, ~, ~, ~, trips, ~, ~, ~, ifail] = ...
    e04uc(a, bl, bu, @confun, @objfun, istate, cjac, clamda, r, x, saved{2:4}, 'user', 1);
end

function [mode, c, cjac, trips] = confun(mode, ~, ~, ~, ~, x, ~, ~, trips)
  [c, cjac] = constraints(x);
  trips = trips + 1;
end

function [mode, objf, objgrd, trips] = objfun(mode, ~, x, ~, ~, trips)
  [objf, objgrd] = objective(x);
  trips = trips + 1;
end

function [objf, objgrd] = objective(x)
  total = x(1) + x(2) + x(3);
  objf = x(1) * x(4) * total + x(3);
  objgrd = [x(4) * (x(1) + total); x(1) * x(4); x(1) * x(4) + 1; x(1) * total];
end

function [c, cjac] = constraints(x)
  c = [x' * x; prod(x)];
  cjac = [2 * x'; prod(x) ./ x'];
end
