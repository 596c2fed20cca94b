function varargout = nag_opt_nlp2_option_integer_get(varargin)
% NAG_OPT_NLP2_OPTION_INTEGER_GET  Read an integer option of e04wd.
%
%   [ivalue, iw, rw, ifail] = nag_opt_nlp2_option_integer_get(string, iw, rw)
%
% This is the long name of e04wk, whose help has the details.
%
% See also e04wk.
  varargout = call('e04wk', varargin);
end
