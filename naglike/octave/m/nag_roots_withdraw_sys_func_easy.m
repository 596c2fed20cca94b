function varargout = nag_roots_withdraw_sys_func_easy(varargin)
% NAG_ROOTS_WITHDRAW_SYS_FUNC_EASY  The older form of c05qb, which has no user.
%
%   [x, fvec, ifail] = nag_roots_withdraw_sys_func_easy(fcn, x)
%
% This is the long name of c05nb, whose help has the details.
%
% See also c05nb.
  varargout = solve('c05nb', varargin);
end
