function [mode, c, cjac, user] = e04udm(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
% E04UDM  A confun for e04uc or e04us when there are no nonlinear constraints.
%
%   [mode, c, cjac, user] = e04udm(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% The solvers never call it then.
%
% See also e04uc, e04us.
  c = zeros(ncnln, 1);
end
