function varargout = nag_roots_sys_func_easy(varargin)
% NAG_ROOTS_SYS_FUNC_EASY  Solve n nonlinear equations in n unknowns.
%
%   [x, fvec, user, ifail] = nag_roots_sys_func_easy(fcn, x)
%
% This is the long name of c05qb, whose help has the details.
%
% See also c05qb.
  varargout = solve('c05qb', varargin);
end
