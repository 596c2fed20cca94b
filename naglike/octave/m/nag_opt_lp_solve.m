function varargout = nag_opt_lp_solve(varargin)
% NAG_OPT_LP_SOLVE  Solve a linear program.
%
%   [istate, x, iter, obj, ax, clamda, lwsav, iwsav, rwsav, ifail] = ...
%     nag_opt_lp_solve(a, bl, bu, cvec, istate, x, lwsav, iwsav, rwsav)
%
% This is the long name of e04mf, whose help has the details.
%
% See also e04mf.
  varargout = call('e04mf', varargin);
end
