function varargout = nag_opt_nlp2_option_string(varargin)
% NAG_OPT_NLP2_OPTION_STRING  Set an option of e04wd.
%
%   [iw, rw, ifail] = nag_opt_nlp2_option_string(string, iw, rw)
%
% This is the long name of e04wf, whose help has the details.
%
% See also e04wf.
  varargout = set_option('e04wf', varargin);
end
