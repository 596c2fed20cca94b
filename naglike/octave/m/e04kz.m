function varargout = e04kz(varargin)
% E04KZ  Minimise a function within bounds, with its gradient.
%
%   [bl, bu, x, f, g, user, ifail] = e04kz(ibound, funct2, bl, bu, x)
%
% Optional 'name', value pairs: n, user.
%
% In naglike it is e04ky with a limit of 50*n calls, and without iw and w.
%
% See also e04ky.
  varargout = solve('e04kz', varargin);
end
