function octave_hs71()
% The Octave half of octave.py. For each digit read, prints that task's seconds and its calls.
  [for_e04uc, for_e04uf] = deal(cell(1, 4));
  [for_e04uc{:}] = e04wb('e04uc');
  [for_e04uc{2:4}] = e04ue('Major Iteration Limit = 500', for_e04uc{2:4});
  [for_e04uf{:}] = e04wb('e04uf');
  problem = {ones(1, 4), [1, 1, 1, 1, -Inf, -Inf, 25], [5, 5, 5, 5, 20, 40, Inf], ...
             zeros(7, 1, 'int64'), zeros(2, 4), zeros(7, 1), zeros(4), [1; 5; 5; 1]};
  tasks = {@() call_back_often(for_e04uc), ...
           @() solve_with_e04uc(problem{:}, for_e04uc), ...
           @() set_options(100, for_e04uc), ...
           @() set_options(floor(1e9 * rand()), for_e04uc), ...
           @() solve_with_e04uf(problem{:}, for_e04uf)};
  digit = fread(stdin, 1);
  while ~isempty(digit)
    start = tic();
    [trips, ifail] = tasks{digit - '0' + 1}();
    fprintf('%.9f %d\n', toc(start), trips);
    fflush(stdout);
    assert(ifail == 0);
    digit = fread(stdin, 1);
  end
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

function [trips, ifail] = call_back_often(saved)
  n = 4;
  [~, ~, ~, ~, ~, ~, ~, ~, ~, trips, ~, ~, ~, ifail] = ...
    e04uc([], -9 * ones(n, 1), 9 * ones(n, 1), 'e04udm', @quartic, zeros(n, 1), [], zeros(n, 1), ...
          zeros(n), (2:n + 1)', saved{2:4}, 'user', 1);
end

function [mode, objf, objgrd, trips] = quartic(mode, ~, x, ~, ~, trips)
  objgrd = 4 * x.^3 + 2 * x;
  objf = x' * (x.^3 + x);
  trips = trips + 1;
end

function [trips, inform] = set_options(limit, saved)
  [~, lwsav, iwsav, rwsav] = saved{:};
  for trips = 1:15
    option = sprintf('Major Iteration Limit = %d', limit + trips);
    [lwsav, iwsav, rwsav, inform] = e04ue(option, lwsav, iwsav, rwsav);
  end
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
