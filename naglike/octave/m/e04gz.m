function varargout = e04gz(varargin)
% E04GZ  Minimise a sum of squares, with its Jacobian.
%
%   [x, fsumsq, user, ifail] = e04gz(m, lsfun2, x)
%   [x, fsumsq, w, user, ifail] = e04gz(m, lsfun2, x)
%
% Optional 'name', value pairs: n, user.
%
% In naglike it is the same as e04gy.
%
% See also e04gy.
  varargout = solve('e04gz', varargin);
  if nargout < 5
    varargout([3]) = [];
  end
end
