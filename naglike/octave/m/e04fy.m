function varargout = e04fy(varargin)
% E04FY  Minimise a sum of squares, with no derivatives.
%
%   [x, fsumsq, user, ifail] = e04fy(m, lsfun1, x)
%   [x, fsumsq, w, user, ifail] = e04fy(m, lsfun1, x)
%
% Optional 'name', value pairs: n, user.
%
% Finds the x at which fsumsq = sum(fvec.^2) is least. lsfun1 is a handle or a name, and returns the
% m residuals at xc:
%
%   [fvec, user] = lsfun1(m, n, xc, user)
%
% For e04yc, w holds the Jacobian's n singular values from w(ns), and then its n by n matrix V,
% where ns = 6*n + 2*m + m*n + 1 + max(1, n*(n-1)/2).
%
% ifail is 0 for success. 3 (no progress) and 5 to 8 (doubt about the minimum) warn with
% NAG:warning. 1 (bad input), 2 (400*n calls) and 4 (undefined residuals) are errors, such as
% NAG:error_p2.
%
% See also e04gy, e04yc, e04us, nag_issue_warnings.
  varargout = solve('e04fy', varargin);
  if nargout < 5
    varargout([3]) = [];
  end
end
