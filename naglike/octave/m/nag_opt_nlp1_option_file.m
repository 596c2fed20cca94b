function varargout = nag_opt_nlp1_option_file(varargin)
% NAG_OPT_NLP1_OPTION_FILE  Read options of e04uf or e04uc from a file.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_nlp1_option_file(unit, lwsav, iwsav, rwsav)
%
% This is the long name of e04ud, whose help has the details.
%
% See also e04ud.
  varargout = call('e04ud', varargin);
end
