function varargout = nag_opt_nlp2_solve(varargin)
% NAG_OPT_NLP2_SOLVE  Minimise or maximise a function under constraints, with elastic mode.
%
%   [majits, istate, ccon, cjac, clamda, objf, grad, h, x, iw, rw, user, ifail] = ...
%     nag_opt_nlp2_solve(a, bl, bu, confun, objfun, istate, ccon, cjac, clamda, h, x, iw, rw)
%
% This is the long name of e04wd, whose help has the details.
%
% See also e04wd.
  varargout = solve('e04wd', varargin);
end
