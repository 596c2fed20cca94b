function varargout = c05qb(varargin)
% C05QB  Solve n nonlinear equations in n unknowns.
%
%   [x, fvec, user, ifail] = c05qb(fcn, x)
%
% Optional 'name', value pairs: n, xtol, user.
%
% Finds an x where fvec is zero, by Powell's hybrid method. fcn is a handle or a name:
%
%   [fvec, user, iflag] = fcn(n, x, user, iflag)
%
% Return iflag negative to stop. xtol is the relative accuracy wanted in x.
%
% ifail is 0 for success. 2 (too many evaluations), 3 (xtol too small), 4 (no progress) and 5
% (stopped) warn with NAG:warning. Bad input is the error NAG:error_p11, or p12 for xtol.
%
% See also c05qc, c05nb.
  varargout = solve('c05qb', varargin);
end
