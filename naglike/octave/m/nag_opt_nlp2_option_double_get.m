function varargout = nag_opt_nlp2_option_double_get(varargin)
% NAG_OPT_NLP2_OPTION_DOUBLE_GET  Read a real option of e04wd.
%
%   [rvalue, iw, rw, ifail] = nag_opt_nlp2_option_double_get(string, iw, rw)
%
% This is the long name of e04wl, whose help has the details.
%
% See also e04wl.
  varargout = call('e04wl', varargin);
end
