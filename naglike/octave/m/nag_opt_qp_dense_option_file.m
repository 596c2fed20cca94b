function varargout = nag_opt_qp_dense_option_file(varargin)
% NAG_OPT_QP_DENSE_OPTION_FILE  Set options of e04nf from a file, as e04ud does.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_qp_dense_option_file(unit, lwsav, iwsav, rwsav)
%
% This is the long name of e04ng, whose help has the details.
%
% See also e04ng.
  varargout = call('e04ng', varargin);
end
