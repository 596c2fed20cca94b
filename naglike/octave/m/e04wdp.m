function varargout = e04wdp(varargin)
% E04WDP  A confun for e04wd when there are no nonlinear constraints.
%
%   [mode, ccon, cjac, user] = e04wdp(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% The solver never calls it then.
%
% See also e04wd.
  [varargout{1:4}] = e04udm(varargin{:});
end
