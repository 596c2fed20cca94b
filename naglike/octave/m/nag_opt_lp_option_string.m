function varargout = nag_opt_lp_option_string(varargin)
% NAG_OPT_LP_OPTION_STRING  Set one option of e04mf, as e04ue does.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_lp_option_string(str, lwsav, iwsav, rwsav)
%
% This is the long name of e04mh, whose help has the details.
%
% See also e04mh.
  varargout = set_option('e04mh', varargin);
end
