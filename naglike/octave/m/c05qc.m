function varargout = c05qc(varargin)
% C05QC  Solve n nonlinear equations, with control of the method.
%
%   [x, fvec, diag, nfev, fjac, r, qtf, user, ifail] = c05qc(fcn, x, ml, mu, mode, diag, nprint)
%
% Optional 'name', value pairs: n, xtol, maxfev, epsfcn, factor, user.
%
% fcn is a handle or a name:
%
%   [fvec, user, iflag] = fcn(n, x, fvec, user, iflag)
%
% The Jacobian has ml diagonals below its main one and mu above; give n - 1 if it is full. mode 2
% scales the variables by diag, and mode 1 by the Jacobian's columns. If nprint > 0, fcn is also
% called with iflag 0 every nprint iterations and at the end, only to look at x and fvec.
%
% ifail is 0 for success. 2 (too many evaluations), 3 (xtol too small), 4 and 5 (no progress) and 6
% (stopped) warn with NAG:warning. Bad input is an error, from NAG:error_p11 to NAG:error_p18.
%
% See also c05qb.
  varargout = solve('c05qc', varargin);
end
