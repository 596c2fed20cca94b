function varargout = e04mf(varargin)
% E04MF  Solve a linear program.
%
%   [istate, x, iter, obj, ax, clamda, lwsav, iwsav, rwsav, ifail] = ...
%     e04mf(a, bl, bu, cvec, istate, x, lwsav, iwsav, rwsav)
%
% Optional 'name', value pairs: n, nclin.
%
% Minimises cvec'*x subject to bl <= [x; a*x] <= bu. Use [] for an a with no rows. istate is as long
% as bl, and is read only for a Warm Start.
%
% ifail is 0 for success. 1 (optimal, but not unique), 2 (unbounded), 3 (infeasible) and 4
% (iteration limit) warn with NAG:warning. 6 (bad input) is the error NAG:error_p6.
%
% See also e04wb, e04mh, e04nf.
  varargout = call('e04mf', varargin);
end
