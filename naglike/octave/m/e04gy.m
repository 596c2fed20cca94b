function varargout = e04gy(varargin)
% E04GY  Minimise a sum of squares, with its Jacobian.
%
%   [x, fsumsq, user, ifail] = e04gy(m, lsfun2, x)
%   [x, fsumsq, w, user, ifail] = e04gy(m, lsfun2, x)
%
% Optional 'name', value pairs: n, user.
%
% It is e04fy with a callback that also returns the m by n Jacobian:
%
%   [fvec, fjac, user] = lsfun2(m, n, xc, ldfjac, user)
%
% The limit is 50*n calls, and a wrong Jacobian is the error NAG:error_p9. In w, ns = 7*n + 2*m +
% m*n + n*(n+1)/2 + 1 + max(1, n*(n-1)/2).
%
% See also e04fy, e04yc.
  varargout = solve('e04gy', varargin);
  if nargout < 5
    varargout([3]) = [];
  end
end
