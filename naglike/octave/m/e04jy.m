function varargout = e04jy(varargin)
% E04JY  Minimise a function within bounds, with no derivatives.
%
%   [bl, bu, x, f, iw, w, user, ifail] = e04jy(ibound, funct1, bl, bu, x)
%
% Optional 'name', value pairs: n, liw, lw, user.
%
% funct1 is a handle or a name:
%
%   [fc, user] = funct1(n, xc, user)
%
% ibound is 0 for the bounds bl <= x <= bu, 1 for none, 2 for x >= 0, and 3 for bl(1) and bu(1) on
% every variable. bl and bu come back as they were used. iw(j) is -1 at an upper bound, -2 at a
% lower, -3 if they are equal, and else counts the iw(n+1) free variables. w(1:n) is the projected
% gradient, and w(n+1) estimates its Hessian's condition number.
%
% ifail is 0 for success. 3 (no progress) and 5 to 8 (doubt about the minimum) warn with
% NAG:warning. 1 (bad input), 2 (400*n calls), 4 (undefined values) and 9 (unbounded) are errors,
% such as NAG:error_p2.
%
% See also e04ky, e04uc, nag_issue_warnings.
  varargout = solve('e04jy', varargin);
end
