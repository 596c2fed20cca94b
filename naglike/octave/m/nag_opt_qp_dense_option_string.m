function varargout = nag_opt_qp_dense_option_string(varargin)
% NAG_OPT_QP_DENSE_OPTION_STRING  Set one option of e04nf, as e04ue does.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_qp_dense_option_string(str, lwsav, iwsav, rwsav)
%
% This is the long name of e04nh, whose help has the details.
%
% See also e04nh.
  varargout = set_option('e04nh', varargin);
end
