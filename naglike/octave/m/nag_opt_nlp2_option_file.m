function varargout = nag_opt_nlp2_option_file(varargin)
% NAG_OPT_NLP2_OPTION_FILE  Read options of e04wd from a file.
%
%   [iw, rw, inform] = nag_opt_nlp2_option_file(unit, iw, rw)
%
% This is the long name of e04we, whose help has the details.
%
% See also e04we.
  varargout = call('e04we', varargin);
end
