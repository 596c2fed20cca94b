function varargout = c05nb(varargin)
% C05NB  The older form of c05qb, which has no user.
%
%   [x, fvec, ifail] = c05nb(fcn, x)
%
% Optional 'name', value pairs: n, xtol.
%
% fcn is a handle or a name:
%
%   [fvec, iflag] = fcn(n, x, iflag)
%
% ifail 2, 3 and 4 are as for c05qb. A negative iflag stops the solve, and becomes ifail. Bad input
% is the error NAG:error_p1.
%
% See also c05qb.
  varargout = solve('c05nb', varargin);
end
