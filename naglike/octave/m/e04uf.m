function varargout = e04uf(varargin)
% E04UF  Minimise a function under constraints, by reverse communication.
%
%   [irevcm, iter, istate, c, cjac, clamda, objf, objgrd, r, x, needc, iwork, work, cwsav, ...
%    lwsav, iwsav, rwsav, ifail] = ...
%     e04uf(irevcm, a, bl, bu, iter, istate, c, cjac, clamda, objf, objgrd, r, x, iwork, work, ...
%         cwsav, lwsav, iwsav, rwsav)
%
% Optional 'name', value pairs: n, nclin, ncnln.
%
% Minimises F(x) subject to bl <= [x; a*x; c(x)] <= bu. Call with irevcm = 0, and then again with
% the outputs of each call until irevcm comes back 0. In between, evaluate at x what irevcm asks
% for, or make it negative to stop:
%
%   1 objf   2 objgrd   3 both     4 c   5 cjac   6 both, for the rows with needc > 0
%
% Pass one element each for iwork and work to be told their lengths. ifail is as for e04uc, except
% that 4 is an error.
%
% See also e04wb, e04ue, e04uc.
  varargout = call('e04uf', varargin);
end
