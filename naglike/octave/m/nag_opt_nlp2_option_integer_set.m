function varargout = nag_opt_nlp2_option_integer_set(varargin)
% NAG_OPT_NLP2_OPTION_INTEGER_SET  Set an integer option of e04wd.
%
%   [iw, rw, ifail] = nag_opt_nlp2_option_integer_set(string, ivalue, iw, rw)
%
% This is the long name of e04wg, whose help has the details.
%
% See also e04wg.
  varargout = set_option('e04wg', varargin);
end
