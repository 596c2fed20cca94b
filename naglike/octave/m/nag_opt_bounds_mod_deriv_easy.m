function varargout = nag_opt_bounds_mod_deriv_easy(varargin)
% NAG_OPT_BOUNDS_MOD_DERIV_EASY  Minimise a function within bounds, with its gradient.
%
%   [bl, bu, x, f, g, user, ifail] = nag_opt_bounds_mod_deriv_easy(ibound, funct2, bl, bu, x)
%
% This is the long name of e04kz, whose help has the details.
%
% See also e04kz.
  varargout = solve('e04kz', varargin);
end
