function varargout = nag_roots_sys_func_expert(varargin)
% NAG_ROOTS_SYS_FUNC_EXPERT  Solve n nonlinear equations, with control of the method.
%
%   [x, fvec, diag, nfev, fjac, r, qtf, user, ifail] = ...
%     nag_roots_sys_func_expert(fcn, x, ml, mu, mode, diag, nprint)
%
% This is the long name of c05qc, whose help has the details.
%
% See also c05qc.
  varargout = solve('c05qc', varargin);
end
