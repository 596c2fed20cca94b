function varargout = nag_opt_nlp2_init(varargin)
% NAG_OPT_NLP2_INIT  Initialise e04wd.
%
%   [iw, rw, ifail] = nag_opt_nlp2_init()
%
% This is the long name of e04wc, whose help has the details.
%
% See also e04wc.
  varargout = call('e04wc', varargin);
end
