function varargout = nag_opt_lsq_gencon_deriv_option_string(varargin)
% NAG_OPT_LSQ_GENCON_DERIV_OPTION_STRING  Set an option of e04us.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_lsq_gencon_deriv_option_string(str, lwsav, iwsav, rwsav)
%
% This is the long name of e04ur, whose help has the details.
%
% See also e04ur.
  varargout = set_option('e04ur', varargin);
end
