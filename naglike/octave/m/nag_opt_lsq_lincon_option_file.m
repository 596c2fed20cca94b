function varargout = nag_opt_lsq_lincon_option_file(varargin)
% NAG_OPT_LSQ_LINCON_OPTION_FILE  Set options of e04nc from a file, as e04ud does.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_lsq_lincon_option_file(unit, lwsav, iwsav, rwsav)
%
% This is the long name of e04nd, whose help has the details.
%
% See also e04nd.
  varargout = call('e04nd', varargin);
end
