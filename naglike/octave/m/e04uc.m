function varargout = e04uc(varargin)
% E04UC  Minimise a function under constraints, with callbacks.
%
%   [iter, istate, c, cjac, clamda, objf, objgrd, r, x, user, lwsav, iwsav, rwsav, ifail] = ...
%     e04uc(a, bl, bu, confun, objfun, istate, cjac, clamda, r, x, lwsav, iwsav, rwsav)
%
% Optional 'name', value pairs: n, nclin, ncnln, user.
%
% Minimises F(x) subject to bl <= [x; a*x; c(x)] <= bu. The callbacks are handles or names:
%
%   [mode, objf, objgrd, user] = objfun(mode, n, x, objgrd, nstate, user)
%   [mode, c, cjac, user] = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% mode 0 asks for values, 1 for derivatives and 2 for both; return it negative to stop. a is nclin
% by n, cjac ncnln by n and r n by n; use [] for a matrix with no rows. istate and clamda are as
% long as bl.
%
% ifail is 0 for success. 1 (less accurate than asked), 2 and 3 (linear or nonlinear constraints
% infeasible), 4 (iteration limit), 6 (no progress) and a negative mode warn with NAG:warning. 7
% (wrong derivatives) and 9 (bad input) are the errors NAG:error_p7 and NAG:error_p9.
%
% See also e04wb, e04ue, e04uf, nag_issue_warnings.
  varargout = solve('e04uc', varargin);
end
