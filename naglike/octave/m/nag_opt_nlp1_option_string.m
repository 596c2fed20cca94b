function varargout = nag_opt_nlp1_option_string(varargin)
% NAG_OPT_NLP1_OPTION_STRING  Set an option of e04uf or e04uc.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_nlp1_option_string(str, lwsav, iwsav, rwsav)
%
% This is the long name of e04ue, whose help has the details.
%
% See also e04ue.
  varargout = set_option('e04ue', varargin);
end
