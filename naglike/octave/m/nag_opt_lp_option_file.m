function varargout = nag_opt_lp_option_file(varargin)
% NAG_OPT_LP_OPTION_FILE  Set options of e04mf from a file, as e04ud does.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_lp_option_file(unit, lwsav, iwsav, rwsav)
%
% This is the long name of e04mg, whose help has the details.
%
% See also e04mg.
  varargout = call('e04mg', varargin);
end
