function varargout = e04wd(varargin)
% E04WD  Minimise or maximise a function under constraints, with elastic mode.
%
%   [majits, istate, ccon, cjac, clamda, objf, grad, h, x, iw, rw, user, ifail] = ...
%     e04wd(a, bl, bu, confun, objfun, istate, ccon, cjac, clamda, h, x, iw, rw)
%
% Optional 'name', value pairs: n, nclin, ncnln, user.
%
% The problem and the callbacks are as for e04uc. A callback returns mode -1 where it is undefined,
% and -2 or less to stop. h is the n by n Hessian of the Lagrangian.
%
% ifail is 0 for success. 3 (less accurate than asked), 4 (infeasible), 5 (unbounded), 6 (iteration
% limit), 7 (no progress) and 10 (stopped) warn with NAG:warning. 1 (not initialised), 2 (bad
% input), 8 (wrong derivatives) and 9 (undefined) are errors, such as NAG:error_p2.
%
% See also e04wc, e04wf, e04uc.
  varargout = solve('e04wd', varargin);
end
