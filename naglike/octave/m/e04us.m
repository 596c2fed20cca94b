function varargout = e04us(varargin)
% E04US  Fit a model by least squares under constraints.
%
%   [iter, istate, c, cjac, f, fjac, clamda, objf, r, x, user, lwsav, iwsav, rwsav, ifail] = ...
%     e04us(a, bl, bu, y, confun, objfun, istate, cjac, fjac, clamda, r, x, lwsav, iwsav, rwsav)
%
% Optional 'name', value pairs: m, n, nclin, ncnln, user.
%
% Minimises sum((y - f(x)).^2) / 2 subject to bl <= [x; a*x; c(x)] <= bu. The callbacks are
%
%   [mode, f, fjac, user] = objfun(mode, m, n, ldfj, needfi, x, fjac, nstate, user)
%   [mode, c, cjac, user] = confun(mode, ncnln, n, ldcj, needc, x, cjac, nstate, user)
%
% f holds the model's m values, not residuals, and fjac is m by n. The other arguments and ifail are
% as for e04uc.
%
% See also e04wb, e04ur, e04uc.
  varargout = solve('e04us', varargin);
end
