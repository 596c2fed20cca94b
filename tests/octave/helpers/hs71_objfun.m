function [mode, objf, objgrd, user] = hs71_objfun(mode, ~, x, objgrd, ~, user)
  total = x(1) + x(2) + x(3);
  objf = x(1) * x(4) * total + x(3);
  objgrd(:) = [x(4) * (x(1) + total), x(1) * x(4), x(1) * x(4) + 1, x(1) * total];
end
