function [mode, ccon, cjac, user] = e04wdp(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
% E04WDP  A confun for e04wd when there are no nonlinear constraints.
%
%   [mode, ccon, cjac, user] = e04wdp(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% The solver never calls it then.
%
% See also e04wd.
  ccon = zeros(ncnln, 1);
end
