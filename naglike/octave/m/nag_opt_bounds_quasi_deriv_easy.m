function varargout = nag_opt_bounds_quasi_deriv_easy(varargin)
% NAG_OPT_BOUNDS_QUASI_DERIV_EASY  Minimise a function within bounds, with its gradient.
%
%   [bl, bu, x, f, g, iw, w, user, ifail] = ...
%     nag_opt_bounds_quasi_deriv_easy(ibound, funct2, bl, bu, x)
%
% This is the long name of e04ky, whose help has the details.
%
% See also e04ky.
  varargout = solve('e04ky', varargin);
end
