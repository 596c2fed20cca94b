function [mode, c, cjac, user] = hs71_confun(mode, ~, ~, ~, ~, x, ~, ~, user)
  c = [dot(x, x); prod(x)];
  cjac = [2 * x(:)'; prod(x) ./ x(:)'];
end
