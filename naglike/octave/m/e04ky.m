function varargout = e04ky(varargin)
% E04KY  Minimise a function within bounds, with its gradient.
%
%   [bl, bu, x, f, g, iw, w, user, ifail] = e04ky(ibound, funct2, bl, bu, x)
%
% Optional 'name', value pairs: n, liw, lw, user.
%
% It is e04jy with a callback that also returns the gradient, which is g at the answer:
%
%   [fc, gc, user] = funct2(n, xc, user)
%
% The limit is 100*n calls, and a wrong gradient is the error NAG:error_p10.
%
% See also e04jy, e04kz.
  varargout = solve('e04ky', varargin);
end
