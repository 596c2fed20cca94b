function varargout = nag_opt_nlp2_option_double_set(varargin)
% NAG_OPT_NLP2_OPTION_DOUBLE_SET  Set a real option of e04wd.
%
%   [iw, rw, ifail] = nag_opt_nlp2_option_double_set(string, rvalue, iw, rw)
%
% This is the long name of e04wh, whose help has the details.
%
% See also e04wh.
  varargout = set_option('e04wh', varargin);
end
