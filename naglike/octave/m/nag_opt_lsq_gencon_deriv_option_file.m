function varargout = nag_opt_lsq_gencon_deriv_option_file(varargin)
% NAG_OPT_LSQ_GENCON_DERIV_OPTION_FILE  Read options of e04us from a file.
%
%   [lwsav, iwsav, rwsav, inform] = nag_opt_lsq_gencon_deriv_option_file(unit, lwsav, iwsav, rwsav)
%
% This is the long name of e04uq, whose help has the details.
%
% See also e04uq.
  varargout = call('e04uq', varargin);
end
