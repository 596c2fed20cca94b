function varargout = nag_opt_nlp1_solve(varargin)
% NAG_OPT_NLP1_SOLVE  Minimise a function under constraints, with callbacks.
%
%   [iter, istate, c, cjac, clamda, objf, objgrd, r, x, user, lwsav, iwsav, rwsav, ifail] = ...
%     nag_opt_nlp1_solve(a, bl, bu, confun, objfun, istate, cjac, clamda, r, x, lwsav, iwsav, ...
%         rwsav)
%
% This is the long name of e04uc, whose help has the details.
%
% See also e04uc.
  varargout = solve('e04uc', varargin);
end
