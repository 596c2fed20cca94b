function varargout = nag_opt_lsq_lincon_option_string(varargin)
% NAG_OPT_LSQ_LINCON_OPTION_STRING  Set one option of e04nc, as e04ue does.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_lsq_lincon_option_string(str, lwsav, iwsav, rwsav)
%
% This is the long name of e04ne, whose help has the details.
%
% See also e04ne.
  varargout = set_option('e04ne', varargin);
end
