function varargout = nag_opt_bounds_quasi_func_easy(varargin)
% NAG_OPT_BOUNDS_QUASI_FUNC_EASY  Minimise a function within bounds, with no derivatives.
%
%   [bl, bu, x, f, iw, w, user, ifail] = nag_opt_bounds_quasi_func_easy(ibound, funct1, bl, bu, x)
%
% This is the long name of e04jy, whose help has the details.
%
% See also e04jy.
  varargout = solve('e04jy', varargin);
end
