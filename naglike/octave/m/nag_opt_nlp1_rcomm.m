function varargout = nag_opt_nlp1_rcomm(varargin)
% NAG_OPT_NLP1_RCOMM  Minimise a function under constraints, by reverse communication.
%
%   [irevcm, iter, istate, c, cjac, clamda, objf, objgrd, r, x, needc, iwork, work, cwsav, ...
%    lwsav, iwsav, rwsav, ifail] = ...
%     nag_opt_nlp1_rcomm(irevcm, a, bl, bu, iter, istate, c, cjac, clamda, objf, objgrd, r, x, ...
%         iwork, work, cwsav, lwsav, iwsav, rwsav)
%
% This is the long name of e04uf, whose help has the details.
%
% See also e04uf.
  varargout = call('e04uf', varargin);
end
